using System.Runtime.CompilerServices;
using static DaruffGen.CompilerServices.DaOperations;

namespace DaruffGen;

/// <summary>
/// Arithmetic on DA types where a constant part is infinite or NaN. A term that is absent stays so, where the vectorised
/// code would make a NaN of 0·∞. So constants give constants, as on doubles.
/// </summary>
internal static class NonFinite
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Scale<T>(double factor, in T x)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        T result = Constant<T>(factor * ConstantPart(in x));
        AddHigherTerms(factor, Read(in x), Write(ref result));
        return result;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Multiply<T>(in T a, in T b)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        T result = default;
        if (!Polynomials.IsConstant(Read(in a)) && !Polynomials.IsConstant(Read(in b)))
        {
            T left = WithConstantPart(a, 0), right = WithConstantPart(b, 0);
            Polynomials.Multiply(T.Algebra, Read(in left), Read(in right), Write(ref result));
        }

        AddHigherTerms(ConstantPart(in a), Read(in b), Write(ref result));
        AddHigherTerms(ConstantPart(in b), Read(in a), Write(ref result));
        return WithConstantPart(result, ConstantPart(in a) * ConstantPart(in b));
    }

    /// <summary>Whether a function of an infinite operand has put a NaN in its result.</summary>
    public static bool MadeNaN<T>(in T a, in T b, in T result)
        where T : unmanaged, IDifferentialAlgebra<T> =>
        (double.IsInfinity(ConstantPart(in a)) || double.IsInfinity(ConstantPart(in b)))
        && IsNaN(in result) && !IsNaN(in a) && !IsNaN(in b);

    private static void AddHigherTerms(double factor, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int m = 1; m < x.Length; m++)
        {
            result[m] += x[m] == 0 ? 0 : factor * x[m];
        }
    }
}
