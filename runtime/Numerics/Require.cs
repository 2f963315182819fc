using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Checks on single numbers, which return what they checked.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw new ArgumentException(FormattableString.Invariant($"'{name}' must be finite, but is {value}."), name);

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) > 0 ? value : throw new ArgumentException(FormattableString.Invariant($"'{name}' must be positive, but is {value}."), name);

    public static int InRange(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"'{name}' must be from {least} to {most}, but is {value}."));
}
