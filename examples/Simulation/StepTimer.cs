using System.Diagnostics;

namespace DaruffGen.Examples;

/// <summary>Times steps in bounded memory: the median of a long run is that of evenly spaced steps.</summary>
internal sealed class StepTimer
{
    private const int Capacity = 4096;

    private readonly List<double> samples = [];
    private long stride = 1;
    private long started;

    public long Steps { get; private set; }

    public double TotalMs { get; private set; }

    /// <summary>The first step, which includes the JIT's work.</summary>
    public double FirstMs => samples[0];

    public double MedianMs => Statistics.Median(samples);

    public void Start() => started = Stopwatch.GetTimestamp();

    public void Stop()
    {
        double milliseconds = (Stopwatch.GetTimestamp() - started) * 1e3 / Stopwatch.Frequency;
        TotalMs += milliseconds;
        if (Steps++ % stride == 0)
        {
            samples.Add(milliseconds);
        }

        if (samples.Count == Capacity)
        {
            for (int i = 0; i < Capacity / 2; i++)
            {
                samples[i] = samples[2 * i];
            }

            samples.RemoveRange(Capacity / 2, Capacity / 2);
            stride *= 2;
        }
    }
}
