using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

public abstract partial class Algebra
{
    /// <summary>
    /// Writes scale · Σ ±a·b to <paramref name="result"/>, which must not overlap a factor. Generated code overrides this
    /// where the sum can stay in registers.
    /// </summary>
    /// <param name="slots">Polynomials that lie <paramref name="stride"/> doubles apart.</param>
    /// <param name="stride">The distance between slots.</param>
    /// <param name="factors">Pairs of slot numbers.</param>
    /// <param name="subtracted">Has bit i set if pair i is subtracted. The first pair never is.</param>
    /// <param name="scale">The factor of the sum.</param>
    /// <param name="result">The first coefficient of the sum.</param>
    /// <param name="spare">Room for one polynomial.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void SumOfProducts(
        ref double slots, nint stride, ReadOnlySpan<int> factors, int subtracted, double scale, ref double result, ref double spare)
    {
        double pending = scale;
        Multiply(in Unsafe.Add(ref slots, factors[0] * stride), in Unsafe.Add(ref slots, factors[1] * stride), ref result, Order);
        for (int pair = 1; 2 * pair < factors.Length; pair++, pending = 1)
        {
            Multiply(in Unsafe.Add(ref slots, factors[2 * pair] * stride), in Unsafe.Add(ref slots, factors[2 * pair + 1] * stride), ref spare, Order);
            Vectors.Combine(ref result, pending, ref result, (subtracted >> pair & 1) == 0 ? scale : -scale, ref spare, Length);
        }

        if (pending != 1)
        {
            Vectors.Scale(ref result, pending, ref result, Length);
        }
    }

    /// <summary>The algebra of a lower order. Its coefficients are a prefix of this one's, so it shares the product.</summary>
    internal Algebra Truncated(int order) => order == Order ? this : new Truncation(this, order);

    private sealed class Truncation(Algebra full, int order) : Algebra(full.Variables, order)
    {
        public override void Multiply(ref readonly double a, ref readonly double b, ref double result, int order) =>
            full.Multiply(in a, in b, ref result, order);
    }
}
