using System.Diagnostics;

namespace DaruffGen.Benchmarks;

/// <summary>A filter and the measurements that it follows.</summary>
internal sealed record Tracking(Func<IFilter> Start, Sensor Sensor, (double Time, double[] Reading)[] Log)
{
    /// <param name="filter">"da", "ode" (plain, one thread) or "par" (vectorised, all cores).</param>
    public static Tracking Attitude(string filter, FilterOptions options, int particles = AttitudeCase.PaperParticles, int threads = 1)
    {
        var model = new AttitudeModel();
        double[] prior = Covariance.FromSigmas(AttitudeCase.PriorSigmas(1));
        options = options with { Particles = particles, Threads = filter == "par" ? 0 : threads, Vectorize = filter != "ode" };
        return new(
            () => filter == "da" ? new DaruffFilter(model, AttitudeCase.Start, prior, options) : new OdeFlowFilter(model, AttitudeCase.Start, prior, options),
            AttitudeCase.SensorOf(model),
            [.. AttitudeCase.Simulate(new Noise(1, 0)).Select(sample => (sample.Time, sample.Measurement))]);
    }

    public IFilter Follow(int steps = int.MaxValue, List<double> milliseconds = null)
    {
        IFilter filter = Start();
        foreach ((double time, double[] reading) in Log.Take(steps))
        {
            long started = Stopwatch.GetTimestamp();
            filter.Step(time, Sensor, reading);
            milliseconds?.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        return filter;
    }

    /// <summary>The median step of a second's worth of runs, after half a second of warm-up.</summary>
    public double MedianMs(int steps = int.MaxValue)
    {
        List<double> times = [];
        Timing.Repeat(0.5, () => Follow(steps));
        Timing.Repeat(1, () => Follow(steps, times));
        return Statistics.Median(times);
    }
}
