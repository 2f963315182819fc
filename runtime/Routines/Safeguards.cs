namespace DaruffGen;

/// <summary>
/// Decides the ties in the further turns of a loop. Its iterate has stopped moving there, so rounding would decide a safeguard such
/// as "the Newton step stays inside the bracket". The ties are first left alone, then all made true, and then all made false.
/// </summary>
internal sealed class Safeguards : ITieBreaker
{
    private const int Ways = 3;

    private readonly Dictionary<string, int> ways = [];
    private string? tied;

    public void Clear() => ways.Clear();

    public void Restart() => tied = null;

    /// <summary>Notes a tie in a loop, and returns what decides it, or null.</summary>
    public ITieBreaker? Meet(string loop)
    {
        tied = loop;
        return AreForced(loop) ? this : null;
    }

    public bool AreForced(string loop) => ways.GetValueOrDefault(loop) is > 0 and < Ways;

    /// <summary>Picks the next way for the loop that last met a tie. False if none did, or all ways have been tried.</summary>
    public bool TryAnotherWay() => tied is not null && (ways[tied] = ways.GetValueOrDefault(tied) + 1) < Ways;

    public bool Decide(bool own, bool ifGreater, bool ifLess) => ifGreater == ifLess ? own : ways[tied!] == 1;
}
