using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>How far a loop may be kept turning after it would have left.</summary>
internal enum Licence
{
    /// <summary>Also past its greatest number of turns.</summary>
    BeyondBounds,

    WithinBounds,

    /// <summary>It is no loop to convergence.</summary>
    None,
}

/// <summary>Leaves a run whose result is of no use.</summary>
internal sealed class AttemptEndedException : Exception;

/// <summary>What one expansion has learnt about the loops of its routine. A turn cannot be undone, so a wrong guess starts it again.</summary>
internal sealed class Settling(Run run)
{
    private readonly Dictionary<string, Licence> licences = [];
    private readonly List<Iteration> iterations = [];
    private double[] weights = [];
    private int active;
    private string? extended;
    private bool wasAcceptable;
    private int unseenTurns;
    private double unseenSize;

    /// <summary>The value of each monomial at a deviation as large as the inputs, by which terms of different units are compared.</summary>
    public ReadOnlySpan<double> Weights => weights.AsSpan(0, run.Algebra.Length);

    /// <summary>Whether a loop to convergence is running, whose branches differ between points without changing its solution.</summary>
    public bool IsIterating => active > 0 && iterations[active - 1].IsLooking;

    /// <summary>Whether the run is inside a loop that may be one.</summary>
    public bool IsInside => active > 0;

    /// <summary>The innermost loop, if it is taking further turns.</summary>
    public Iteration? Further => active > 0 && iterations[active - 1].IsPastExit ? iterations[active - 1] : null;

    public Safeguards Safeguards { get; } = new();

    /// <summary>Whether every exit is to stand.</summary>
    public bool AreForbidden { get; set; }

    public bool TookFurtherTurns => extended is not null;

    /// <summary>Whether this attempt has been found to rest on a wrong guess.</summary>
    public bool IsRefuted { get; private set; }

    /// <summary>Why the coefficients of a loop cannot be given.</summary>
    public string? Failure { get; private set; }

    /// <summary>Where an interval was narrowed by comparisons, if anywhere.</summary>
    public string? Bracket { get; set; }

    /// <summary>Whether the ends of such an interval get made-up slopes, to see whether those reach an output.</summary>
    public bool SaltsBrackets { get; set; }

    /// <summary>Finds the <see cref="Weights"/> for some inputs.</summary>
    public static void Weigh(Monomials monomials, ReadOnlySpan<double> inputs, int stride, Span<double> weights)
    {
        Span<double> reach = stackalloc double[monomials.Variables];
        reach.Fill(double.PositiveInfinity);
        for (int first = 0; first < inputs.Length; first += stride)
        {
            for (int variable = 0; variable < reach.Length; variable++)
            {
                reach[variable] = Math.Min(reach[variable], Math.Max(1, Math.Abs(inputs[first])) / Math.Abs(inputs[first + 1 + variable]));
            }
        }

        reach.Replace(double.PositiveInfinity, 1);
        monomials.Powers(reach, weights);
    }

    public void Begin(ReadOnlySpan<double> inputs, int stride)
    {
        licences.Clear();
        Safeguards.Clear();
        AreForbidden = SaltsBrackets = false;
        weights = weights.Length < run.Algebra.Length ? new double[run.Algebra.Length] : weights;
        Weigh(run.Algebra.Monomials, inputs, stride, weights);
    }

    public void Restart()
    {
        active = unseenTurns = 0;
        unseenSize = 0;
        extended = Failure = Bracket = null;
        IsRefuted = false;
        Safeguards.Restart();
    }

    public Iteration Enter(string site, bool isRecursion)
    {
        if (!isRecursion || active == 0 || iterations[active - 1].Site != site)
        {
            if (active == iterations.Count)
            {
                iterations.Add(new Iteration(run));
            }

            iterations[active++].Begin(site, AreForbidden ? Licence.None : licences.GetValueOrDefault(site));
        }

        iterations[active - 1].Depth++;
        return iterations[active - 1];
    }

    public void Leave(Iteration iteration) => active -= --iteration.Depth == 0 ? 1 : 0;

    public void NoteTolerance(double bound)
    {
        if (active > 0)
        {
            iterations[active - 1].NoteTolerance(bound);
        }
    }

    /// <summary>Whether a residual in code without source is to count as not yet within its bound.</summary>
    public bool DefersUnseen(ReadOnlySpan<double> residual, double bound, string site)
    {
        const double LargestTolerance = 1e-6, Leeway = 100;
        const int MostTurns = 2000;
        if (bound is <= 0 or > LargestTolerance || AreForbidden || licences.ContainsKey(site))
        {
            return false;
        }

        double size = 0;
        for (int m = 1; m < residual.Length; m++)
        {
            size += Weights[m] * Math.Abs(residual[m]);
        }

        // The absolute value of zero has no expansion, which tells nothing. Each turn gains at least one order.
        bool isUnknown = double.IsNaN(size);
        if (isUnknown ? unseenTurns > run.Algebra.Order : size <= Leeway * bound || size == unseenSize)
        {
            unseenTurns = 0;
            return false;
        }

        unseenSize = size;
        (extended, wasAcceptable) = (site, true);
        return ++unseenTurns < MostTurns ? true : throw Fail(site, "its derivatives do not converge");
    }

    /// <param name="iteration">The loop that would have left.</param>
    /// <param name="isAcceptable">Whether its coefficients had all but settled by then.</param>
    public void NoteFurtherTurns(Iteration iteration, bool isAcceptable) => (extended, wasAcceptable) = (iteration.Site, isAcceptable);

    /// <summary>Notes that further turns moved a constant part. The caller throws the result, to end the attempt.</summary>
    public Exception Refute(Iteration iteration)
    {
        if (!Safeguards.TryAnotherWay())
        {
            licences[iteration.Site] = Licence.None;
        }

        IsRefuted = true;
        return new AttemptEndedException();
    }

    public Exception Fail(string site, string reason)
    {
        Failure = $"the loop at {site} converges, but {reason}. End it with Newton steps, starting from DaMath.Frozen of its result";
        return new AttemptEndedException();
    }

    /// <summary>Gives the loop that was last kept turning less licence, after the attempt has failed. False if it has none to lose.</summary>
    public bool TryRestrain()
    {
        Licence licence = licences.GetValueOrDefault(extended!);
        licences[extended!] = licence + 1;
        if (licence == Licence.BeyondBounds || wasAcceptable)
        {
            return true;
        }

        Fail(extended!, "it fails in the further turns that its derivatives need");
        return false;
    }
}
