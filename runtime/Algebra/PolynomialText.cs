using System.Globalization;
using System.Text;

namespace DaruffGen;

/// <summary>Polynomials for people to read, as in <c>5 + 0.6 dx0 - 0.096 dx0 dx1^2</c>.</summary>
internal static class PolynomialText
{
    public static string Format(Monomials monomials, ReadOnlySpan<double> x, string? format, IFormatProvider? provider)
    {
        var text = new StringBuilder();
        for (int m = 0; m < x.Length; m++)
        {
            if (x[m] == 0 && (m > 0 || !Polynomials.IsConstant(x)))
            {
                continue;
            }

            text.Append(text.Length > 0 ? (x[m] < 0 ? " - " : " + ") : x[m] < 0 ? "-" : "");
            if (m == 0 || Math.Abs(x[m]) != 1 || !string.IsNullOrEmpty(format))
            {
                text.Append(Math.Abs(x[m]).ToString(format, provider ?? CultureInfo.InvariantCulture)).Append(m > 0 ? " " : "");
            }

            text.Append(Name(monomials, m));
        }

        return text.ToString();
    }

    /// <summary>The constant part and every other term that is not zero.</summary>
    public static KeyValuePair<string, double>[] Terms(Monomials monomials, ReadOnlySpan<double> x) =>
        [.. x.ToArray().Index().Where(term => term.Index == 0 || term.Item != 0)
            .Select(term => KeyValuePair.Create(term.Index == 0 ? "1" : Name(monomials, term.Index), term.Item))];

    private static string Name(Monomials monomials, int m) =>
        string.Join(' ', monomials.Exponents(m).ToArray().Index().Where(power => power.Item > 0)
            .Select(power => power.Item == 1 ? $"dx{power.Index}" : $"dx{power.Index}^{power.Item}"));
}
