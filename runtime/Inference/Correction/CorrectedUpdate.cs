using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Updates by the flow where the cloud is Gaussian and the sensor straight across it, which is where the flow is right, and by
/// <see cref="Tempering"/> elsewhere.
/// </summary>
internal sealed class CorrectedUpdate(EnsembleTools tools, FilterOptions options, FlowUpdate flow) : IUpdate
{
    // A sensor that is this much sharper than the states leaves the flow, which works on covariances, too few digits.
    private const double LargestReach = 1e5;

    private const double LargestInefficiency = 1.5;

    // Of a variance.
    private const double LargestWidening = 3;

    // With fewer effective particles, the error of the mean is above a quarter of σ.
    private const double LeastEffective = 16;

    private readonly ModelDescription model = tools.Model;
    private readonly Innovations innovations = new(tools.States);
    private readonly Dictionary<Reading, EnsembleInnovation> ensembleInnovations = [];
    private readonly Straightness straightness = new(tools.States);

    private FlowCheck FlowCheck => field ??= new FlowCheck(model, straightness);

    private FineRoot FineRoot => field ??= new FineRoot(tools);

    private DensityFit Fit => field ??= new DensityFit(tools);

    private Tempering Tempering => field ??= new Tempering(tools, options, Fit);

    public void Require(Sensor sensor)
    {
    }

    public UpdateResult Update(Estimate from, Estimate next, Reading reading)
    {
        UpdateResult result = from.Shape.IsCurved ? UpdateCurved(from, next, reading) : UpdateGaussian(from, next, reading);
        if (!result.Applies)
        {
            return result with { Exhausted = result.Exhausted || from.Shape.Error.IsLarge };
        }

        if (reading.IsGaussian && IsSurprising(result))
        {
            next.Shape.Error.Extrapolate(result.Nis - result.Components);
        }

        // A reading that exhausts the sample says so even if it leaves little of that error.
        bool exhausted = next.Shape.Error.IsLarge;
        next.Shape.Error.Narrow(from.Covariance, next.Covariance);
        return result with { Exhausted = result.Exhausted || exhausted };
    }

    // The chi-square distribution of m degrees exceeds this with a probability of about 1e-4.
    private static bool IsSurprising(in UpdateResult result) => result.Nis > result.Components + 4 * Math.Sqrt(2.0 * result.Components) + 8;

    // A start as wide as the reading is far finds what lies in the prior's tails. A likelihood does not say how far it is.
    private static double WidthFor(in UpdateResult result, Reading reading) => reading.Function.IsLikelihood
        ? Math.Pow(2, 1.0 / reading.Function.Coordinates)
        : result.Nis > 0 ? Math.Clamp(Math.Sqrt(result.Nis / result.Components) / 1.5, 1, 3.5) : 1;

