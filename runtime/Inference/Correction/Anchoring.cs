using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Gives a window its anchor and its particles' origins, and judges whether its tape is still worth replaying.</summary>
internal sealed class Anchoring(EnsembleTools tools, DensityFit fit, Target target, Ensemble spare)
{
    private const int Trials = 2 * Block.Lanes;

    private readonly ModelDescription model = tools.Model;
    private readonly int n = tools.States;
    private readonly Frame frame = new(tools.States);
    private readonly Basis basis = new(tools.States);
    private readonly Ensemble trialOrigins = new(tools.States, Trials);
    private readonly Ensemble trialStates = new(tools.States, Trials);
    private readonly Ensemble trialScores = new(Target.ScoreRows, Trials);

    private ReadOnlySpan<double> Forms => target.Reading.Function.Forms;

    /// <summary>Draws all particles anew from a Gaussian anchor, made wider by the target's factor, and takes them to the present.</summary>
    public void Draw(Estimate estimate)
    {
        (Window window, HiddenSpread hidden) = (estimate.Shape.Window, estimate.Shape.Hidden);
        Frame anchor = SetAnchor(estimate);
        basis.Clear(anchor.Rank);

        // The window has to hold all that later predictions involve where no noise will end it, and where the next reading may
        // show this one to be an outlier.
        bool lasts = model.ProcessNoise is null || target.Reading.HasHeavyTails;
        AddShown(estimate, anchor, basis, throughPredictions: window.Tape.Predictions > 0 || lasts);
        target.AddSeen(window.Tape, anchor, basis);
        hidden.Take(anchor, basis, null);
        if (!target.TryFollow(window.Tape, hidden))
        {
            SetAnchor(estimate);
        }

        int d = anchor.Rank;
        using var scratch = new Scratch(d * d + d);
        Span<double> root = scratch.Span[..(d * d)], mean = scratch.Span[(d * d)..];
        mean.Clear();
        Matrices.Identity(root, d);
        Vectors.Scale(root, target.Width, root);
        window.Origins.Particles.Resize(d, estimate.Cloud.Count);
        tools.Gaussian.Fill(window.Origins, mean, root, estimate.Draws.Next());
        window.MarkOrigins(window.Anchor);
        estimate.Cloud.Weights.SetEqual(estimate.Cloud.Count);
        estimate.Shape.Inefficiency = 1;
        target.Replay(window, window.Origins.Particles, estimate.Cloud.Particles, window.Scores, estimate.Draws);
        estimate.Cloud.DropLost();
    }

    /// <summary>
    /// Hides what is Gaussian in the present particles and unseen by the reading in hand. Returns whether there was any; the
    /// particles then no longer follow from their origins.
    /// </summary>
    public bool Hide(Estimate estimate)
    {
        Cloud cloud = estimate.Cloud;
        if (target.Reading.Function.Coordinates == n || estimate.Shape.HasUnevenNoise)
        {
            return false;
        }

        tools.Moments.Measure(cloud);
        Basis shown = fit.FindCurved(cloud, model.Quaternions, Forms, Search.Faithful, frame);
        if (shown.Count == Mixture.MostDimensions)
        {
            // The search stopped before it had shown the rest to be Gaussian.
            AddShown(estimate, frame, shown, throughPredictions: true);
        }

        AddShown(estimate, frame, shown, throughPredictions: false);
        target.AddSeen(null, frame, shown);
        return estimate.Shape.Hidden.Take(frame, shown, cloud.Particles);
    }

    /// <summary>Starts the window anew at the present particles.</summary>
    public void Reopen(Estimate estimate)
    {
        estimate.Cloud.ReplaceWeightless();
        Hide(estimate);
        estimate.Shape.Window.OpenAt(estimate.Cloud);
    }

    /// <summary>Fits an anchor of particles, and puts the origins in its coordinates.</summary>
    public void Fit(Window window)
    {
        Cloud origins = window.Origins;
        if (!model.IsFlat)
        {
            Span<double> centre = stackalloc double[n];
            Seams.FindCentre(model, origins, centre);
            tools.Manifold.Align(origins.Particles, centre);
        }

        tools.Moments.Measure(origins);
        fit.Fit(origins, model.Quaternions, Forms, Search.Faithful, window.Density);
        origins.Particles.CopyTo(spare);
        origins.Particles.Resize(window.Density.Frame.Rank, spare.Count);
        using var scratch = new Scratch(n * Block.Lanes);
        for (int block = 0; block < spare.Blocks; block++)
        {
            window.Density.Frame.Whiten(spare.Block(block), origins.Particles.Block(block), scratch.Span);
        }

        window.MarkOrigins(Anchor.Fitted);
    }

    /// <summary>
    /// How much new process noise changes the scores of some particles: the mean change of the settled ones, and of the fresh.
    /// Moves through the tape are mostly refused once that is large. The noise has then blurred the cloud enough for a new fit.
    /// </summary>
    public (double Settled, double Fresh) NoiseEffect(Estimate estimate)
    {
        Window window = estimate.Shape.Window;
        Span<int> chosen = stackalloc int[Trials];
        estimate.Cloud.Weights.Choose(0.5, chosen);
        window.Origins.Particles.CopyTo(trialOrigins, chosen);
        target.Replay(window, trialOrigins, trialStates, trialScores, estimate.Draws);
        return (MeanChange(window.Scores, chosen, Target.Settled), MeanChange(window.Scores, chosen, Target.Fresh));
    }

    private Frame SetAnchor(Estimate estimate)
    {
        Window window = estimate.Shape.Window;
        window.Density.Frame.Set(window.Mean, window.Covariance, window.Anchor == Anchor.Prior ? [] : model.Quaternions);
        window.Density.Mixture.SetTrivial();
        estimate.Shape.Hidden.Clear();
        return window.Density.Frame;
    }

    // Angles and quaternions are never hidden.
    private void AddShown(Estimate estimate, Frame states, Basis shown, bool throughPredictions)
    {
        for (int i = 0; i < n; i++)
        {
            if (throughPredictions ? estimate.Shape.Hidden.Involved[i] : model.IsOnManifold(i))
            {
                shown.Add(states.Root[(i * states.Rank)..]);
            }
        }
    }

    // A particle that crosses the edge of what is possible counts as a change of several units.
    private double MeanChange(Ensemble scores, ReadOnlySpan<int> chosen, int row)
    {
        const double Crossing = 5;
        double sum = 0;
        for (int i = 0; i < chosen.Length; i++)
        {
            double before = scores[chosen[i], row], after = trialScores[i, row];
            sum += before == after ? 0 : double.IsFinite(after - before) ? Math.Abs(after - before) : Crossing;
        }

        return sum / chosen.Length;
    }
}
