using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Substitutes polynomials for the variables of others. It owns its working memory, so it serves one thread.</summary>
/// <param name="inner">The algebra of the substituted polynomials and of the result.</param>
/// <param name="outer">The monomials of the polynomials that they are substituted in.</param>
internal sealed class Composer(Algebra inner, Monomials outer)
{
    private readonly double[] powers = new double[(outer.Order - 1) * outer.Variables * inner.Length];
    private readonly (double Weight, int Offset)[] terms = new (double, int)[outer.Variables];
    private readonly bool[] needed = new bool[outer.Length];

    /// <param name="outerPolynomials">Any number of polynomials.</param>
    /// <param name="innerPolynomials">One polynomial for each outer variable, with any constant part.</param>
    /// <param name="result">One polynomial for each outer one. It must not overlap the others.</param>
    public void Compose(ReadOnlySpan<double> outerPolynomials, ReadOnlySpan<double> innerPolynomials, Span<double> result)
    {
        int outputs = outerPolynomials.Length / outer.Length;
        result = result[..(outputs * inner.Length)];
        result.Clear();
        Array.Clear(needed);
        for (int output = 0; output < outputs; output++)
        {
            ReadOnlySpan<double> polynomial = outerPolynomials.Slice(output * outer.Length, outer.Length);
            result[output * inner.Length] = polynomial[0];
            for (int m = 1; m < polynomial.Length; m++)
            {
                needed[m] |= polynomial[m] != 0;
            }
        }

        for (int m = outer.Length - 1; m > 0; m--)
        {
            needed[outer.Parent[m]] |= needed[m];
        }

        AddMultiples(0, default, outerPolynomials, innerPolynomials, result);
    }

    /// <summary>Adds weighted rows to a sum, which stays in registers meanwhile. The rows must be as long as the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(ReadOnlySpan<(double Weight, int Offset)> terms, ReadOnlySpan<double> rows, Span<double> sum)
    {
        ref double first = ref MemoryMarshal.GetReference(rows);
        ref double target = ref MemoryMarshal.GetReference(sum);
        nuint width = (nuint)Vector<double>.Count, i = 0;
        for (; i + 4 * width <= (nuint)sum.Length; i += 4 * width)
        {
            Vector<double> s0 = Vector.LoadUnsafe(ref target, i), s1 = Vector.LoadUnsafe(ref target, i + width);
            Vector<double> s2 = Vector.LoadUnsafe(ref target, i + 2 * width), s3 = Vector.LoadUnsafe(ref target, i + 3 * width);
            foreach ((double weight, int offset) in terms)
            {
                var factor = new Vector<double>(weight);
                ref double row = ref Unsafe.Add(ref first, i + (nuint)offset);
                s0 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref row), s0);
                s1 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref row, width), s1);
                s2 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref row, 2 * width), s2);
                s3 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref row, 3 * width), s3);
            }

            s0.StoreUnsafe(ref target, i);
            s1.StoreUnsafe(ref target, i + width);
            s2.StoreUnsafe(ref target, i + 2 * width);
            s3.StoreUnsafe(ref target, i + 3 * width);
        }

        for (int m = (int)i; m < sum.Length; m++)
        {
            double total = sum[m];
            foreach ((double weight, int offset) in terms)
            {
                total += weight * rows[offset + m];
            }

            sum[m] = total;
        }
    }

    // Depth first, so that for each degree only the multiples of one monomial are alive.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMultiples(int parent, ReadOnlySpan<double> power, ReadOnlySpan<double> polynomials, ReadOnlySpan<double> arguments, Span<double> result)
    {
        int length = inner.Length, degree = outer.Degree[parent], last = outer.Last[parent];
        int first = outer.Times(parent, last), count = outer.Variables - last;
        ReadOnlySpan<double> multiples = arguments[..(outer.Variables * length)];
        if (degree > 0)
        {
            Span<double> products = powers.AsSpan((degree - 1) * outer.Variables * length, count * length);
            multiples = products;
            for (int k = 0; k < count; k++)
            {
                if (needed[first + k])
                {
                    Polynomials.Multiply(inner, power, arguments[((last + k) * length)..], products[(k * length)..]);
                }
            }
        }

        for (int output = 0; output * length < result.Length; output++)
        {
            ReadOnlySpan<double> weights = polynomials.Slice(output * outer.Length + first, count);
            int used = 0;
            for (int k = 0; k < weights.Length; k++)
            {
                terms[used] = (weights[k], k * length);
                used += weights[k] != 0 ? 1 : 0;
            }

            if (used > 0)
            {
                Accumulate(terms.AsSpan(0, used), multiples, result.Slice(output * length, length));
            }
        }

        for (int k = 0; k < count && degree + 1 < outer.Order; k++)
        {
            if (needed[first + k])
            {
                AddMultiples(first + k, multiples[(k * length)..], polynomials, arguments, result);
            }
        }
    }
}
