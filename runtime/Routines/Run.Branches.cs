namespace DaruffGen.CompilerServices;

public sealed partial class Run : IComparer<double>
{
    /// <summary>Whether anyone wants to know the polynomials whose signs decide branches.</summary>
    public bool IsWatching => watcher is not null && !Loops.IsIterating;

    /// <summary>The values of the two sides of a comparison.</summary>
    public Sides Compare(Term a, Term b, string site) => IsScripted ? Scripted(a, b) : Free(a, b, site);

    /// <summary>The same for a comparison that may test whether a loop has converged.</summary>
    public Sides Residual(Term a, Term b, string site)
    {
        Term smaller = Math.Abs(a.Value) <= Math.Abs(b.Value) ? a : b;
        if (a.Value == b.Value || !smaller.IsPlain)
        {
            Loops.NoteTolerance(a.Value == b.Value ? 0 : Math.Max(Math.Abs(a.Value), Math.Abs(b.Value)));
        }

        Sides sides = Loops.IsIterating ? new Sides(a.Value, b.Value) : Judge(a, b, site);
        Report(a, b, mayBeGuard: false);
        return sides;
    }

    /// <summary>The value of a number that is compared with constants.</summary>
    public double Tested(double value, params ReadOnlySpan<double> bounds)
    {
        double tested = Value(value);
        foreach (double bound in bounds)
        {
            // A detour may put the number on the other side of a bound.
            int order = Order(value, bound);
            if (order != Value(value).CompareTo(bound))
            {
                tested = order == 0 ? bound : order > 0 ? Math.BitIncrement(bound) : Math.BitDecrement(bound);
            }
        }

        return tested;
    }

    /// <summary>The value of a number that is cut to a whole one.</summary>
    public double Whole(double value) =>
        IsScripted ? ScriptedWhole(value) : Stepped(value, Math.Floor(Value(value)), Math.Floor(Value(value)) + 1);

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
    public double Min(IEnumerable<double> values) => values.Aggregate((least, next) => OrderAtPoint(next, least) < 0 ? next : least);

    /// <summary>As <see cref="Enumerable.Max(IEnumerable{double})"/>.</summary>
    public double Max(IEnumerable<double> values) => values.Aggregate((most, next) => OrderAtPoint(next, most) > 0 ? next : most);

    /// <summary>As <see cref="Array.IndexOf{T}(T[], T)"/>.</summary>
    public int IndexOf(ReadOnlySpan<double> values, double value)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (Order(values[i], value) == 0)
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>As <see cref="double.CompareTo(double)"/>.</summary>
    public int Order(double x, double y) => Compare(Of(x), Of(y), site: "").Order;

    /// <summary>
    /// A comparison in code without source, where a loop to convergence cannot be kept turning. So a residual counts as within its
    /// tolerance only once its other terms are too, for as long as that helps.
    /// </summary>
    internal Sides CompareUnseen(Term a, Term b)
    {
        bool leftIsSmaller = Math.Abs(a.Value) <= Math.Abs(b.Value);
        (Term residual, double bound) = leftIsSmaller ? (a, b.Value) : (b, a.Value);
        bool isEarly = !residual.IsPlain && Loops.DefersUnseen(Slots.Span(residual.Slot), bound, GenericSite);
        Sides sides = Free(a, b, GenericSite);
        return !isEarly ? sides : leftIsSmaller ? new Sides(1, 0) : new Sides(0, 1);
    }

    int IComparer<double>.Compare(double x, double y) => Order(x, y);

    // A guard of a singular point tests for equality, for a small value, or for a cosine that is all but 1.
    private static bool MayBeGuard(Term value, Term bound) =>
        !value.IsPlain && (value.Value == bound.Value || (bound.IsPlain && Math.Abs(bound.Value) is (> 0 and < 0.025) or (> 0.99 and < 1)));

    private Sides Free(Term a, Term b, string site)
    {
        Sides sides = Judge(a, b, site);
        Report(a, b, MayBeGuard(a, b) || MayBeGuard(b, a));
        return sides;
    }

    // Either of two equal numbers may be the least, so their tie is no thin piece.
    private int OrderAtPoint(double x, double y)
    {
        (Term a, Term b) = (Of(x), Of(y));
        if (IsScripted)
        {
            return Scripted(a, b).Order;
        }

        Report(a, b, MayBeGuard(a, b) || MayBeGuard(b, a));
        return a.Value.CompareTo(b.Value);
    }

    private Sides Judge(Term a, Term b, string site)
    {
        if (Loops.Further is { } loop && loop.IsTie(a.Value, b.Value) && Loops.Safeguards.Meet(loop.Site) is { } safeguard)
        {
            return new Sides(a.Value, b.Value, safeguard);
        }

        bool mayBeThin = Margins.MayBeThin(a.Value, b.Value) && !(a.IsPlain && b.IsPlain);
        return mayBeThin ? Margins.Judge(a, b, site) : new Sides(a.Value, b.Value);
    }

    /// <summary>Shows a comparison to those who watch, and frees its sides.</summary>
    private void Report(Term a, Term b, bool mayBeGuard)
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
