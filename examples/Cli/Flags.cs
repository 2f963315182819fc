using System.CommandLine;
using System.Globalization;

namespace DaruffGen.Examples;

/// <summary>Options that check their own values, so that a refusal names the flag and what it takes.</summary>
internal static class Flags
{
    public const string LogName = "--log";

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Log(string description, bool required)
    {
        Option<string> option = Path(LogName, description, "FILE");
        option.Required = required;
        return option;
    }

    public static Option<string> Path(string name, string description, string helpName) =>
        Checked(name, description, helpName, "a path", text => (!string.IsNullOrWhiteSpace(text) && !text.StartsWith("--", StringComparison.Ordinal), text));

    public static Option<int> Integer(string name, string description, int fallback, int least, int most) =>
        Checked(name, description, "N", $"a whole number from {least} to {most}", text =>
            (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most, value))
        .WithDefault(fallback);

    public static Option<double> Positive(string name, string description, double fallback) =>
        Checked(name, description, "K", "a number from 1e-6 to 1e6, written with a decimal point", text =>
            (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is >= 1e-6 and <= 1e6, value))
        .WithDefault(fallback);

    public static Option<T> Choice<T>(string name, string description, T fallback)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetNames<T>().Select(choice => choice.ToLowerInvariant())];
        return Checked(name, description, string.Join('|', names), $"one of {string.Join(", ", names)}", text =>
            (Enum.TryParse(text, ignoreCase: true, out T value) && names.Contains(text, StringComparer.OrdinalIgnoreCase), value))
            .WithDefault(fallback);
    }

    public static Option<ulong> Seed() =>
        Checked("--seed", "Seed of every random draw.", "N", $"a whole number from 0 to {ulong.MaxValue}", text =>
            (ulong.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out ulong value), value))
        .WithDefault(1UL);

    public static Option<T> Checked<T>(string name, string description, string helpName, string expected, Func<string, (bool Valid, T Value)> parse) => new(name)
    {
        Description = description,
        HelpName = helpName,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            (bool valid, T value) = parse(text);
            if (!valid)
            {
                result.AddError($"{name} takes {expected}, not '{text}'.");
            }

            return value;
        },
    };

    public static Option<T> WithDefault<T>(this Option<T> option, T fallback)
    {
        option.DefaultValueFactory = _ => fallback;
        return option;
    }
}
