using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Updates by the flow where the cloud is Gaussian and the sensor straight across it, which is where the flow is right, and by
/// <see cref="Tempering"/> elsewhere.
/// </summary>
internal sealed class CorrectedUpdate(EnsembleTools tools, FilterOptions options, FlowUpdate flow) : IUpdate
{
    // In σ: of the noise for a departure, and of the prior for a displacement.
    private const double LargestDeparture = 0.1, LargestDisplacement = 0.1;

    // With fewer effective particles, the error of the mean is above a quarter of σ.
    private const double LeastEffective = 16;

    private readonly ModelDescription model = tools.Model;
    private readonly Innovations innovations = new(tools.States);
    private readonly Dictionary<Reading, EnsembleInnovation> ensembleInnovations = [];
    private readonly Straightness straightness = new(tools.States);
    private readonly double[] noShift = new double[tools.States];

    private DensityFit Fit => field ??= new DensityFit(tools);

    private Tempering Tempering => field ??= new Tempering(tools, options, Fit);

    public void Require(Sensor sensor)
    {
    }

    public UpdateResult Update(Estimate from, Estimate next, Reading reading) =>
        from.Shape.IsCurved ? UpdateCurved(from, next, reading) : UpdateGaussian(from, next, reading);

    // The chi-square distribution of m degrees exceeds this with a probability of about 1e-4.
    private static bool IsSurprising(in UpdateResult result) => result.Nis > result.Components + 4 * Math.Sqrt(2.0 * result.Components) + 8;

    private UpdateResult UpdateGaussian(Estimate from, Estimate next, Reading reading)
    {
        bool gaussian = !from.Shape.MayBeCurved || IsGaussian(from.Cloud, reading);
        next.Shape.UntestedBend = from.Shape.MayBeCurved ? 0 : from.Shape.UntestedBend;
        double departure = gaussian ? Departure(from, reading) : double.NaN;
        bool straight = departure <= LargestDeparture;
        UpdateResult result = straight ? UpdateResult.Of(innovations[reading]) : OnEnsemble(reading).Compare(from.Cloud);
        if (result.Rejected)
        {
            return result;
        }

        bool monotonic = straight || (double.IsFinite(departure) && straightness.Displacement(innovations[reading]) <= LargestDisplacement);
        if (monotonic && TryFlow(from, next, innovations[reading], departure))
        {
            return result;
        }

        from.Cloud.CopyTo(next.Cloud);
        next.TakeMoments();
        Window window = next.Shape.Window;
        if (window.Bend <= Shape.LargestBend)
        {
            // The tape adds nothing that the particles do not show.
            window.OpenAt(from.Mean, from.Covariance, gaussian ? Anchor.Gaussian : Anchor.None);
        }
        else if (gaussian && window.Anchor == Anchor.None && !tools.Manifold.IsWide(from.Covariance))
        {
            window.OpenAt(from.Mean, from.Covariance);
        }

        next.Shape.Hidden.Involve(model, reading.Function);
        return Correct(next, reading, result, restart: window.IsGaussian);
    }

    private UpdateResult UpdateCurved(Estimate from, Estimate next, Reading reading)
    {
        (Window window, HiddenSpread hidden) = (next.Shape.Window, next.Shape.Hidden);
        from.Cloud.CopyTo(next.Cloud);
        bool revealed = hidden.Involve(model, reading.Function);
        if (revealed)
        {
            tools.Noise.Add(next.Cloud, hidden.Root, hidden.Rank, next.Draws.Next());
            hidden.Discard();
        }

        next.TakeMoments();
        if (Departure(next, reading) <= LargestDeparture && IsGaussian(next.Cloud, reading))
        {
            return DrawFromKalman(next, innovations[reading]);
        }

        UpdateResult result = OnEnsemble(reading).Compare(next.Cloud);
        if (result.Rejected)
        {
            return result;
        }

        // Starting again from the anchor also finds the modes that earlier readings had left too light for any particle.
        bool restart = window.IsGaussian && (!window.HasOrigins || (window.Tape.Predictions == 0 && (revealed || IsSurprising(result))));
        if (revealed && !restart)
        {
            window.Close();
        }

        return Correct(next, reading, result, restart);
    }

