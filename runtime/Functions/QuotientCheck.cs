using System.Globalization;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Refuses a quotient of polynomials that cancellation has left without digits, as that of sin w and w beside 0. The lost
/// terms lie beyond the order of the operands, so nothing can mend it.
/// </summary>
internal static class QuotientCheck
{
    private const double Rounding = 2.220446049250313e-16;

    // The highest terms are lost if they are within this many rounding errors, and that matters beyond this share of the lowest.
    private const double Lost = 1e3, Matters = 1e-5;

    /// <summary>Throws if the highest terms of a/b are only rounding.</summary>
    /// <param name="algebra">The size of the polynomials.</param>
    /// <param name="a">The dividend.</param>
    /// <param name="b">The divisor.</param>
    /// <param name="inverse">b₀/b, to one order less.</param>
    /// <param name="quotient">a/b.</param>
    public static void Require(
        Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> inverse, ReadOnlySpan<double> quotient)
    {
        // Rounding grows by about this factor at each degree.
        double growth = Largest(algebra, b, 1) / Math.Abs(b[0]);
        if (!(growth > 2))
        {
            return;
        }

        double noise = Rounding * Math.Abs(quotient[0]) * growth * Largest(algebra, inverse, algebra.Order - 1);
        if (!(noise > Matters * Math.Max(Math.Abs(quotient[0]), Largest(algebra, quotient, 1))))
        {
            return;
        }

        double highest = Largest(algebra, quotient, algebra.Order);
        if (highest > 0 && highest < Lost * noise && (HasLongerScale(algebra, a, growth) || HasLongerScale(algebra, b, growth)))
        {
            throw new ExpansionException(string.Create(
                CultureInfo.InvariantCulture,
                $"Division at ({a[0]}, {b[0]}) loses the coefficients to cancellation beside a singular point. "
                + $"Use a form that is smooth there, such as DaMath.Sinc or a series, or write the formula as a [Taylor] method."));
        }
    }

    /// <summary>
    /// Whether a polynomial bends over a far longer distance than that to the pole. If neither operand does, as in x·y/x, the
    /// variables are just in small units, and the rounding is harmless over the deviations that they can have.
    /// </summary>
    private static bool HasLongerScale(Algebra algebra, ReadOnlySpan<double> x, double growth)
    {
        for (int degree = 2; degree <= algebra.Order; degree++)
        {
            double share = Largest(algebra, x, degree) / Math.Abs(x[0]) / Math.Pow(growth, degree);
            bool mayBeRounding = share is > 1e-18 and < 1e-14;
            if (share is > 0 and < 1e-6 && !mayBeRounding)
            {
                return true;
            }
        }

        return false;
    }

    private static double Largest(Algebra algebra, ReadOnlySpan<double> x, int degree)
    {
        double largest = 0;
        foreach (double coefficient in x[algebra.Monomials.Start(degree)..algebra.Monomials.Start(degree + 1)])
        {
            largest = double.MaxNative(largest, Math.Abs(coefficient));
        }

        return largest;
    }
}
