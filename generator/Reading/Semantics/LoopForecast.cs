namespace DaruffGen.Generator.Reading;

/// <summary>Foresees from the turns of a loop so far what its other turns will add to a count, such as that of the nodes.</summary>
internal sealed class LoopForecast
{
    // The first turn is often special, and two more give a trend.
    private const int MinTurns = 4;

    private readonly List<int> counts = [];

    /// <summary>How much the turns so far have added.</summary>
    public int Spent => counts[^1] - counts[0];

    /// <summary>Notes the count at the start of a turn.</summary>
    public void Note(int count) => counts.Add(count);

    /// <summary>The count after so many more turns, if they get cheaper as fast as the last ones did, as in a triangle.</summary>
    public double After(double turns)
    {
        if (counts.Count <= MinTurns)
        {
            return counts[^1];
        }

        double last = counts[^1] - counts[^2];
        double fall = Math.Max(0, counts[^2] - counts[^3] - last);
        turns = fall > 0 ? Math.Min(turns, Math.Floor(last / fall)) : turns;
        return counts[^1] + turns * (last - fall * (turns + 1) / 2);
    }
}
