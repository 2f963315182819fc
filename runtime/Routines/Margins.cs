using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Watches the comparisons of a run for those that hold only at or right beside the point: a residual whose value is within a
/// tolerance while its other terms are not, and an exact hit. On a <see cref="Detour"/> they go the way they do around the point.
/// </summary>
internal sealed class Margins
{
    // A bound up to the first is a tolerance, and one up to the second is if the residual's terms are so many times larger.
    private const double SureTolerance = 1e-6, LargestTolerance = 1e-4, Steep = 1e4;

    // Terms of a residual above the first call for a detour, which brings them below the second.
    private const double Noticeable = 1e-9, Settled = 1e-12;

    // Two sides that differ by this share may be the two edges of one narrow band.
    private const double Close = 1e-8;

    private const int MostDeferrals = 5000;

    private readonly Run run;
    private int deferrals;
    private int blindDeferrals;

    public Margins(Run run) => (this.run, Ties) = (run, new Ties(run));

    public Ties Ties { get; }

    public Detour Detour { get; set; }

    public Thinness Found { get; private set; }

    /// <summary>The cheap test of whether a comparison needs a closer look.</summary>
    public static bool MayBeThin(double a, double b)
    {
        double larger = double.MaxNative(Math.Abs(a), Math.Abs(b));
        return larger <= LargestTolerance || Math.Abs(a - b) <= Close * larger;
    }

    public void Restart()
    {
        Found = default;
        deferrals = blindDeferrals = 0;
        Ties.Clear();
    }

    public Sides Judge(Term a, Term b, string site)
    {
        bool leftIsResidual = a.Value == b.Value ? !(Size(a) <= Size(b)) : Math.Abs(a.Value) < Math.Abs(b.Value);
        (Term residual, Term bound) = leftIsResidual ? (a, b) : (b, a);
        if (IsTolerance(bound))
        {
            bool defers = Defers(Size(residual), bound.Value, site);
            return !defers ? new Sides(a.Value, b.Value) : leftIsResidual ? new Sides(1, 0) : new Sides(0, 1);
        }

        bool isClose = Math.Abs(a.Value - b.Value) <= Close * Math.Abs(a.Value) && double.IsFinite(a.Value);
        return new Sides(a.Value, b.Value, isClose && Ties.Begin(a, b, site) ? Ties : null);
    }

    public void NoteHit(string site) => Found = Found with { Site = Found.Site ?? site, HasHit = true };

    /// <summary>Notes a loop whose coefficients have only nearly settled, which they also seem to do where its steps are damped.</summary>
    public void NoteStall(string site) => Found = Found with { Site = Found.Site ?? site, HasStall = true };

    // A relative tolerance is zero where its scale is, and then only its other terms show what it is.
    private bool IsTolerance(Term bound) => bound.Value == 0
        ? !bound.IsPlain && Size(bound) is > 0 and <= SureTolerance
        : bound.Value is > 0 and <= LargestTolerance && !(Size(bound) > LargestTolerance);

    private bool Defers(double size, double bound, string site)
    {
        if (deferrals == 0 && bound > SureTolerance && size < Steep * bound)
        {
            return false;
        }

        if (Detour.IsTaken)
        {
            return IsUnsettled(size, bound);
        }

        double harmless = Math.Max(10 * bound, Math.Min(Noticeable, 1e6 * bound));
        if (!(size <= harmless))
        {
            Found = Found with { Site = Found.Site ?? site, Tolerance = Math.Max(Found.Tolerance, bound) };
        }

        return false;
    }

    private bool IsUnsettled(double size, double bound)
    {
        // A norm of zero has no expansion, which tells nothing. Each turn of a series or of Newton's method gains an order.
        blindDeferrals = double.IsNaN(size) ? blindDeferrals + 1 : 0;
        double goal = Detour.Slack * (bound > 0 ? Math.Min(Settled, 100 * bound) : Settled);
        if (size <= goal || blindDeferrals > 2 * run.Algebra.Order + 2)
        {
            blindDeferrals = 0;
            return false;
        }

        if (++deferrals > MostDeferrals)
        {
            Found = Found with { IsExhausted = true };
            throw new AttemptEndedException();
        }

        return true;
    }

    /// <summary>The size of all terms but the constant part.</summary>
    private double Size(Term term)
    {
        if (term.IsPlain)
        {
            return 0;
        }

        ReadOnlySpan<double> weights = run.Loops.Weights, polynomial = run.Slots.Span(term.Slot);
        double size = 0;
        for (int m = 1; m < polynomial.Length; m++)
        {
            size += weights[m] * Math.Abs(polynomial[m]);
        }

        return Math.Abs(term.Factor) * size;
    }
}
