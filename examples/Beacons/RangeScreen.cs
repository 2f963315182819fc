namespace DaruffGen.Examples;

/// <summary>Chooses the ranges that a filter is given.</summary>
internal sealed class RangeScreen
{
    // Radio errors belong in part to the place, so ever more ranges from one place do not tell ever more. Of each beacon's ranges
    // in a rest, the first so many count, and then one in so many.
    private const int FirstInRest = 30, SpacingInRest = 10;

    // Two ranges to one beacon agree if they differ by no more than this many σ, plus the travel between them with a margin for its scale.
    private const double Agreement = 4, TravelMargin = 1.3;

    private readonly Dictionary<Beacon, Heard> latest = [];

    /// <param name="row">Ranges come in order of time.</param>
    /// <param name="travel">How far the robot has driven, in m.</param>
    /// <param name="isSearching">
    /// Whether the estimate is too wide for its gate to know an outlier. A range then has to agree with the one before it.
    /// </param>
    public bool Admits(RangeRow row, double travel, bool isSearching)
    {
        Heard? before = latest.GetValueOrDefault(row.Beacon);
        var now = new Heard(row.Range, travel, Repeats: before?.Travel == travel ? before.Repeats + 1 : 0);
        latest[row.Beacon] = now;

        bool isNews = now.Repeats < FirstInRest || now.Repeats % SpacingInRest == 0;
        return isNews && (!isSearching || (before is not null && Agree(before, now)));
    }

    private static bool Agree(Heard before, Heard now) =>
        Math.Abs(now.Range - before.Range) <= (Agreement * WheeledRobot.RangeSigma) + (TravelMargin * (now.Travel - before.Travel));

    private sealed record Heard(double Range, double Travel, int Repeats);
}
