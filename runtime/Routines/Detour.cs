namespace DaruffGen;

/// <summary>How a run is steered out of the thin pieces that its point lies in. The default is not to steer it.</summary>
/// <param name="Side">The end of the <see cref="Ray"/> towards which exact hits are missed: 1 or −1.</param>
/// <param name="Slack">How many times larger than usual the terms of a residual may stay.</param>
internal readonly record struct Detour(int Side, double Slack)
{
    public bool IsTaken => Side != 0;
}

/// <summary>What a run has found of thin pieces.</summary>
/// <param name="Site">The first comparison that made one. Null if there is none, and empty if its line is not known.</param>
/// <param name="Tolerance">The largest bound that made one.</param>
/// <param name="HasHit">Whether an exact hit made one.</param>
/// <param name="HasStall">Whether a loop stopped short of settling, which a detour may do as well.</param>
/// <param name="IsExhausted">Whether a detour gave up waiting for a residual to settle.</param>
internal readonly record struct Thinness(string? Site, double Tolerance, bool HasHit, bool HasStall, bool IsExhausted);
