using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Gives a window its anchor and its particles' origins, and judges whether its tape is still worth replaying.</summary>
internal sealed class Anchoring(EnsembleTools tools, DensityFit fit, Target target)
{
    private const int Trials = 2 * Block.Lanes;

    private readonly ModelDescription model = tools.Model;
    private readonly int n = tools.States;
    private readonly Frame frame = new(tools.States);
    private readonly Basis basis = new(tools.States);
    private readonly Ensemble spare = new();
    private readonly Ensemble trialOrigins = new();
    private readonly Ensemble trialStates = new();
    private readonly Ensemble trialScores = new();

    private ReadOnlySpan<double> Forms => target.Reading.Function.Forms;

    /// <summary>Draws all particles anew from a Gaussian anchor, and takes them to the present.</summary>
    public void Draw(Estimate estimate)
    {
        (Window window, HiddenSpread hidden) = (estimate.Shape.Window, estimate.Shape.Hidden);
        Density density = window.Density;
        density.Frame.Set(window.Mean, window.Covariance, window.Anchor == Anchor.Prior ? [] : model.Quaternions);
        density.Mixture.SetTrivial();
        hidden.Discard();
        if (window.Tape.Predictions == 0)
        {
            basis.Clear(density.Frame.Rank);
            hidden.Take(density.Frame, basis);
        }

        int d = density.Frame.Rank;
        using var standard = new Scratch(d * d + d);
        standard.Span.Clear();
        Matrices.Identity(standard.Span, d);
        window.Origins.Particles.Resize(d, estimate.Cloud.Count);
        tools.Gaussian.Fill(window.Origins, standard.Span[(d * d)..], standard.Span[..(d * d)], estimate.Draws.Next());
        window.MarkOrigins(window.Anchor);
        estimate.Cloud.Weights.SetEqual(estimate.Cloud.Count);
        estimate.Shape.Inefficiency = 1;
        target.Replay(window, window.Origins.Particles, estimate.Cloud.Particles, window.Scores, estimate.Draws);
    }

    /// <summary>Starts the window anew at the present particles.</summary>
    public void Reopen(Estimate estimate)
    {
        (Cloud cloud, Shape shape) = (estimate.Cloud, estimate.Shape);
        cloud.ReplaceWeightless();
        if (!shape.Hidden.AllInvolved)
        {
            tools.Moments.Measure(cloud);
            Basis curved = fit.FindCurved(cloud, model.Quaternions, Forms, Mixture.MostDimensions, DensityFit.Faithful, frame);
            shape.Hidden.Take(frame, curved);
            shape.Hidden.Strip(cloud.Particles, frame);
        }

        shape.Window.OpenAt(cloud);
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            shape.Window.Scores.Row(block, Target.Settled).Clear();
        }
    }

    /// <summary>Fits an anchor of particles, whose weights are set, and puts the origins in its coordinates.</summary>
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
        fit.Fit(origins, model.Quaternions, Forms, DensityFit.Faithful, window.Density);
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
