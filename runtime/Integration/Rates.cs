namespace DaruffGen;

/// <summary>The right-hand side of differential equations, on doubles or on a differential algebra.</summary>
/// <param name="time">The independent variable.</param>
/// <param name="state">The state at that time.</param>
/// <param name="rate">Receives the derivative of the state. It starts as zero.</param>
public delegate void Rates<T>(double time, ReadOnlySpan<T> state, Span<T> rate);