    private UpdateResult UpdateGaussian(Estimate from, Estimate next, Reading reading)
    {
        Search test = from.Shape.Window.Bend > Shape.LargestBend ? Search.Suspicious : Search.Routine;
        bool gaussian = !from.Shape.MayBeCurved || IsGaussian(from.Cloud, reading, test);
        next.Shape.UntestedBend = from.Shape.MayBeCurved ? 0 : from.Shape.UntestedBend;
        double departure = gaussian ? Departure(from, reading) : double.NaN;
        bool straight = departure <= Straightness.LargestDeparture;
        UpdateResult result = straight ? UpdateResult.Of(innovations[reading]) : OnEnsemble(reading).Compare(from.Cloud);
        if (result.Rejected)
        {
            return result;
        }

        if (straight && innovations[reading].Reach(from.Covariance) > LargestReach)
        {
            DrawFromKalman(from.Mean, next, innovations[reading]);
            return result;
        }

        bool monotonic = straight || (double.IsFinite(departure) && straightness.Displacement(innovations[reading]) <= Straightness.LargestDisplacement);
        if (monotonic && TryFlow(from, next, innovations[reading], departure))
        {
            return result with { LogLikelihood = innovations[reading].LogLikelihood };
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

        next.Shape.Hidden.Involved.Add(model, reading.Function);
        return Correct(next, reading, result, restart: window.IsGaussian);
    }

    private UpdateResult UpdateCurved(Estimate from, Estimate next, Reading reading)
    {
        (Window window, HiddenSpread hidden) = (next.Shape.Window, next.Shape.Hidden);
        from.Cloud.CopyTo(next.Cloud);
        hidden.Involved.Add(model, reading.Function);
        bool revealed = hidden.Reveal(reading.Function.Forms, next.Cloud, tools.Noise, next.Draws);
        next.TakeMoments();
        bool straight = !next.Shape.HasUnevenNoise && Departure(next, reading) <= Straightness.LargestDeparture;
        if (straight && IsGaussian(next.Cloud, reading, Search.Suspicious))
        {
            // The cloud is Gaussian again. Drawing it anew also ends its weights and its copies.
            next.Shape.Error.Add(1 / next.Shape.Worth(next.Cloud.Weights), next.Cloud.Covariance, next.Covariance);
            DrawFromKalman(next.Mean, next, innovations[reading]);
            return UpdateResult.Of(innovations[reading]);
        }

        UpdateResult result = OnEnsemble(reading).Compare(next.Cloud);
        if (result.Rejected)
        {
            return result;
        }

        // Starting again from the anchor also finds what earlier readings had left too light, or too thin, for the particles.
        bool doubtful = revealed || IsSurprising(result) || next.Shape.Inefficiency > LargestInefficiency;
        bool contradicts = reading.HasHeavyTails && IsSurprising(result);
        bool restart = window.IsGaussian && (!window.HasOrigins || contradicts || (window.Tape.Predictions == 0 && doubtful));
        if (revealed && !restart)
        {
            window.Close();
        }

        result = Correct(next, reading, result, restart);
        return result with { Exhausted = result.Exhausted || (contradicts && !restart && result.Applies && IsMuchWider(from, next)) };
    }

    // With heavy tails, either a reading or those before it may be the outliers. If the posterior is much wider than the prior,
    // it takes the latter seriously, and that case rests on the few particles that had not followed them.
    private bool IsMuchWider(Estimate prior, Estimate posterior)
    {
        for (int i = 0, entry = 0; i < tools.States; i++, entry += tools.States + 1)
        {
            if (posterior.Covariance[entry] > LargestWidening * prior.Covariance[entry])
            {
                return true;
            }
        }

        return false;
    }

    private UpdateResult Correct(Estimate next, Reading reading, UpdateResult compared, bool restart)
    {
        double logLikelihood = Tempering.Absorb(next, reading, restart ? WidthFor(compared, reading) : null);
        if (double.IsNegativeInfinity(logLikelihood))
        {
            RequireDefined(next, reading);
            return compared with { LogLikelihood = logLikelihood, Rejected = true, Corrected = true, Exhausted = true };
        }

        next.Shape.IsCurved = true;
        next.Shape.HasUnevenNoise = false;
        tools.Moments.Measure(next.Cloud);
        tools.Manifold.Gather(next.Cloud);
        next.TakeMoments();
        next.Shape.Error.Add(Tempering.AddedError, next.Cloud.Covariance, next.Covariance);
        bool exhausted = Tempering.AddedError >= 1 || Tempering.LeastWorth < LeastEffective;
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
        if (innovation.Reach(estimate.Covariance) > LargestReach)
        {
            innovation.CompareWithRoot(FineRoot.Measure(estimate.Cloud, estimate.Shape.Hidden.Root));
        }
        else
        {
            innovation.Compare(estimate.Covariance);
        }

        return reading.Function.Equations is { IsLinear: true, Angles: [], Quaternions: [] }
            ? 0
            : straightness.Departure(estimate.Cloud, estimate.Mean, innovation, innovation.Shift);
    }

    private bool TryFlow(Estimate from, Estimate next, Innovation innovation, double departure)
    {
        bool straight = departure <= Straightness.LargestDeparture;
        try
        {
            flow.Move(from, next, innovation);
            if (!straight && !FlowCheck.Passes(from, next, innovation))
            {
                return false;
            }
        }
        catch (ArithmeticException)
        {
            return false;
        }

        next.Shape.Reset(next.Mean, next.Covariance, next.Shape.UntestedBend + (straight ? departure : Straightness.LargestDeparture));
        return true;
    }

    private void DrawFromKalman(ReadOnlySpan<double> priorMean, Estimate next, Innovation innovation)
    {
        Vectors.Combine(next.Mean, 1, priorMean, 1, innovation.Shift);
        tools.Gaussian.Fill(next.Cloud, next.Mean, innovation.PosteriorRoot, next.Draws.Next());
        tools.Manifold.Gather(next.Cloud);
        next.Shape.Reset(next.Cloud.Mean, next.Cloud.Covariance, 0);
        next.TakeMoments();
    }

    private bool IsGaussian(Cloud cloud, Reading reading, Search test) =>
        !tools.Manifold.IsWide(cloud.Covariance) && Fit.IsGaussian(cloud, model.Quaternions, reading.Function.Forms, test);

    private EnsembleInnovation OnEnsemble(Reading reading) =>
        ensembleInnovations.TryGetValue(reading, out EnsembleInnovation? known) ? known : ensembleInnovations[reading] = new EnsembleInnovation(tools, reading);
}
