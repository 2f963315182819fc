namespace DaruffGen.CompilerServices;

public sealed partial class Run : IComparer<double>
{
    /// <summary>Whether anyone wants to know the polynomials whose signs decide branches.</summary>
    public bool IsWatching => watcher is not null && !Loops.IsIterating;

    /// <summary>The values of the two sides of a comparison.</summary>
    public Sides Compare(Term a, Term b) => Compare(a, b, MayBeGuard(a, b) || MayBeGuard(b, a));

    /// <summary>The same for a comparison that may test whether a loop has converged.</summary>
    public Sides Residual(Term a, Term b)
    {
        Term smaller = Math.Abs(a.Value) <= Math.Abs(b.Value) ? a : b;
        if (a.Value == b.Value || !smaller.IsPlain)
        {
            Loops.NoteTolerance(a.Value == b.Value ? 0 : Math.Max(Math.Abs(a.Value), Math.Abs(b.Value)));
        }

        return Compare(a, b, mayBeGuard: false);
    }

    /// <summary>The value of a number that is compared with constants.</summary>
    public double Tested(double value, params ReadOnlySpan<double> bounds)
    {
        foreach (double bound in bounds)
        {
            Compare(Of(value), Plain(bound));
        }

        return Value(value);
    }

    /// <summary>The value of a number that is cut to a whole one.</summary>
    public double Whole(double value) => Stepped(value, Math.Floor(Value(value)), Math.Floor(Value(value)) + 1);

    /// <summary>The value of a number that is rounded in some other way, so that any change of it may be a step.</summary>
    public double Rounded(double value) => Stepped(value, Value(value));

    /// <summary>Reports a polynomial whose sign decides a branch.</summary>
    public void Watch(Term term)
    {
        if (!term.IsPlain)
        {
            Term polynomial = Written(term);
            watcher?.Watch(Slots.Span(polynomial.Slot));
            Release(polynomial);
        }
    }

    /// <summary>As <see cref="Enumerable.Sum(IEnumerable{double})"/>.</summary>
    public double Sum(IEnumerable<double> values) => Total(values, out _);

    /// <summary>As <see cref="Enumerable.Average(IEnumerable{double})"/>.</summary>
    public double Average(IEnumerable<double> values)
    {
        double total = Total(values, out int count);
        return count > 0 ? Keep(Of(total) / count) : Enumerable.Empty<double>().Average();
    }

    /// <summary>As <see cref="Enumerable.Min(IEnumerable{double})"/>, for which NaN is less than any number.</summary>
    public double Min(IEnumerable<double> values) => values.Aggregate((least, next) => Order(next, least) < 0 ? next : least);

    /// <summary>As <see cref="Enumerable.Max(IEnumerable{double})"/>.</summary>
    public double Max(IEnumerable<double> values) => values.Aggregate((most, next) => Order(next, most) > 0 ? next : most);

    /// <summary>As <see cref="double.CompareTo(double)"/>.</summary>
    public int Order(double x, double y)
    {
        Sides sides = Compare(Of(x), Of(y));
        return sides.Left.CompareTo(sides.Right);
    }

    /// <summary>
    /// A comparison in code without source, where a loop to convergence cannot be kept turning. So a residual counts as within its
    /// tolerance only once its other terms are too, for as long as that helps.
    /// </summary>
    internal Sides CompareUnseen(Term a, Term b)
    {
        bool leftIsSmaller = Math.Abs(a.Value) <= Math.Abs(b.Value);
        (Term residual, double bound) = leftIsSmaller ? (a, b.Value) : (b, a.Value);
        bool isEarly = !residual.IsPlain && Loops.DefersUnseen(Slots.Span(residual.Slot), bound, GenericSite);
        Sides sides = Compare(a, b);
        return !isEarly ? sides : leftIsSmaller ? new Sides(1, 0) : new Sides(0, 1);
    }

    int IComparer<double>.Compare(double x, double y) => Order(x, y);

    // A guard of a singular point tests for equality, for a small value, or for a cosine that is all but 1.
    private static bool MayBeGuard(Term value, Term bound) =>
        !value.IsPlain && (value.Value == bound.Value || (bound.IsPlain && Math.Abs(bound.Value) is (> 0 and < 0.025) or (> 0.99 and < 1)));

    private Sides Compare(Term a, Term b, bool mayBeGuard)
    {
        IBranchWatcher? guards = mayBeGuard && !Loops.SaltsBrackets ? Algebra.Observer as Proximity : null;
        if ((IsWatching || guards is not null) && !(a.IsPlain && b.IsPlain))
        {
            Term difference = a - b;
            guards?.Watch(Slots.Span(difference.Slot));
            (IsWatching ? watcher : null)?.Watch(Slots.Span(difference.Slot));
            Release(difference);
        }
        else
        {
            Release(a);
            Release(b);
        }

        return new Sides(a.Value, b.Value);
    }

    private double Stepped(double value, params ReadOnlySpan<double> steps)
    {
        foreach (double step in IsWatching ? steps : [])
        {
            Watch(Of(value) - step);
        }

        return Value(value);
    }

    private double Total(IEnumerable<double> values, out int count)
    {
        Term sum = Plain(0);
        count = 0;
        foreach (double value in values)
        {
            sum += Of(value);
            count++;
        }

        return Keep(sum);
    }
}