    private UpdateResult Correct(Estimate next, Reading reading, UpdateResult compared, bool restart)
    {
        double logLikelihood = Tempering.Absorb(next, reading, restart);
        if (double.IsNegativeInfinity(logLikelihood))
        {
            RequireDefined(next, reading);
            return compared with { LogLikelihood = logLikelihood, Rejected = true, Corrected = true, Exhausted = true };
        }

        next.Shape.IsCurved = true;
        tools.Moments.Measure(next.Cloud);
        tools.Manifold.Gather(next.Cloud);
        next.TakeMoments();
        bool exhausted = Tempering.Extrapolated || next.Shape.Worth(next.Cloud.Weights) < LeastEffective;
        return compared with { LogLikelihood = logLikelihood, Corrected = true, Exhausted = exhausted };
    }

    // A sensor that is not defined anywhere is a fault of the model, and not a reading that the particles cannot explain.
    private void RequireDefined(Estimate estimate, Reading reading)
    {
        using var scratch = new Scratch((reading.ScratchRows + 1) * Block.Lanes);
        Span<double> values = scratch.Span.Row(reading.ScratchRows);
        for (int block = 0; block < estimate.Cloud.Particles.Blocks; block++)
        {
            reading.LogLikelihoods(estimate.Cloud.Particles.Block(block), values, scratch.Span);
            if (values[..estimate.Cloud.Particles.Filled(block)].Contains(double.NegativeInfinity) && reading.Function.IsLikelihood)
            {
                return;
            }
        }

        if (!reading.Function.IsLikelihood)
        {
            innovations[reading].Linearize(estimate.Mean);
            innovations[reading].Compare(estimate.Covariance);
        }

        string cause = reading.Function.Kernel.Explain(values) ?? "its value is not finite. Check the reading, and the model's parameters and domain";
        throw new ArithmeticException($"Sensor '{reading.Function.Name}' failed at every particle: {cause}.");
    }

    // Compares the linearised sensor with the estimate, and returns its departure from that line; NaN if there is no line to follow.
    private double Departure(Estimate estimate, Reading reading)
    {
        if (!reading.IsGaussian || !innovations[reading].TryLinearize(estimate.Mean))
        {
            return double.NaN;
        }

        Innovation innovation = innovations[reading];
        innovation.Compare(estimate.Covariance);
        return reading.Function.Equations is { IsLinear: true, Angles: [], Quaternions: [] }
            ? 0
            : straightness.Departure(estimate.Cloud, estimate.Mean, innovation, innovation.Shift);
    }

    // A sensor that is only monotonic across the prior has to prove straight across the posterior.
    private bool TryFlow(Estimate from, Estimate next, Innovation innovation, double departure)
    {
        try
        {
            flow.Move(from, next, innovation);
        }
        catch (ArithmeticException)
        {
            return false;
        }

        if (departure > LargestDeparture)
        {
            departure = innovation.TryLinearize(next.Mean) ? straightness.Departure(next.Cloud, next.Mean, innovation, noShift) : double.NaN;
            next.Shape.UntestedBend += LargestDisplacement;
        }

        if (!(departure <= LargestDeparture))
        {
            return false;
        }

        next.Shape.Reset(next.Mean, next.Covariance, next.Shape.UntestedBend + departure);
        return true;
    }

    // The cloud has become Gaussian again. Drawing it anew also ends its weights and its copies.
    private UpdateResult DrawFromKalman(Estimate next, Innovation innovation)
    {
        UpdateResult result = UpdateResult.Of(innovation);
        if (result.Applies)
        {
            result = result with { Exhausted = next.Shape.Worth(next.Cloud.Weights) < LeastEffective };
            Vectors.AddScaled(next.Mean, 1, innovation.Shift);
            tools.Gaussian.Fill(next.Cloud, next.Mean, innovation.PosteriorRoot, next.Draws.Next());
            tools.Manifold.Gather(next.Cloud);
            next.Shape.Reset(next.Cloud.Mean, next.Cloud.Covariance, 0);
            next.TakeMoments();
        }

        return result;
    }

    private bool IsGaussian(Cloud cloud, Reading reading) =>
        !tools.Manifold.IsWide(cloud.Covariance) && Fit.IsGaussian(cloud, model.Quaternions, reading.Function.Forms);

    private EnsembleInnovation OnEnsemble(Reading reading) =>
        ensembleInnovations.TryGetValue(reading, out EnsembleInnovation? known) ? known : ensembleInnovations[reading] = new EnsembleInnovation(tools, reading);
}
