namespace DaruffGen;

/// <summary>Assembles a particle filter, which moves its particles by maps or by integrating each, and draws its first ensemble.</summary>
internal sealed class ParticleParts : IFilterParts
{
    // Keeps an ensemble within one array.
    private const long MaxValues = 1_000_000_000;

    private readonly EnsembleTools tools;
    private readonly MapMover? maps;
    private readonly bool corrects;
    private readonly bool areGiven;
    private readonly Cloud shown;

    public ParticleParts(Prior prior, ReadOnlySpan<double> particles, bool byMaps)
        : this(prior, CountOf(prior.Model.States, prior.Options, particles), areGiven: !particles.IsEmpty, byMaps)
    {
        prior.Start(Pipeline.Current);
        Start(prior, particles, Pipeline.Current, Normals.Key(prior.Options.Seed, 0));
        Begin();
        End();
    }

    private ParticleParts(Prior prior, int count, bool areGiven, bool byMaps)
    {
        this.areGiven = areGiven;
        Prior = prior;
        FilterOptions options = prior.Options;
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
        var tooFew = new TooFewParticles(flow, dimensions, areGiven);
        bool combines = byMaps && !corrects
            && options is { CombineMaps: true, GuardTolerance: null } && prior.Model is { ProcessNoise: null, Dynamics: not null };
        Pipeline = new Pipeline(prior.Model, count, prediction, spans ? update : tooFew)
        {
            Combined = combines ? new CombinedStep(tools, motions, flow, spans ? null : tooFew) : null,
        };
    }

    public Prior Prior { get; }

    public Pipeline Pipeline { get; }

    public bool HasDetails => corrects;

    /// <summary>What the guard found in the last call that succeeded.</summary>
    public GuardReport Guard { get; private set; }

    public void Begin() => maps?.ClearReport();

    public void End() => Guard = maps?.Report ?? default;

    /// <summary>The same parts once more, without an estimate.</summary>
    public ParticleParts Twin(Prior prior) => new(prior, Pipeline.Current.Cloud.Count, areGiven, byMaps: maps is not null) { Guard = Guard };

    public void Start(Prior prior, Estimate estimate)
    {
        RequireSpan(prior.Rank, estimate);
        Start(prior, [], estimate, estimate.Draws.Next());
        estimate.Shape.Error.Clear();
    }

    public void Replace(Estimate from, Estimate next, Replacement replacement, LinearStep step)
    {
        Shape shape = next.Shape;
        RequireSpan(Roots.Add(step.Carried, step.Added, tools.States, new double[step.Added.Length]), from);
        from.Cloud.CopyTo(next.Cloud);
        shape.Hidden.Reveal(Covariance.FromSigmas([.. Enumerable.Repeat(1.0, tools.States)]), next.Cloud, tools.Noise, next.Draws);
        replacement.Apply(next.Cloud, tools.Passes, next.Draws.Next());
        tools.Moments.Measure(next.Cloud);
        bool wraps = tools.Manifold.IsWide(next.Cloud.Covariance);
        tools.Manifold.Gather(next.Cloud);
        next.TakeMoments();
        if (shape.IsCurved)
        {
            shape.Hidden.Involved.AddAll();
            shape.Window.Close();
        }
        else
        {
            double bend = shape.MayBeCurved || wraps || replacement.Bend > Shape.LargestBend ? 1 : shape.UntestedBend + replacement.Bend;
            shape.Reset(next.Mean, next.Covariance, corrects ? bend : 0);
        }
    }

    public Waypoint Waypoint(Estimate estimate, bool withParticles)
    {
        Shape shape = estimate.Shape;
        bool mayBeCurved = corrects ? shape.MayBeCurved : areGiven;
        Cloud? sample = mayBeCurved && withParticles ? new Cloud(tools.States) : null;
        if (sample is not null)
        {
            Cloud whole = Show(estimate);
            sample.Sample(whole.Particles, whole.Weights, DaruffGen.Waypoint.MostParticles);
        }

        // A prior whose angles are wide enough to wrap is still the Gaussian that was given.
        bool isPrior = shape is { IsCurved: false, Window: { Anchor: Anchor.Prior, Tape.Length: 0 } };
        return new Waypoint(estimate.Time, Belief.Of(estimate), mayBeCurved && !isPrior, sample?.Particles);
    }

    public ISmoother Smoother(PastDynamics dynamics) => new ParticleSmoother(dynamics, Pipeline.Current.Draws.Seed, Pipeline.Current.Cloud.Count);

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

    private static void RequireSpan(int dimensions, Estimate estimate)
    {
        if (estimate.Cloud.Count <= dimensions)
        {
            throw new ArgumentException($"{estimate.Cloud.Count} particles cannot span {dimensions} uncertain states.");
        }
    }

    private void Start(Prior prior, ReadOnlySpan<double> particles, Estimate first, ulong key)
    {
        Cloud cloud = first.Cloud;
        first.Shape.Hidden.Clear();
        if (particles.IsEmpty)
        {
            tools.Gaussian.Fill(cloud, prior.Mean, prior.Root, key);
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
