using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Where an adaptive integration stands. Progress is counted from its start, so a late epoch does not limit how short a step can be.
/// The rates are never asked for outside the leg between two stops.
/// </summary>
internal sealed class Course(OdeSystem system)
{
    // The clock is coarse if one tick is more than this share of the interval.
    private const double CoarseTick = 1e-14;

    // Beside a narrow feature even a fine clock is coarse: if one tick is more than this share of a step that was refused.
    private const double CoarseTickOfStep = 1e-10;

    // A step of this many times the resolution is as good as an instant.
    private const double Sliver = 1000;

    // The most that an instant may be wrong, as a share of a value's size. A jump in the rates stays below that, and a pole does not.
    private const double SliverError = 1e-9;

    private readonly AlignedBuffer start = new(system.Point.Length);
    private readonly RateNoise noise = new(system);
    private readonly Grain? grain = system.IsRelative ? new(system.Point.Length) : null;

    // The largest size of each value at the start, and wherever a step was refused.
    private readonly double[] sizes = new double[system.Point.Length];
    private double[]? neighbour;
    private double earliest;
    private double latest;
    private double legEnd;
    private bool hasCoarseClock;
    private bool betweenTicks;

    public OdeSystem System => system;

    /// <summary>The point at the start of the step.</summary>
    public Span<double> Start => start.Span;

    public double From { get; private set; }

    public double To { get; private set; }

    /// <summary>1, or −1 if time runs backwards.</summary>
    public double Direction { get; private set; }

    /// <summary>The length of the whole integration.</summary>
    public double Interval { get; private set; }

    /// <summary>How much of it lies before the step.</summary>
    public double Done { get; private set; }

    /// <summary>How far it is to the next stop, or to the end.</summary>
    public double Left => legEnd - Done;

    /// <summary>The shortest step that still makes progress.</summary>
    public double Resolution => 1e-15 * Math.Max(Done, 1e-13 * Interval);

    /// <summary>Whether the noise of the rates has been measured on this leg.</summary>
    public bool IsNoisy => noise.IsKnown;

    /// <summary>The time at the start of the step.</summary>
    public double Time => TimeAt(0);

    public void Begin(double from, double to)
    {
        From = from;
        To = to;
        Direction = to < from ? -1 : 1;
        Interval = Math.Abs(to - from);
        Done = 0;
        Array.Clear(sizes);
        NoteSizes(system.Point);
        grain?.Restart();
        hasCoarseClock = system.ReadsTime && Math.Max(LastDigit.Of(from), LastDigit.Of(to)) > CoarseTick * Interval;
    }

    /// <summary>Begins the leg from one stop to the next.</summary>
    public void Enter(Stop last, Stop next)
    {
        legEnd = Math.Min(Interval, Math.Abs(next.Time - From));
        earliest = Math.Min(last.After, next.Before);
        latest = Math.Max(last.After, next.Before);
        betweenTicks = hasCoarseClock;
        noise.Forget();
    }

    public void Advance(double length)
    {
        Done = length >= Left ? legEnd : Done + length;
        noise.Age();
        grain?.Keep();
    }

    /// <summary>Is told the length of a step whose error was too large.</summary>
    public void Refused(double length, bool isStubborn)
    {
        betweenTicks |= system.ReadsTime && LastDigit.Of(Time) > CoarseTickOfStep * length;
        if (length > Sliver * Resolution)
        {
            NoteSizes(Start);
        }

        if (isStubborn)
        {
            grain?.Persists();
        }
    }

    /// <summary>Whether the errors that were taken for rounding have turned out to be as small as that, where the course has ended.</summary>
    public bool IsSound()
    {
        if (grain is not null)
        {
            NoteSizes(system.Point);
        }

        return grain?.WasHarmless(sizes) ?? true;
    }

    /// <summary>The time that lies an offset after the start of the step, kept within the leg.</summary>
    public double TimeAt(double offset) => Within(From + ((Direction * Done) + offset));

    /// <summary>The nearest time of the leg.</summary>
    public double Within(double time) => double.MinNative(latest, double.MaxNative(earliest, time));

    /// <summary>Writes the system's rate at its point, an offset after the start of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(double offset)
    {
        if (betweenTicks)
        {
            EvaluateBetweenTicks(offset);
        }
        else
        {
            system.Evaluate(TimeAt(offset));
        }
    }

    /// <summary>The error of a step that has ended in the system's point, as a share of what is allowed. The estimate is overwritten.</summary>
    public double Judge(Span<double> error, double step) => Judge(error, step, noise);

    /// <summary>The same for a method that keeps its own measure of the rounding, because its steps damp it.</summary>
    public double Judge(Span<double> error, double step, RateNoise rounding)
    {
        rounding.Discount(error, Math.Abs(step));
        grain?.Discount(error, Math.Abs(step), sizes);
        double slivers = Sliver * Resolution / Math.Abs(step);
        for (int i = 0; slivers > 1 && i < error.Length; i++)
        {
            // A value that starts from exactly zero has no size, so no other rule lets it cross an unknown jump in its rate.
            double excuse = 0.1 * slivers * Math.Abs(system.Point[i] - Start[i]);
            error[i] = Math.Max(0, Math.Abs(error[i]) - (sizes[i] > 0 ? Math.Min(excuse, SliverError * sizes[i]) : excuse));
        }

        return system.Error(Start, error, Interval / Math.Abs(step));
    }

    /// <summary>Finds how much of the rates at the start is rounding, which no shorter step removes. It overwrites point and rate.</summary>
    public void MeasureNoise()
    {
        MeasureNoise(noise, 0);
        if (system.Lookout is { HasSwitches: true })
        {
            noise.Carry(this);
        }
    }

    /// <summary>The same for a method's own measure, which holds for one length of step.</summary>
    public void MeasureNoise(RateNoise rounding, double step) => rounding.Measure(this, clock: system.ReadsTime, seed: Done + step);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteSizes(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = double.MaxNative(sizes[i], Math.Abs(point[i]));
        }
    }

    // At a Unix time stamp the clock moves in ticks of 0.2 µs. A stage between two of them takes a blend of both rates.
    private void EvaluateBetweenTicks(double offset)
    {
        double time = TimeAt(offset);
        double remainder = (Direction * Done) - (time - From) + offset;
        double other = Within(remainder > 0 ? Math.BitIncrement(time) : Math.BitDecrement(time));
        if (remainder == 0 || other == time)
        {
            system.Evaluate(time);
            return;
        }

        neighbour ??= new double[system.Rate.Length];
        system.Evaluate(other);
        system.Rate.CopyTo(neighbour);
        system.Evaluate(time);
        Vectors.AddScaled(neighbour, -1, system.Rate);
        Vectors.AddScaled(system.Rate, remainder / (other - time), neighbour);
    }
}
