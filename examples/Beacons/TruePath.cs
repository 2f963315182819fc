namespace DaruffGen.Examples;

internal readonly record struct TruePlace(double Time, double X, double Y);

/// <summary>Where the robot really was. It is kept apart from the <see cref="RobotLog"/>, and serves only to score and to draw.</summary>
/// <param name="places">In order of time.</param>
internal sealed class TruePath(IReadOnlyList<TruePlace> places)
{
    // In s. Across a longer gap, a straight line is no truth.
    private const double LongestGap = 1.5;

    private readonly double[] times = [.. places.Select(place => place.Time)];

    public IReadOnlyList<TruePlace> Places => places;

    /// <summary>The place at any time, or null where it is not known.</summary>
    public TruePlace? At(double time)
    {
        int found = Array.BinarySearch(times, time);
        if (found >= 0)
        {
            return places[found];
        }

        int next = ~found;
        if (next == 0 || next == times.Length || times[next] - times[next - 1] > LongestGap)
        {
            return null;
        }

        (TruePlace before, TruePlace after) = (places[next - 1], places[next]);
        double share = (time - before.Time) / (after.Time - before.Time);
        return new TruePlace(time, double.Lerp(before.X, after.X, share), double.Lerp(before.Y, after.Y, share));
    }
}
