namespace DaruffGen.CompilerServices;

public sealed partial class Run
{
    /// <summary>A method of <see cref="Series"/> that takes a plain number beside the point.</summary>
    public delegate double SeriesFamily(double at, double index, Span<double> terms);

    private Span<double> Terms => terms.AsSpan(0, Algebra.Order + 1);

    /// <summary>a/b.</summary>
    public Term Divide(Term a, Term b, string site)
    {
        if (IsScripted)
        {
            NoteFeature(nameof(Divide), b.Value);
        }

        if (b.IsPlain)
        {
            return a / b.Value;
        }

        Term reciprocal = Compose(b, Series.Reciprocal(b.Value, Terms), "Division", site);
        Term quotient = a * reciprocal;
        return quotient.With(a.Value / b.Value, quotient.Factor);
    }

    /// <summary>A function of one value.</summary>
    public Term Apply(DaOperations.SeriesFunction function, string name, Term x, string site) =>
        Compose(x, function(x.Value, Terms), name, site);

    /// <summary>A function of one value and of a plain number.</summary>
    public Term Apply(SeriesFamily function, string name, Term x, double index, string site) =>
        Compose(x, function(x.Value, index, Terms), name, site);

    /// <summary>A function of two values.</summary>
    public Term Apply(DaOperations.BinaryFunction function, string name, Term x, Term y, string site)
    {
        if (IsScripted)
        {
            NoteFeature(name, x.Value);
        }

        Term first = Written(x), second = Written(y);
        int result = Blank();
        bool isExpanded = function(Algebra, Slots.Span(first.Slot), Slots.Span(second.Slot), Slots.Span(result));
        double value = Slots.Span(result)[0];
        if (!isExpanded)
        {
            Failures.Spoil(Slots.Span(result), Slots.Span(first.Slot), name, site);
        }

        Release(first);
        Release(second);
        // A limit that is reached is a true constant, whose root has an expansion even at 0.
        bool isLimit = name is nameof(Math.Min) or nameof(Math.Max) && x.Value != y.Value && (value == x.Value ? x.IsPlain : y.IsPlain);
        if ((x.IsPlain && y.IsPlain) || isLimit)
        {
            Slots.Free(result);
            return Plain(value);
        }

        return Intermediate(value, result);
    }

    /// <summary>The same polynomial with another constant part.</summary>
    public Term WithValue(Term term, double value) => new(this, value, 1, Scale(value, term.Factor, term.Place));

    /// <summary>Expands <see cref="DaMath.Supplied(double, ReadOnlySpan{Func{double, double}})"/>.</summary>
    public double Supplied(string site, double x, params ReadOnlySpan<Func<double, double>> derivatives)
    {
        Term point = Of(x);
        if (point.IsPlain)
        {
            return DaMath.Supplied(x, derivatives);
        }

        if (derivatives.Length <= Algebra.Order)
        {
            throw new ModelLimitException(
                $"DaMath.Supplied at {site} is given {derivatives.Length - 1} derivatives, and this expansion needs {Algebra.Order}. "
                + "The flow of a sensor needs one more than the order of the model. Add them, or lower the order.");
        }

        double factorial = 1;
        for (int k = 0; k <= Algebra.Order; factorial *= ++k)
        {
            Terms[k] = derivatives[k](point.Value) / factorial;
        }

        return Keep(Compose(point, 1, nameof(Supplied), site));
    }

    /// <summary>Expands <see cref="DaMath.Supplied(ReadOnlySpan{double}, DaMath.Derivative)"/>.</summary>
    public double Supplied(string site, ReadOnlySpan<double> x, DaMath.Derivative derivative)
    {
        Span<double> point = stackalloc double[x.Length], deviations = stackalloc double[x.Length];
        Span<int> orders = stackalloc int[x.Length];
        orders.Clear();
        for (int i = 0; i < x.Length; i++)
        {
            point[i] = Value(x[i]);
            deviations[i] = Keep(Of(x[i]) - point[i]);
        }

        Term sum = TermsFrom(0, Algebra.Order, point, deviations, orders, derivative);
        if (!sum.IsPlain && !Vectors.IsFinite(Slots.Span(sum.Slot)))
        {
            Failures.Spoil(Slots.Span(sum.Slot), [point[0]], nameof(Supplied), site);
        }

        return Keep(WithValue(sum, derivative(point, orders)));
    }

    /// <summary>Checks that a buffer which code without source is to fill does not hold the state.</summary>
    public static void RequirePlain(ReadOnlySpan<double> values, string member, string site)
    {
        foreach (double value in values)
        {
            if (Handle.Slot(value) != Handle.None)
            {
                throw new ModelLimitException(
                    $"'{member}' at {site} receives a value that depends on the state, but its source is out of reach. "
                    + "Write its formula in the model, or give its derivatives with DaMath.Supplied.");
            }
        }
    }

    // Horner's rule in one variable, whose coefficients are series in the later ones.
    private Term TermsFrom(
        int variable, int order, ReadOnlySpan<double> point, ReadOnlySpan<double> deviations, Span<int> orders, DaMath.Derivative derivative)
    {
        if (variable == point.Length)
        {
            return Plain(derivative(point, orders));
        }

        Term sum = Plain(0);
        for (int k = Of(deviations[variable]).IsPlain ? 0 : order; k >= 0; k--)
        {
            orders[variable] = k;
            Term higher = sum * Of(deviations[variable]) / (k + 1);
            sum = higher + TermsFrom(variable + 1, order - k, point, deviations, orders, derivative);
        }

        return sum;
    }

    /// <summary>f(x), where <see cref="Terms"/> holds the series of f in steps of a unit.</summary>
    private Term Compose(Term x, double unit, string name, string site)
    {
        if (IsScripted)
        {
            NoteFeature(name, x.Value);
        }

        double value = Terms[0];
        if (x.IsPlain || (x.Factor == 0 && x.Value == 0))
        {
            Release(x);
            return Plain(value);
        }

        // The absolute value of a residual is near its kink, but magnifies no rounding, so it must not look like a singular point.
        if (name == nameof(Math.Abs) && double.IsFinite(Terms[1]))
        {
            return x.With(value, Terms[1] * x.Factor);
        }

        // A detour passes beside the kink, and must see the terms of a residual that is zero.
        if (name == nameof(Math.Abs) && Margins.Detour.IsTaken)
        {
            return x.With(value, Margins.Ties.Sign(x) * x.Factor);
        }

        Term argument = Written(x);
        int result = Blank();
        if (Vectors.IsFinite(Terms))
        {
            Elementary.Compose(Algebra, Terms, unit, Slots.Span(argument.Slot), Slots.Span(result));

            // It differs from the first term only where rounding is being measured.
            value = Slots.Span(result)[0];
        }
        else
        {
            Slots.Span(result)[0] = value;
            Failures.Spoil(Slots.Span(result), Slots.Span(argument.Slot), name, site);
        }

        Release(argument);
        return Intermediate(value, result);
    }
}
