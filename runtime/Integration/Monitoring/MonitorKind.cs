using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>Why a value inside the dynamics is watched along each step.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum MonitorKind
{
    /// <summary>The dynamics switch where it turns negative.</summary>
    Margin,

    /// <summary>The argument of an exponential.</summary>
    Exponent,

    /// <summary>The argument of a function that turns near zero and is flat far from it, such as tanh.</summary>
    Saturating,

    /// <summary>An angle whose sine drives another monitor.</summary>
    Phase,

    /// <summary>A function is sharp where this value is small, as a reciprocal or a root is.</summary>
    Divisor,

    /// <summary>An angle whose sine drives only the rates. It counts as a phase while a surface hides those from error control.</summary>
    Wave,
}
