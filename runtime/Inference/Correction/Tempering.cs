namespace DaruffGen;

/// <summary>
/// Takes a reading into a cloud by sequential Monte Carlo. The likelihood's power rises from 0 to 1 in the largest steps that
/// keep half the effective sample, and after each the particles are spare and moved. A reading that leaves half the
/// particles effective only changes their weights.
/// </summary>
internal sealed class Tempering
{
    private const int MostStages = 1000;

    // How often particles are drawn from a Gaussian anchor in search of one that a reading allows.
    private const int MostDraws = 64;

    // The effective sample, as a share and as a count, from which plain weights serve.
    private const double PlainShare = 0.2, LeastPlain = 64;

    // As a share of a variance.
    private const double UnevenLoss = 0.05;

    // In σ.
    private const double StrongBend = 0.3;

    // The memory of their ancestors that moves may leave in the particles, between stages and at the end; and that of moves that fail.
    private const double StageMemory = 0.25, FinalMemory = 0.05, PoorMixing = 0.6;

    // The changes of the score by process noise at which moves through the tape are as good as without it, and still work.
    private const double SlightNoise = 0.25, BearableNoise = 1;

    private readonly EnsembleTools tools;
    private readonly DensityFit fit;
    private readonly Cloud spare;
    private readonly Target target;
    private readonly Anchoring anchoring;
    private readonly Rejuvenation rejuvenation;

    public Tempering(EnsembleTools tools, FilterOptions options, DensityFit fit)
    {
        (this.tools, this.fit) = (tools, fit);
        spare = new Cloud(tools.States);
        target = new Target(tools, options);
        anchoring = new Anchoring(tools, fit, target, spare.Particles);
        rejuvenation = new Rejuvenation(tools, fit, target);
    }

    /// <summary>
    /// The sampling error that the last reading made part of the anchor, as a share of the variance. It is 1 if the reading took
    /// the particles to where the cloud that a fitted anchor stands for had none.
    /// </summary>
    public double AddedError { get; private set; }

    /// <summary>
    /// The fewest independent particles that the sample was worth after any stage of the last reading. Later moves can spread
    /// the survivors, but do not bring back a mode that has lost all its particles.
    /// </summary>
    public double LeastWorth { get; private set; }

    /// <summary>Returns the log density of the reading, which is −∞ if no particle can have given it. The moments are left to be measured.</summary>
    /// <param name="estimate">The particles and their window.</param>
    /// <param name="reading">The reading.</param>
    /// <param name="restartWidth">If set, the particles are drawn anew from the window's Gaussian anchor, made this much wider.</param>
    public double Absorb(Estimate estimate, Reading reading, double? restartWidth)
    {
        (Window window, Weights weights) = (estimate.Shape.Window, estimate.Cloud.Weights);
        bool restarts = restartWidth is not null && target.CanReplay(window.Tape);
        window.Reserve(weights.Count);
        spare.Reserve(weights.Count);
        AddedError = 0;
        LeastWorth = weights.Count;
        rejuvenation.Begin();
        target.Begin(reading, estimate.Mean, tempersTape: restarts);
        double logLikelihood = restarts ? Restart(estimate, restartWidth!.Value) : Continue(estimate);
        if (!IsPossible(estimate))
        {
            return double.NegativeInfinity;
        }

        if (!restarts && (estimate.Shape.IsBlurred || window.Anchor == Anchor.None) && TryPlainWeights(estimate) is { } plain)
        {
            return plain;
        }

        // Readings that are tempered with the one in hand would be lost in part if the window started anew on the way.
        bool keepsTape = restarts && window.Tape.Readings > 0;
        double rest = 1, memory = 0;
        bool moved = false;
        for (int stage = 0; rest > 0; stage++)
        {
            (double step, double effective) = stage < MostStages ? Reweighting.LargestPower(weights, window.Scores, rest) : (rest, 0);
            moved = stage > 0 || step < rest || effective < weights.Count / 2.0;
            if (moved && !keepsTape)
            {
                PrepareAnchor(estimate, step, rest, memory);
            }

            logLikelihood += Reweighting.Apply(weights, window.Scores, step);
            target.Power += step;
            rest -= step;
            if (moved)
            {
                memory = Move(estimate, isLast: rest == 0);
            }

            LeastWorth = Math.Min(LeastWorth, estimate.Shape.Worth(weights));
        }

        End(estimate, logLikelihood, moved, memory);
        return logLikelihood;
    }

    private static bool IsPossible(Estimate estimate) => double.IsFinite(Reweighting.Highest(estimate.Cloud.Weights, estimate.Shape.Window.Scores));

    // Both ways to begin return what has to be added to the evidence of the fresh scores.
    private double Restart(Estimate estimate, double width)
    {
        Window window = estimate.Shape.Window;
        target.Width = window.Tape.Predictions == 0 ? width : 1;
        int draws = 0;
        do
        {
            anchoring.Draw(estimate);
        }
        while (++draws < MostDraws && !IsPossible(estimate));

        return -window.LogEvidence - Math.Log(draws);
    }

    private double Continue(Estimate estimate)
    {
        // An exact window costs no sampling error, and a bent one holds what a new fit would lose. Others give way to hiding.
        Window window = estimate.Shape.Window;
        bool exact = window.Tape.Predictions == 0 || (window.IsGaussian && !window.Tape.IsNoisy);
        bool valuable = window.HasOrigins && (exact || window.Bend > StrongBend);
        if ((!valuable && anchoring.Hide(estimate)) || !window.HasOrigins)
        {
            window.Close();
        }

        target.ScoreFresh(estimate.Cloud.Particles, window.Scores);
        return 0;
    }

