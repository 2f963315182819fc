using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>An error that no other point or smaller step would avoid, so that it ends the call rather than losing a particle.</summary>
internal sealed class ModelLimitException(string message) : ArithmeticException(message);

/// <summary>
/// The operations of a run that had no expansion. Their values may still decide a branch, as Abs(0) does in the test of a loop,
/// so one becomes an error only if it reaches an output.
/// </summary>
internal sealed class Failures
{
    /// <summary>The key under which an exception holds the place that threw it.</summary>
    public const string SiteKey = "DaruffGen.Site";

    private readonly List<(string Name, string Site, double Point)> failures = [];

    public static string Describe(Exception exception, string method)
    {
        string place = exception.Data[SiteKey] is string site ? $"at {site}" : $"in {method}";
        return $"the model throws {exception.GetType().Name} ({exception.Message}) {place}";
    }

    public void Clear() => failures.Clear();

    /// <summary>Fills the higher terms of a result with a NaN that names the operation, or the earlier one that spoilt its operand.</summary>
    public void Spoil(Span<double> result, ReadOnlySpan<double> operand, string name, string site)
    {
        int number = Fault.Find(operand);
        result[1..].Fill(Fault.Value(number >= 0 ? number : Number(name, site, operand[0])));
    }

    /// <summary>Why an output is not finite, or null if no operation failed.</summary>
    public string? Explain(ReadOnlySpan<double> output)
    {
        if (failures.Count == 0)
        {
            return null;
        }

        // Where two NaNs meet, the one that carried the number may be lost.
        int number = Fault.Find(output);
        (string name, string site, double point) = failures[(uint)number < (uint)failures.Count ? number : failures.Count - 1];
        return FormattableString.Invariant($"{name} in {site} has no Taylor expansion at {point}");
    }

    private int Number(string name, string site, double point)
    {
        for (int number = 0; number < failures.Count; number++)
        {
            if (failures[number].Name == name && failures[number].Site == site)
            {
                failures[number] = (name, site, point);
                return number;
            }
        }

        failures.Add((name, site, point));
        return failures.Count - 1;
    }
}
