using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Smooth values along a stretch of a trajectory.</summary>
internal interface IMonitors
{
    /// <summary>The kind of each value. The margins come first.</summary>
    ReadOnlySpan<MonitorKind> Kinds { get; }

    /// <summary>Whether a crossing may be placed where its margin is exactly zero, rather than just past that.</summary>
    bool MayStopAtZero => false;

    /// <summary>Writes all values at a fraction of the stretch.</summary>
    void Sample(double fraction, Span<double> values);
}

internal enum Found
{
    Nothing,

    /// <summary>The stretch is too long to be sure of what is in it, and should end at the fraction.</summary>
    Feature,

    /// <summary>A margin is just below zero at the fraction, for the first time.</summary>
    Crossing,

    /// <summary>A margin all but touches zero at the fraction.</summary>
    Graze,
}

/// <summary>The first thing of note along a stretch.</summary>
internal readonly record struct Finding(Found What, double Fraction, int Monitor)
{
    public static Finding Nothing => new(Found.Nothing, 1, -1);

    public Finding OrEarlier(Finding other) => other.What != Found.Nothing && (What == Found.Nothing || other.Fraction < Fraction) ? other : this;
}
