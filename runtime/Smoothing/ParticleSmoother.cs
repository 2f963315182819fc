namespace DaruffGen;

/// <summary>Smooths a particle filter: about one path wherever a <see cref="PathFit"/> holds, and by samples of the paths elsewhere.</summary>
internal sealed class ParticleSmoother : ISmoother
{
    private const int FewestSamples = 500;

    private readonly PastDynamics dynamics;
    private readonly PathFit fit;
    private readonly PathSampler sampler;
    private readonly BackwardStep backward;
    private readonly int count;

    public ParticleSmoother(PastDynamics dynamics, ulong seed, int particles)
    {
        this.dynamics = dynamics;
        fit = new PathFit(dynamics, new Readings(dynamics.Model));
        sampler = new PathSampler(dynamics, new EnsembleTools(dynamics.Model, threads: 1), new Draws(~seed));
        backward = new BackwardStep(dynamics.Model);
        count = Math.Clamp(particles, FewestSamples, Waypoint.MostParticles);
    }

    public void Run(Passage[] passages, Waypoint last)
    {
        Belief end = last.Moments;
        Ensemble? samples = last.Particles;

        // No fit is tried from this passage on, since one that covered them has failed.
        int doubted = passages.Length;
        for (int k = passages.Length - 1; k >= 0; k--)
        {
            Passage passage = passages[k];
            if (passage.Call.Reset is { } reset)
            {
                samples = samples is null ? null : sampler.Reset(passage, samples, end);
                passage.Smoothed = backward.Set(passage.Prior, reset, end).Smooth(end);
            }
            else if (k < doubted && fit.TrySmooth(passages.AsSpan(0, k + 1), end, out doubted))
            {
                k = doubted;
                samples = null;
            }
            else
            {
                samples = Sample(passage, samples ?? sampler.Draw(end, count), end);
                if (samples is null && !fit.TryRecover(passages.AsSpan(0, k + 1), end))
                {
                    throw new ArithmeticException(FormattableString.Invariant(
                        $"The path cannot be traced back from time {passage.To} to {passage.From}: the filter had no particles near it there."));
                }
            }

            end = passages[k].Smoothed;
        }
    }

    public Belief Within(Passage passage, double time, Belief end) => passage.Paths is null ? fit.Within(passage, time, end) : sampler.Within(passage, time, end);

    private Ensemble? Sample(Passage passage, Ensemble ends, Belief end)
    {
        dynamics.Choose(passage);
        passage.Prior = passage.Start.Moments;
        if (sampler.Step(passage, ends, end) is not { } starts)
        {
            return null;
        }

        Cloud cloud = sampler.Measure(starts);
        passage.Paths = (starts, ends);
        passage.Smoothed = Belief.Of(cloud.Mean, cloud.Covariance);
        return starts;
    }
}
