namespace DaruffGen;

/// <summary>What limits the steps of <see cref="RungeKutta78"/>.</summary>
public sealed record StepLimits
{
    /// <summary>The error that a step may make, as a share of each value.</summary>
    public double Relative { get; init => field = Require.Positive(value, "relative"); } = 1e-12;

    /// <summary>The error that it may make besides.</summary>
    public double Absolute
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(Require.Finite(value, "absolute"), "absolute");
            field = value;
        }
    } = 1e-12;

    /// <summary>The longest step, or null for any. A feature that lasts half as long is always seen.</summary>
    public double? MaxStep { get; init => field = value is { } step ? Require.Positive(step, nameof(MaxStep)) : null; }

    /// <summary>
    /// Times at which the rates may jump, in any order. A step ends at each, and the rates are taken just beside it, so it does not
    /// matter to which side a comparison gives the time itself.
    /// </summary>
    public IReadOnlyList<double> Stops
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Stops));
            field = [.. value.Select(time => Require.Finite(time, nameof(Stops)))];
        }
    } = [];

    internal Timetable Between(double from, double to)
    {
        var timetable = new Timetable();
        timetable.Clear(from, to);
        timetable.LimitStep(MaxStep ?? double.PositiveInfinity);
        foreach (double time in Stops.Distinct().Where(time => time >= Math.Min(from, to) && time <= Math.Max(from, to)))
        {
            double earlier = Math.Max(Math.Min(from, to), Math.BitDecrement(time));
            double later = Math.Min(Math.Max(from, to), Math.BitIncrement(time));
            timetable.Add(to < from ? new Stop(time, later, earlier) : new Stop(time, earlier, later));
        }

        timetable.Sort();
        return timetable;
    }
}
