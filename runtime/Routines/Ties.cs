using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Decides a comparison whose two sides are all but equal.</summary>
internal interface ITieBreaker
{
    /// <param name="own">The outcome at the point.</param>
    /// <param name="ifGreater">The outcome where the left side is greater.</param>
    /// <param name="ifLess">The outcome where it is less.</param>
    bool Decide(bool own, bool ifGreater, bool ifLess);
}

/// <summary>
/// The comparisons of a run whose sides meet at the point. One such as x &gt; 0 puts the point on one side of a border, which is
/// fine. The piece is thin if the outcome is that of neither side, or if two comparisons put it on both sides of one border.
/// </summary>
internal sealed class Ties(Run run) : ITieBreaker
{
    private const double Rounding = 1e-12, SameBorder = 1e-9, OtherSlant = 0.41421356237309515;
    private const int MostBorders = 256;

    private readonly List<(double Border, int Side)> taken = [];
    private Ray? ray;
    private Ray? otherRay;

    // Of the comparison at hand: the sign of left − right on each side of the point, and a number that tells its border from others.
    private int signAhead;
    private int signBehind;
    private double border;
    private string site = "";

    private Ray Ray => ray ??= new Ray(run.Algebra.Monomials, run.Loops.Weights);

    private Ray OtherRay => otherRay ??= new Ray(run.Algebra.Monomials, run.Loops.Weights, OtherSlant);

    public void Clear()
    {
        taken.Clear();
        ray = otherRay = null;
    }

    /// <summary>Takes up a comparison. False if its sides do not part around the point.</summary>
    public bool Begin(Term a, Term b, string place)
    {
        double[] left = Series(Ray, a), right = Series(Ray, b);
        int degree = FirstDifference(left, right);
        if (degree == 0 || (a.Value != b.Value && degree > 1))
        {
            return false;
        }

        site = place;
        double lead = left[degree] - right[degree];
        if (double.IsNaN(lead))
        {
            // An absolute value or a norm at zero has no expansion, and grows on both sides.
            signAhead = signBehind = double.IsNaN(left[degree]) ? 1 : -1;
            border = 0;
            return a.Value == b.Value;
        }

        signAhead = Math.Sign(lead);
        signBehind = degree % 2 == 0 ? signAhead : -signAhead;
        border = (Series(OtherRay, a)[degree] - Series(OtherRay, b)[degree]) / lead;
        return true;
    }

    public bool Decide(bool own, bool ifGreater, bool ifLess)
    {
        bool ahead = signAhead > 0 ? ifGreater : ifLess, behind = signBehind > 0 ? ifGreater : ifLess;
        if (own == ahead && own == behind)
        {
            return own;
        }

        int side = own == ahead ? 1 : own == behind ? -1 : 0, earlier = EarlierSide();
        if (side == 0 || side == -earlier)
        {
            run.Margins.NoteHit(site);
        }

        // The first detour keeps to the sides that the method chooses itself.
        Detour detour = run.Margins.Detour;
        side = detour.Side < 0 ? -1 : earlier != 0 ? earlier : side != 0 ? side : detour.Side;
        if (earlier == 0 && side != 0 && taken.Count < MostBorders)
        {
            taken.Add((border, side));
        }

        return !detour.IsTaken ? own : side > 0 ? ahead : behind;
    }

    /// <summary>The sign, on the side of the detour, of a term whose value is zero.</summary>
    public int Sign(Term term)
    {
        double[] series = Series(Ray, term);
        int degree = FirstDifference(series, new double[series.Length]);
        int sign = series[degree] < 0 ? -1 : 1;
        return degree % 2 == 0 ? sign : sign * run.Margins.Detour.Side;
    }

    // Zero if there is none.
    private static int FirstDifference(double[] left, double[] right)
    {
        for (int degree = 1; degree < left.Length; degree++)
        {
            if (!(Math.Abs(left[degree] - right[degree]) <= Rounding * Math.Abs(left[degree])))
            {
                return degree;
            }
        }

        return 0;
    }

    private int EarlierSide()
    {
        foreach ((double known, int side) in taken)
        {
            if (Math.Abs(known - border) <= SameBorder * Math.Abs(border))
            {
                return side;
            }
        }

        return 0;
    }

    private double[] Series(Ray along, Term term)
    {
        double[] series = term.IsPlain ? new double[run.Algebra.Order + 1] : along.Series(run.Slots.Span(term.Slot));
        for (int degree = 0; degree < series.Length; degree++)
        {
            series[degree] *= term.Factor;
        }

        return series;
    }
}