    // Weighing the particles themselves is exact, where a density fitted to them is not. Returns null if too few would count.
    private double? TryPlainWeights(Estimate estimate)
    {
        (Shape shape, Cloud cloud) = (estimate.Shape, estimate.Cloud);
        double least = shape.HasUnevenNoise ? LeastPlain / 2 : Math.Max(LeastPlain, PlainShare * cloud.Count);
        if (Reweighting.Effective(cloud.Weights, shape.Window.Scores) < least)
        {
            // A fit drops what this reading tells of uneven noise. It is the surprising readings that need one, so that loss has one sign.
            AddedError += shape.HasUnevenNoise ? UnevenLoss : 0;
            return null;
        }

        double logLikelihood = Reweighting.Apply(cloud.Weights, shape.Window.Scores, 1);
        LeastWorth = shape.Worth(cloud.Weights);
        cloud.ReplaceWeightless();
        if (shape.IsBlurred)
        {
            Resample(estimate);
        }
        else if (cloud.Weights.Effective < cloud.Count / 2.0)
        {
            Refresh(estimate);
        }

        return logLikelihood;
    }

    // As a bootstrap filter does: the next process noise will part the copies.
    private void Resample(Estimate estimate)
    {
        AddedError = 1 / LeastWorth;
        estimate.Shape.Window.Close();
        estimate.Shape.Inefficiency = estimate.Cloud.Count / LeastWorth;
        estimate.Shape.IsBlurred = false;
        estimate.Cloud.ResampleTo(spare, estimate.Draws.Uniform());
        spare.CopyTo(estimate.Cloud);
    }

    // Moves the particles under a fit of the posterior. A trace of the likelihood keeps them where the reading is possible.
    private void Refresh(Estimate estimate)
    {
        target.Power = 1e-9;
        anchoring.Reopen(estimate);
        FitAnchor(estimate);
        Move(estimate, isLast: true);
        target.Record(estimate.Shape.Window);
    }

    private void FitAnchor(Estimate estimate)
    {
        AddedError += 1 / estimate.Shape.Worth(estimate.Shape.Window.Origins.Weights);
        anchoring.Fit(estimate.Shape.Window);
    }

    // Makes sure that there is a density to move by, and starts the window anew at the present if its tape does not serve.
    private void PrepareAnchor(Estimate estimate, double step, double rest, double memory)
    {
        Window window = estimate.Shape.Window;
        if (window.Anchor == Anchor.None || (window.Tape.Predictions > 0 && !IsWorthReplaying(estimate, step, rest, memory)))
        {
            anchoring.Reopen(estimate);
            target.Power = 0;
        }

        if (window.Anchor == Anchor.Particles)
        {
            FitAnchor(estimate);
        }
    }

    private bool IsWorthReplaying(Estimate estimate, double step, double rest, double memory)
    {
        if (memory > PoorMixing || !target.CanReplay(estimate.Shape.Window.Tape) || HasBecomeGaussian(estimate.Cloud, step))
        {
            return false;
        }

        (double settled, double fresh) = anchoring.NoiseEffect(estimate);
        return settled + (target.Power + step) * fresh <= SlightNoise || settled + (target.Power + rest) * fresh <= BearableNoise;
    }

    // Once the reading has cut a bent cloud down to a straight piece, a Gaussian holds all that the predictions had to tell.
    // The rest of the way must lie within it: steps grow while the cloud closes in on a reading, but not while it travels to one.
    private bool HasBecomeGaussian(Cloud cloud, double step)
    {
        if (target.Power == 0 || step * Math.Sqrt(target.Reading.Components) < 0.7 * target.Power)
        {
            return false;
        }

        tools.Moments.Measure(cloud);
        return fit.IsGaussian(cloud, tools.Model.Quaternions, target.Reading.Function.Forms, Search.Suspicious);
    }

    private double Move(Estimate estimate, bool isLast)
    {
        int sweeps = 8 + estimate.Shape.Window.Origins.States / 2;
        double memory = isLast ? rejuvenation.Run(estimate, FinalMemory, 2 * sweeps) : rejuvenation.Run(estimate, StageMemory, sweeps);
        Window window = estimate.Shape.Window;
        if (window.Anchor == Anchor.Fitted)
        {
            // The log density of a Gaussian in d dimensions scatters by √(d/2).
            double margin = 8 + 3 * Math.Sqrt(window.Origins.States / 2.0);
            AddedError = rejuvenation.MeanAnchorDensity() < window.Density.Typical - margin ? 1 : AddedError;
        }

        return memory;
    }

    private void End(Estimate estimate, double logLikelihood, bool moved, double memory)
    {
        Window window = estimate.Shape.Window;
        estimate.Cloud.ReplaceWeightless();
        if (moved && (window.Tape.IsHalfFull || (window.Tape.Predictions > 0 && (memory > PoorMixing || IsNoisy(estimate)))))
        {
            anchoring.Reopen(estimate);
            return;
        }

        window.LogEvidence += logLikelihood;
        target.Record(window);
    }

    private bool IsNoisy(Estimate estimate)
    {
        (double settled, double fresh) = anchoring.NoiseEffect(estimate);
        return settled + target.Power * fresh > SlightNoise;
    }
}
