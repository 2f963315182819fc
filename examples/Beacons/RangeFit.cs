namespace DaruffGen.Examples;

/// <summary>How well the ranges have fitted a filter's predictions.</summary>
internal sealed class RangeFit
{
    // The robot is lost once half of so many ranges in a row were rejected.
    private const int Recent = 20;

    private readonly Queue<bool> recent = new();
    private double nisSum;

    public int Accepted { get; private set; }

    public int Rejected { get; private set; }

    /// <summary>Of the accepted ranges; 1 is right.</summary>
    public double MeanNis => nisSum / Accepted;

    /// <summary>The number of updates that the particles could not represent.</summary>
    public int Exhausted { get; private set; }

    /// <summary>Counts a range, and returns whether it shows the robot to be lost.</summary>
    public bool Add(in UpdateResult result)
    {
        Accepted += result.Rejected ? 0 : 1;
        Rejected += result.Rejected ? 1 : 0;
        Exhausted += result.Exhausted ? 1 : 0;
        nisSum += result.Rejected ? 0 : result.Nis;

        recent.Enqueue(result.Rejected);
        if (recent.Count > Recent)
        {
            recent.Dequeue();
        }

        bool isLost = 2 * recent.Count(wasRejected => wasRejected) >= Recent;
        if (isLost)
        {
            recent.Clear();
        }

        return isLost;
    }
}
