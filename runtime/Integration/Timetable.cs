namespace DaruffGen;

/// <summary>A time at which a step must end, since the rates may jump there.</summary>
/// <param name="Time">Where one step ends and the next begins.</param>
/// <param name="Before">The last time at which the earlier rates hold.</param>
/// <param name="After">The first time at which the later rates hold.</param>
internal readonly record struct Stop(double Time, double Before, double After)
{
    /// <summary>On which side of the time the rates jump. It orders the stops of one time.</summary>
    public double Lean => Before - Time + (After - Time);

    /// <summary>A stop at which the rates do not jump.</summary>
    public static Stop Smooth(double time) => new(time, time, time);
}

/// <summary>What is known of an interval before it is integrated: its stops, and the longest step.</summary>
internal sealed class Timetable
{
    private readonly List<Stop> stops = [];
    private bool backwards;

    public double LongestStep { get; private set; } = double.PositiveInfinity;

    public int Count => stops.Count;

    /// <summary>The stops in the order in which they are met, once <see cref="Sort"/> has been called.</summary>
    public Stop this[int index] => stops[backwards ? stops.Count - 1 - index : index];

    public void Clear(double from, double to)
    {
        stops.Clear();
        LongestStep = double.PositiveInfinity;
        backwards = to < from;
    }

    public void Add(Stop stop) => stops.Add(stop);

    public void KeepFirst(int count) => stops.RemoveRange(count, stops.Count - count);

    public void LimitStep(double step) => LongestStep = Math.Min(LongestStep, step);

    public void Sort() => stops.Sort(static (a, b) => (a.Time, a.Lean).CompareTo((b.Time, b.Lean)));
}
