namespace DaruffGen;

/// <summary>How the value of an event passes zero as the time increases, also on a trajectory that is followed backwards.</summary>
public enum EventDirection
{
    /// <summary>Either way.</summary>
    Any,

    /// <summary>From negative to positive.</summary>
    Rising,

    /// <summary>From positive to negative.</summary>
    Falling,
}
