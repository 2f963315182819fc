using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// A loop or a recursion that may be one to convergence. Its test sees the constant parts, and the other coefficients settle later.
/// So it is kept turning while that leaves the constant parts where they are and still changes a coefficient.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Iteration : Census, IDisposable
{
    // A bound counts as a tolerance if it is this small beside the variables, and so does a change of theirs.
    private const double Small = 0.01;
    private const double Settled = 1e-14, RoundingError = 1e-10, Acceptable = 1e-7;

    // An iterate may be this many times its residual from the solution.
    private const double Reach = 100;
    private const int BriefPatience = 3, LongPatience = 400, MostFurtherTurns = 100_000;

    private readonly Run run;
    private readonly Iterates iterates;
    private Phase phase;
    private Change last;
    private double tolerance;
    private double exitTolerance;
    private double exitSize;
    private double best;
    private int deferredExit;
    private int sinceBest;
    private int drifts;
    private int furtherTurns;

    internal Iteration(Run run) => (this.run, iterates) = (run, new Iterates(run));

    private enum Phase
    {
        /// <summary>The loop runs as it is written.</summary>
        Own,

        /// <summary>The loop would have left.</summary>
        Further,

        /// <summary>The coefficients have settled.</summary>
        Done,
    }

    /// <summary>Whether the variables must be shown before <see cref="Turn"/>.</summary>
    public bool IsLooking => Licence != Licence.None;

    internal string Site { get; private set; } = "";

    internal Licence Licence { get; private set; }

    internal bool IsPastExit => phase != Phase.Own;

    /// <summary>The number of calls of a recursive method that have not returned; 1 for a loop.</summary>
    internal int Depth { get; set; }

    /// <summary>Begins a turn, once the variables have been shown.</summary>
    public void Turn()
    {
        Change change = iterates.Compare();
        tolerance = double.PositiveInfinity;
        if (phase == Phase.Further)
        {
            RequireSteady(change);
            phase = HasSettled(change) ? Phase.Done : phase;
        }

        last = change;
    }

    /// <summary>Decides a numbered test of the state that ends the loop where it holds.</summary>
    public bool Leaves(int exit, bool holds)
    {
        if (phase == Phase.Own && holds && IsLooking && tolerance <= Small * Math.Max(1, iterates.Largest))
        {
            phase = Phase.Further;
            deferredExit = exit;
            exitTolerance = tolerance;
            run.Loops.NoteFurtherTurns(this, isAcceptable: last.Lenient <= Acceptable);
        }

        return phase != Phase.Further && (holds || (phase == Phase.Done && exit == deferredExit));
    }

    /// <summary>Decides one that ends the loop where it fails.</summary>
    public bool GoesOn(int exit, bool holds) => !Leaves(exit, !holds);

    /// <summary>Decides a bound on the number of turns, which the further turns do not count against.</summary>
    public bool Allows(bool holds) => holds || (phase != Phase.Own && Licence == Licence.BeyondBounds);

    /// <summary>Ends the loop.</summary>
    public void Dispose() => run.Loops.Leave(this);

    internal void Begin(string site, Licence licence)
    {
        Site = site;
        Licence = licence;
        Depth = 0;
        phase = Phase.Own;
        last = Change.Unknown;
        tolerance = best = double.PositiveInfinity;
        sinceBest = drifts = furtherTurns = 0;
        iterates.Clear();
    }

    internal void NoteTolerance(double bound) => tolerance = Math.Min(tolerance, bound);

    /// <summary>Whether two numbers differ by no more than the further turns may still move them.</summary>
    internal bool IsTie(double a, double b) => Math.Abs(a - b) <= Math.Max(Reach * exitTolerance, RoundingError * Math.Abs(a));

    private protected override void Visit(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            iterates.Add(value);
        }
    }

    // The first change after the exit may still be that of the loop's own last turn, and the next may bring in a far end of its bracket.
    private void RequireSteady(Change change)
    {
        if (++furtherTurns <= (run.Loops.Safeguards.AreForced(Site) ? 2 : 1))
        {
            exitSize = iterates.Size;
            return;
        }

        drifts += change.Constant > RoundingError && change.Constant > 0.999 * last.Constant ? 1 : 0;

        // A loop that scales its variables down has no solution but zero, which is not what it is there for.
        bool vanishes = iterates.Size < Settled * exitSize && change.Lenient > Small;
        if (change.Constant > Small || drifts > BriefPatience || vanishes)
        {
            throw run.Loops.Refute(this);
        }
    }

    private bool HasSettled(Change change)
    {
        sinceBest = change.Strict < best ? 0 : sinceBest + 1;
        best = Math.Min(best, change.Strict);
        if (furtherTurns == 1)
        {
            return false;
        }

        if (change.Strict <= Settled || (sinceBest >= BriefPatience && change.Lenient <= RoundingError))
        {
            return true;
        }

        if (sinceBest < LongPatience && furtherTurns < MostFurtherTurns)
        {
            return false;
        }

        run.Margins.NoteStall(Site);
        return change.Lenient <= Acceptable ? true : throw run.Loops.Fail(Site, "its derivatives do not converge");
    }
}
