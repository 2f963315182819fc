using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The uniforms of the dynamics during one integration on one thread, brought to whichever time is asked for.</summary>
internal sealed class TimedUniforms(Equations dynamics)
{
    private readonly double[] values = new double[dynamics.Uniforms];
    private double time;
    private double from;
    private double to;

    public Equations Dynamics => dynamics;

    /// <summary>Whether the model reads the time in code that the kernels of its pieces cannot see.</summary>
    public bool HidesTime { get; } = dynamics.DependsOnTime && dynamics.HiddenTime is not [];

    /// <summary>Whether the equations are a second translation of the dynamics, in which the time is a variable.</summary>
    public bool TracesTime { get; init; }

    /// <summary>The course whose leg bounds the times, once there is one.</summary>
    public Course? Course { get; set; }

    /// <summary>The uniforms for the pieces of a routine, from the translation that shows most of them.</summary>
    public static TimedUniforms OfRoutine(Equations dynamics) => new(dynamics.Timed ?? dynamics) { TracesTime = dynamics.Timed is not null };

    /// <summary>Takes the uniforms at the start of an interval.</summary>
    public void Begin(ReadOnlySpan<double> prepared, double start, double end)
    {
        if (TracesTime)
        {
            dynamics.Prepare(start, end - start, values);
        }
        else
        {
            prepared.CopyTo(values);
        }

        time = from = start;
        to = end;
        Course = null;
    }

    /// <summary>The nearest time at which the model may be called.</summary>
    public double Within(double wanted) => Course?.Within(wanted) ?? Math.Clamp(wanted, Math.Min(from, to), Math.Max(from, to));

    public Span<double> At(double wanted)
    {
        if (HidesTime && Within(wanted) != time)
        {
            time = Within(wanted);
            dynamics.Prepare(time, to - from, values);
        }

        return values;
    }

    /// <summary>Times around one, from which differences tell how hidden code changes.</summary>
    public (double Before, double After) Around(double middle)
    {
        double tick = LastDigit.Of(middle);
        double gap = Math.Max(1e-6 * Math.Abs(to - from), 256 * tick);
        return (Within(middle - gap), Within(middle + gap));
    }
}
