using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Moves states along paths of the process, in the steps of a particle filter's prediction. A filter gives its noise exact moments,
/// whereas here each state draws its own, so that one state alone is a true sample.
/// </summary>
internal sealed class NoisyMotion
{
    private readonly EnsembleTools tools;
    private readonly ModelDescription model;
    private readonly Motions motions;
    private readonly DirectMover mover;
    private readonly NoiseStep? noise;
    private readonly LinearizedDynamics carrier;
    private readonly Estimate current;
    private readonly Estimate next;

    // A root of the noise so far in this call: the spread against which a few states, which show none, have their steps judged.
    private readonly double[] gathered;

    public NoisyMotion(EnsembleTools tools, FilterOptions options)
    {
        this.tools = tools;
        model = tools.Model;
        motions = new Motions(model, options);
        mover = new DirectMover(tools);
        noise = model.ProcessNoise is null ? null : new NoiseStep(tools, options) { AtParticles = { TreatsEachAlone = true } };
        carrier = new LinearizedDynamics(model, options) { OnlyForNoise = true };
        current = new Estimate(model.States, particles: 1) { Shape = { IsCurved = true } };
        next = new Estimate(model.States, particles: 1);
        gathered = new double[model.States * model.States];
    }

    private Cloud Cloud => current.Cloud;

    /// <summary>The states and the draws change only if all goes well.</summary>
    public void Move(double from, double to, Span<double> states, Draws draws)
    {
        Batch.Load(states, model.States, Cloud);
        tools.Moments.Measure(Cloud);
        next.Draws.Seed = draws.Seed;
        next.Draws.Count = draws.Count;
        Array.Clear(gathered);
        for (current.Time = from; current.Time < to; current.Time = next.Time)
        {
            Plan(from, to);
            Step();
        }

        draws.Count = next.Draws.Count;
        for (int item = 0; item < Cloud.Count; item++)
        {
            Span<double> state = states.Slice(item * model.States, model.States);
            Cloud.Particles.Get(item, state);
            Manifold.Normalize(model, state);
        }
    }

    private void Plan(double from, double to)
    {
        tools.Manifold.Gather(Cloud);
        Cloud.Mean.CopyTo(current.Mean);
        Cloud.Covariance.CopyTo(current.Covariance);
        Roots.AddSquare(current.Covariance, gathered, model.States);
        next.Time = to;
        next.Time = noise?.Plan(current, next, from) ?? to;
        if (next.Time < to)
        {
            carrier.Propagate(current.Mean, gathered, current.Time, next.Time);
            Roots.Add(carrier.Factor, noise!.Root, model.States, gathered);
        }
    }

    private void Step()
    {
        double step = next.Time - current.Time;
        bool inHalves = noise is { Varies: true } && !model.Discrete;
        if (inHalves)
        {
            noise!.AtParticles.Add(Cloud, Cloud.Particles, current.Time, step, step / 2, next.Draws.Next());
        }

        Cloud moved = Drifted();
        if (inHalves)
        {
            noise!.AtParticles.Add(moved, moved.Particles, next.Time, step, step / 2, next.Draws.Next());
        }
        else if (noise is { Varies: true })
        {
            noise.AtParticles.Add(moved, Cloud.Particles, current.Time, step, share: 1, next.Draws.Next());
        }
        else if (noise is not null)
        {
            tools.RawNoise.Add(moved.Particles, noise.Root, noise.Rank, next.Draws.Next());
            tools.Moments.Measure(moved);
        }

        moved.CopyTo(Cloud);
    }

    private Cloud Drifted()
    {
        Cloud.CopyTo(next.Cloud);
        if (motions.Propagation(Cloud.Mean, current.Covariance, current.Time, next.Time) is { } motion)
        {
            noise?.Covariance.CopyTo(motion.Lacking, 0);
            mover.Move(motion, Cloud.Particles, next.Cloud);
        }

        return next.Cloud;
    }
}
