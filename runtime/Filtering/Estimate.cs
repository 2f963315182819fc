namespace DaruffGen;

/// <summary>All that a filter knows at one time. A call builds a new estimate beside the old, which makes it all or nothing.</summary>
internal sealed class Estimate(int states, int particles)
{
    public double Time { get; set; }

    public ulong Seed { get; set; }

    /// <summary>How many times noise has been drawn.</summary>
    public ulong Draws { get; set; }

    public double[] Mean { get; } = new double[states];

    public double[] Covariance { get; } = new double[states * states];

    /// <summary>Null for a filter without particles.</summary>
    public Ensemble? Particles { get; } = particles > 0 ? new Ensemble(states, particles) : null;

    /// <summary>Makes this the successor of another estimate, with its moments and particles still to be written.</summary>
    public Estimate After(Estimate earlier, double time)
    {
        (Time, Seed, Draws) = (time, earlier.Seed, earlier.Draws);
        return this;
    }
}
