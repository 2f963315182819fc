namespace DaruffGen;

/// <summary>Reads the whole state along a step of one particle. A point is the state and then the time.</summary>
/// <param name="motion">Tells which states the system integrates.</param>
/// <param name="stride">The distance between them in the system's point.</param>
internal sealed class StepView(Motion motion, int stride)
{
    private readonly int[] moving = [.. Enumerable.Range(0, motion.Coordinates).Select(motion.Equations.StateOf)];
    private readonly double[] point = new double[motion.States + 1];
    private readonly double[] coordinates = new double[motion.Coordinates];
    private IStepper? stepper;
    private double step;

    public double Length => Math.Abs(step);

    /// <summary>It is set before the first step.</summary>
    public Course Course { get; set; } = null!;

    /// <summary>Takes the start of a trajectory, whose other states stay as they are, and returns it as a point.</summary>
    public ReadOnlySpan<double> Begin(ReadOnlySpan<double> state, double time)
    {
        state.CopyTo(point);
        point[^1] = time;
        return point;
    }

    /// <summary>Turns to the step that a stepper has just tried.</summary>
    public void Show(IStepper stepper, double step)
    {
        this.stepper = stepper;
        this.step = step;
    }

    public double TimeAt(double fraction) => Course.TimeAt(fraction * step);

    public double FractionAt(double time) => (Math.Abs(time - Course.From) - Course.Done) / Length;

    /// <summary>The point at a fraction of the step. It holds until the next call.</summary>
    public ReadOnlySpan<double> At(double fraction)
    {
        bool isEnd = fraction is 0 or 1;
        if (!isEnd)
        {
            stepper!.Interpolate(fraction, stride, coordinates);
        }

        ReadOnlySpan<double> whole = fraction == 0 ? Course.Start : Course.System.Point;
        for (int i = 0; i < moving.Length; i++)
        {
            point[moving[i]] = isEnd ? whole[i * stride] : coordinates[i];
        }

        point[^1] = TimeAt(fraction);
        return point;
    }

    /// <summary>The most steps like this one that a moving state would take to change by its own size, but at most 1.</summary>
    public double Sluggishness()
    {
        double most = 0;
        for (int i = 0; i < moving.Length; i++)
        {
            double start = Course.Start[i * stride], change = Course.System.Point[i * stride] - start;
            most = change == 0 ? most : Math.Max(most, Math.Abs(start / change));
        }

        return Math.Min(most, 1);
    }
}
