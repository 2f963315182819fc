namespace DaruffGen;

/// <summary>Gives the new values of the states that a filter resets.</summary>
/// <param name="x">The whole state, as it was.</param>
/// <param name="noise">A draw of the noise, such as the error of the sighting from which a landmark is placed.</param>
/// <param name="values">Takes a value for each of those states, in their order.</param>
public delegate void StateRule(ReadOnlySpan<double> x, ReadOnlySpan<double> noise, Span<double> values);
