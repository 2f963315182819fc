namespace DaruffGen;

/// <summary>
/// Gives each deviation a clock of its own, which gains on the centre's at a steady rate. A map to a time that is a polynomial is then
/// integrated like any other, so a stiff mode is damped and a drift along the trajectory never builds up.
/// </summary>
/// <param name="Gain">How much faster each clock runs, as a polynomial without a constant part.</param>
/// <param name="Dynamics">The rates of the whole state at a time that is a polynomial. Null if they do not read the time.</param>
internal sealed record Stretch(double[] Gain, Delay.IField? Dynamics);
