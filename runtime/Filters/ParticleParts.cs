namespace DaruffGen;

/// <summary>Assembles a particle filter, which moves its particles by maps or by integrating each, and draws its first ensemble.</summary>
internal sealed class ParticleParts : IFilterParts
{
    // Keeps an ensemble within one array.
    private const long MaxValues = 1_000_000_000;

    private readonly EnsembleTools tools;
    private readonly MapMover? maps;
    private readonly bool corrects;
    private readonly Cloud shown;

    public ParticleParts(Prior prior, ReadOnlySpan<double> particles, bool byMaps)
    {
        FilterOptions options = prior.Options;
        int count = CountOf(prior.Model.States, options, particles);
        int dimensions = prior.Model.ProcessNoise is null ? prior.Rank : prior.Model.States;
        bool spans = count > dimensions;
        corrects = options.Correction == Correction.Automatic && spans;
        tools = new EnsembleTools(prior.Model, options.Threads);
        shown = new Cloud(tools.States);

        var motions = new Motions(prior.Model, options);
        var direct = new DirectMover(tools);
        maps = byMaps ? new MapMover(tools, motions, direct, count, options.GuardTolerance) : null;
        IMover mover = maps ?? (IMover)direct;
        var prediction = new ParticlePrediction(tools, options, motions, mover, direct.Transport) { Corrects = corrects };
        var flow = new FlowUpdate(tools, motions, mover);
        IUpdate update = corrects ? new CorrectedUpdate(tools, options, flow) : flow;
        var tooFew = new TooFewParticles(flow, dimensions, areGiven: !particles.IsEmpty);
        bool combines = byMaps && !corrects
            && options is { CombineMaps: true, GuardTolerance: null } && prior.Model is { ProcessNoise: null, Dynamics: not null };
        Pipeline = new Pipeline(prior.Model, count, prediction, spans ? update : tooFew)
        {
            Combined = combines ? new CombinedStep(tools, motions, flow, spans ? null : tooFew) : null,
        };

        Start(prior, particles, Pipeline.Current);
        Begin();
        End();
    }

    public Pipeline Pipeline { get; }

    public bool FitsFirstFormat => !corrects;

    /// <summary>What the guard found in the last call that succeeded.</summary>
    public GuardReport Guard { get; private set; }

    public void Begin() => maps?.ClearReport();

    public void End() => Guard = maps?.Report ?? default;

    public void Adopt(Estimate estimate)
    {
        if (!corrects && estimate.Shape.IsCurved)
        {
            Show(estimate).CopyTo(estimate.Cloud);
            estimate.Shape.Hidden.Clear();
            estimate.TakeMoments();
        }

        if (!corrects)
        {
            estimate.Shape.Reset(estimate.Mean, estimate.Covariance, 0);
        }
    }

    /// <summary>An estimate as equally weighted particles that show all its spread. The cloud must not be changed.</summary>
    public Cloud Show(Estimate estimate)
    {
        (Cloud cloud, HiddenSpread hidden) = (estimate.Cloud, estimate.Shape.Hidden);
        if (cloud.Weights.AreEqual && hidden.Rank == 0)
        {
            return cloud;
        }

        cloud.ResampleTo(shown);
        tools.Moments.Measure(shown);

        // Looking must not change the filter, so the draw is not counted.
        tools.Noise.Add(shown, hidden.Root, hidden.Rank, ~Normals.Key(estimate.Draws.Seed, estimate.Draws.Count));
        return shown;
    }

    public Mode[] Modes()
    {
        var copy = new Cloud(tools.States);
        Show(Pipeline.Current).CopyTo(copy);
        Mode[] modes = new ModeFinder(tools).Find(copy);
        return modes.Length > 1 ? modes : [new Mode(1, [.. Pipeline.Current.Mean], [.. Pipeline.Current.Covariance])];
    }

    private static int CountOf(int states, FilterOptions options, ReadOnlySpan<double> particles)
    {
        int count = particles.IsEmpty ? options.Particles : particles.Length / states;
        if (!particles.IsEmpty && (count < 2 || count > FilterOptions.MaxParticles || particles.Length % states != 0))
        {
            throw new ArgumentException(
                $"'{nameof(particles)}' has {particles.Length} values, but must hold from 2 to {FilterOptions.MaxParticles} particles of {states} states.", nameof(particles));
        }

        Vectors.RequireFinite(particles, particles.Length, nameof(particles));
        return (long)count * states <= MaxValues ? count : throw new ArgumentException($"{count} particles of {states} states are more than {MaxValues} values.");
    }

    private void Start(Prior prior, ReadOnlySpan<double> particles, Estimate first)
    {
        Cloud cloud = first.Cloud;
        prior.Start(first);
        if (particles.IsEmpty)
        {
            tools.Gaussian.Fill(cloud, prior.Mean, prior.Root, Normals.Key(first.Draws.Seed, 0));
        }

        for (int p = 0; p < particles.Length / tools.States; p++)
        {
            cloud.Particles.Set(p, particles[(p * tools.States)..]);
        }

        prior.Mean.CopyTo(cloud.Mean);
        prior.Covariance.CopyTo(cloud.Covariance);
        if (corrects && !particles.IsEmpty)
        {
            // The caller's particles need not be Gaussian, and it is they that the correction goes on from.
            tools.Moments.Measure(cloud);
        }

        tools.Manifold.Gather(cloud);
        first.TakeMoments();
        first.Shape.Reset(first.Mean, first.Covariance, corrects && !particles.IsEmpty ? 1 : 0);
        if (corrects && particles.IsEmpty && tools.Manifold.IsWide(prior.Covariance))
        {
            first.Shape.Window.OpenAt(prior.Mean, prior.Covariance, Anchor.Prior);
            first.Shape.AddBend(1);
        }
    }
}
