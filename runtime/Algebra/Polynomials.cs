using System.Numerics;
using System.Runtime.InteropServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>What the DA types and <see cref="TaylorMap"/> share: operations on the coefficients of one polynomial.</summary>
internal static class Polynomials
{
    public static bool IsConstant(ReadOnlySpan<double> x) => !x[1..].ContainsAnyExcept(0.0);

    /// <summary>The product, with the lengths checked.</summary>
    public static void Multiply(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        algebra.Multiply(in a[..algebra.Length][0], in b[..algebra.Length][0], ref result[..algebra.Length][0], algebra.Order);

    /// <summary>Divides each coefficient, which rounds once where a product with the reciprocal would round twice.</summary>
    public static void Divide(ReadOnlySpan<double> x, double divisor, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> source = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<Vector<double>> target = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = source[i] / divisor;
        }

        for (int m = target.Length * Vector<double>.Count; m < result.Length; m++)
        {
            result[m] = x[m] / divisor;
        }
    }

    public static void RequireIndex(int index, int count, string name)
    {
        if ((uint)index >= (uint)count)
        {
            throw new ArgumentOutOfRangeException(name, index, $"'{name}' must be from 0 to {count - 1}.");
        }
    }

    public static int IndexOf(Monomials monomials, ReadOnlySpan<int> exponents)
    {
        if (exponents.Length != monomials.Variables)
        {
            throw new ArgumentException($"There are {exponents.Length} exponents, but there must be one for each of {monomials.Variables} variables.", nameof(exponents));
        }

        int m = 0;
        for (int variable = 0; variable < exponents.Length; variable++)
        {
            if (exponents[variable] < 0 || exponents[variable] > monomials.Order - monomials.Degree[m])
            {
                throw new ArgumentOutOfRangeException(nameof(exponents), $"The exponents must not be negative, nor add up to more than the order, {monomials.Order}.");
            }

            for (int k = 0; k < exponents[variable]; k++)
            {
                m = monomials.Times(m, variable);
            }
        }

        return m;
    }

    /// <summary>Writes the value of every monomial at a point.</summary>
    public static void Powers(Monomials monomials, ReadOnlySpan<double> deviation, Span<double> powers)
    {
        Vectors.RequireLength(deviation, monomials.Variables, nameof(deviation));
        (int[] parent, int[] last) = (monomials.Parent, monomials.Last);
        powers[0] = 1;
        for (int m = 1; m < parent.Length; m++)
        {
            powers[m] = powers[parent[m]] * deviation[last[m]];
        }
    }

    /// <summary>Evaluates polynomials that lie one after another. The result may be the same memory as the deviation.</summary>
    public static void Evaluate(Monomials monomials, ReadOnlySpan<double> polynomials, ReadOnlySpan<double> deviation, Span<double> result)
    {
        int length = monomials.Length;
        using var powers = new Scratch(length);
        Powers(monomials, deviation, powers.Span);
        for (int i = 0; i < result.Length; i++)
        {
            // The constant part comes last, so that it does not swallow small terms one by one.
            ReadOnlySpan<double> x = polynomials.Slice(i * length, length);
            result[i] = Vectors.Dot(x[1..], powers.Span[1..]) + x[0];
        }
    }

    /// <summary>The result must start as zeros.</summary>
    public static void Derivative(Monomials monomials, int variable, ReadOnlySpan<double> x, Span<double> result)
    {
        RequireIndex(variable, monomials.Variables, nameof(variable));
        for (int m = 0; m < monomials.Start(monomials.Order); m++)
        {
            result[m] = x[monomials.Times(m, variable)] * (monomials.Exponents(m)[variable] + 1);
        }
    }

    /// <summary>The result must start as zeros.</summary>
    public static void Integral(Monomials monomials, int variable, ReadOnlySpan<double> x, Span<double> result)
    {
        RequireIndex(variable, monomials.Variables, nameof(variable));
        for (int m = 0; m < monomials.Start(monomials.Order); m++)
        {
            result[monomials.Times(m, variable)] = x[m] / (monomials.Exponents(m)[variable] + 1);
        }
    }

    public static void Substitute(Monomials monomials, int variable, double deviation, Span<double> x)
    {
        RequireIndex(variable, monomials.Variables, nameof(variable));

        // Horner's rule: from the top down, each term moves to the monomial with one power less.
        for (int m = monomials.Start(monomials.Order) - 1; m >= 0; m--)
        {
            ref double higher = ref x[monomials.Times(m, variable)];
            x[m] += deviation * higher;
            higher = 0;
        }
    }

    /// <summary>How many coefficients a truncation to an order keeps.</summary>
    public static int LengthAt(Monomials monomials, int order)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        return monomials.Start(Math.Min(order, monomials.Order) + 1);
    }
}
