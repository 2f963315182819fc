using System.Globalization;
using System.Text;

namespace DaruffGen;

/// <summary>
/// The text format of DACE: a heading, a line for each term that is not zero (its number, coefficient, degree and
/// exponents) and a rule. A vector puts <c>[[[ n vector</c> and <c>]]]</c> around its polynomials.
/// </summary>
internal sealed class DaceText
{
    private const string Heading = "I  COEFFICIENT              ORDER EXPONENTS", AllZero = "ALL COEFFICIENTS ZERO";
    private const string VectorStart = "[[[", VectorEnd = "]]]";
    private const int RuleLength = 48;

    private readonly Monomials monomials;
    private readonly string[] lines;
    private int lineNumber;

    private DaceText(Monomials monomials, string text) => (this.monomials, lines) = (monomials, text.TrimStart('\uFEFF').TrimEnd().Split('\n'));

    // DACE reads by column, so the widths matter.
    public static string Write(Monomials monomials, ReadOnlySpan<double> x)
    {
        var text = new StringBuilder(x.ContainsAnyExcept(0.0) ? $"     {Heading}\n" : $"        {AllZero}\n");
        for (int m = 0, number = 1; m < x.Length; m++)
        {
            if (x[m] != 0)
            {
                text.Append(CultureInfo.InvariantCulture, $"{number++,6}  {Format(x[m]),24}{monomials.Degree[m],4} ");
                foreach (byte exponent in monomials.Exponents(m))
                {
                    text.Append(CultureInfo.InvariantCulture, $"{exponent,3}");
                }

                text.Append('\n');
            }
        }

        return text.Append('-', RuleLength).Append('\n').ToString();
    }

    public static string WriteVector(IReadOnlyList<string> polynomials) =>
        $"{VectorStart} {polynomials.Count} vector\n{string.Join('\n', polynomials)}\n{VectorEnd}\n";

    /// <summary>The coefficients of a vector, or of one or more polynomials in a row.</summary>
    public static double[] Read(Monomials monomials, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new DaceText(monomials, text).ReadAll();
    }

    // As C prints %.16e: at least two digits in the exponent, where .NET has three.
    private static string Format(double value)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        }

        string text = value.ToString("e16", CultureInfo.InvariantCulture);
        return text[^3] == '0' ? text.Remove(text.Length - 3, 1) : text;
    }

    private double[] ReadAll()
    {
        string[]? words = NextLine();
        int? promised = null;
        if (words is [VectorStart, string count, "vector"])
        {
            (promised, words) = (Whole(count), NextLine());
        }

        List<double> coefficients = [];
        do
        {
            coefficients.AddRange(ReadPolynomial(words));
            words = NextLine();
        }
        while (words is not (null or [VectorEnd]));

        int found = coefficients.Count / monomials.Length;
        return promised is not null && promised != found ? throw Error($"the vector announces {promised} polynomials, but has {found}")
            : promised is null != words is null ? throw Error($"'{VectorStart}' and '{VectorEnd}' do not match")
            : NextLine() is not null ? throw Error("there is more text after the vector")
            : [.. coefficients];
    }

    private double[] ReadPolynomial(string[]? heading)
    {
        if (heading is not (["I", "COEFFICIENT", "ORDER", "EXPONENTS"] or ["ALL", "COEFFICIENTS", "ZERO"]))
        {
            throw Error($"expected the heading '{Heading}' or '{AllZero}'");
        }

        var coefficients = new double[monomials.Length];
        var seen = new HashSet<int>();
        while (true)
        {
            string[] words = NextLine() ?? throw Error("the text ends before the closing line of dashes");
            if (words is [string rule] && !rule.AsSpan().ContainsAnyExcept('-'))
            {
                return coefficients;
            }

            int m = ReadMonomial(words);
            coefficients[m] = seen.Add(m) ? Real(words[1]) : throw Error("the exponents repeat those of an earlier term");
        }
    }

    private int ReadMonomial(string[] words)
    {
        if (words.Length != 3 + monomials.Variables)
        {
            throw Error($"expected a number, a coefficient, a degree and {monomials.Variables} exponents, but found {words.Length} fields");
        }

        int degree = Whole(words[2]);
        int[] exponents = [.. words[3..].Select(Whole)];
        return degree != exponents.Sum(exponent => (long)exponent) ? throw Error($"the exponents do not add up to the degree, {degree}")
            : degree > monomials.Order ? throw Error($"a term of degree {degree} does not fit in order {monomials.Order}")
            : Polynomials.IndexOf(monomials, exponents);
    }

    private int Whole(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : throw Error($"'{word}' is not a whole number");

    private double Real(string word) => word switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : throw Error($"'{word}' is not a number"),
    };

    /// <summary>The words of the next line that has any, or null at the end.</summary>
    private string[]? NextLine()
    {
        while (lineNumber < lines.Length)
        {
            if (lines[lineNumber++].Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } words)
            {
                return words;
            }
        }

        return null;
    }

    private FormatException Error(string reason) => new($"Line {lineNumber} of the DACE text: {reason}.");
}
