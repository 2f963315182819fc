using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen.CompilerServices;

/// <summary>The bodies of the members of every DA struct. Here, unlike in the user's project, results need not be zeroed first.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SkipLocalsInit]
public static class DaOperations
{
    /// <summary>A method of <see cref="Series"/>.</summary>
    public delegate double SeriesFunction(double at, Span<double> terms);

    /// <summary>A method of <see cref="Elementary"/>.</summary>
    public delegate bool BinaryFunction(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result);

    /// <summary>The value at the expansion point.</summary>
    public static double ConstantPart<T>(in T x)
        where T : unmanaged, IDifferentialAlgebra<T> => Read(in x)[0];

    /// <summary>A constant polynomial.</summary>
    public static T Constant<T>(double value)
        where T : unmanaged, IDifferentialAlgebra<T> => WithConstantPart(default(T), value);

    /// <summary>A value plus the deviation of one variable.</summary>
    public static T Variable<T>(int index, double value)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Polynomials.RequireIndex(index, T.Algebra.Variables, nameof(index));
        T result = Constant<T>(value);
        Write(ref result)[1 + index] = 1;
        return result;
    }

    /// <summary>The same polynomial with another value at the expansion point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T WithConstantPart<T>(T x, double value)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Write(ref x)[0] = value;
        return x;
    }

    /// <summary>The coefficient of one monomial.</summary>
    public static double Coefficient<T>(in T x, ReadOnlySpan<int> exponents)
        where T : unmanaged, IDifferentialAlgebra<T> => Read(in x)[Polynomials.IndexOf(T.Algebra.Monomials, exponents)];

    /// <summary>a + factor·b.</summary>
    public static T Add<T>(in T a, double factor, in T b)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Unsafe.SkipInit(out T result);
        Vectors.Combine(Write(ref result), 1, Read(in a), factor, Read(in b));
        return result;
    }

    /// <summary>factor·x.</summary>
    public static T Scale<T>(double factor, in T x)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        if (!double.IsFinite(factor))
        {
            return NonFinite.Scale(factor, in x);
        }

        Unsafe.SkipInit(out T result);
        Vectors.Scale(Write(ref result), factor, Read(in x));
        return result;
    }

    /// <summary>a·b.</summary>
    public static T Multiply<T>(in T a, in T b)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        if (!double.IsFinite(ConstantPart(in a) * ConstantPart(in b)))
        {
            return NonFinite.Multiply(in a, in b);
        }

        Unsafe.SkipInit(out T result);
        T.Algebra.Multiply(in Read(in a)[0], in Read(in b)[0], ref Write(ref result)[0], T.Algebra.Order);
        return result;
    }

    /// <summary>The coefficients of a·b, for an inlined product that has met an infinity or a NaN.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double[] ProductTerms<T>(in T a, in T b)
        where T : unmanaged, IDifferentialAlgebra<T> => Read(Multiply(in a, in b)).ToArray();

    /// <summary>a/b.</summary>
    public static T Divide<T>(in T a, in T b)
        where T : unmanaged, IDifferentialAlgebra<T> =>
        Polynomials.IsConstant(Read(in b)) ? Divide(in a, ConstantPart(in b)) : Apply(Elementary.Divide, "Division", in a, in b);

    /// <summary>a/b.</summary>
    public static T Divide<T>(in T a, double b)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        if (b == 0 || double.IsNaN(b))
        {
            return Apply(Elementary.Divide, "Division", in a, Constant<T>(b));
        }

        Unsafe.SkipInit(out T result);
        Polynomials.Divide(Read(in a), b, Write(ref result));
        return result;
    }

    /// <summary>A function of one polynomial.</summary>
    public static T Apply<T>(SeriesFunction function, string name, in T x)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Span<double> terms = stackalloc double[T.Algebra.Order + 1];
        return Compose(terms, function(ConstantPart(in x), terms), name, in x);
    }

    /// <summary>A function of one polynomial and a whole number.</summary>
    public static T Apply<T>(Func<double, double, Span<double>, double> function, string name, in T x, int index)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Span<double> terms = stackalloc double[T.Algebra.Order + 1];
        return Compose(terms, function(ConstantPart(in x), index, terms), name, in x);
    }

    /// <summary>A function of two polynomials.</summary>
    public static T Apply<T>(BinaryFunction function, string name, in T a, in T b)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Unsafe.SkipInit(out T result);
        bool expanded = function(T.Algebra, Read(in a), Read(in b), Write(ref result));
        if (Polynomials.IsConstant(Read(in a)) && Polynomials.IsConstant(Read(in b)))
        {
            Write(ref result)[1..].Clear();
        }
        else if (!expanded || NonFinite.MadeNaN(in a, in b, in result))
        {
            throw new ExpansionException(name, [ConstantPart(in a), ConstantPart(in b)]);
        }

        return result;
    }

    /// <summary>The n-th root.</summary>
    public static T RootN<T>(in T x, int n)
        where T : unmanaged, IDifferentialAlgebra<T> => Apply(Series.RootN, nameof(RootN), in x, n);

    /// <summary>x·2ⁿ.</summary>
    public static T ScaleB<T>(T x, int n)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        foreach (ref double coefficient in Write(ref x))
        {
            coefficient = Math.ScaleB(coefficient, n);
        }

        return x;
    }

    /// <summary>The operand of the larger or the smaller size at the expansion point.</summary>
    public static T ByMagnitude<T>(in T a, in T b, bool larger)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        double left = ConstantPart(in a), right = ConstantPart(in b);
        double value = larger ? Math.MaxMagnitude(left, right) : Math.MinMagnitude(left, right);
        if (Math.Abs(left) == Math.Abs(right) && a != (left == right ? b : -b))
        {
            throw new ExpansionException(larger ? nameof(Math.MaxMagnitude) : nameof(Math.MinMagnitude), [left, right]);
        }

        return WithConstantPart(value.Equals(left) ? a : b, value);
    }

    /// <summary>Whether all coefficients are equal, with NaN equal to itself.</summary>
    public static bool AreSame<T>(in T a, in T b)
        where T : unmanaged, IDifferentialAlgebra<T> => Read(in a).SequenceEqual(Read(in b));

    /// <summary>Whether every coefficient is finite.</summary>
    public static bool IsFinite<T>(in T x)
        where T : unmanaged, IDifferentialAlgebra<T> => Vectors.IsFinite(Read(in x));

    /// <summary>Whether any coefficient is NaN.</summary>
    public static bool IsNaN<T>(in T x)
        where T : unmanaged, IDifferentialAlgebra<T> => Read(in x).Contains(double.NaN);

    /// <summary>A hash of all coefficients.</summary>
    public static int Hash<T>(in T x)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        var hash = new HashCode();
        foreach (double coefficient in Read(in x))
        {
            hash.Add(coefficient);
        }

        return hash.ToHashCode();
    }

    /// <summary>The polynomial as a sum of terms. A constant is written as a double is, so that it can be parsed again.</summary>
    public static string Format<T>(in T x, string? format, IFormatProvider? provider)
        where T : unmanaged, IDifferentialAlgebra<T> => Polynomials.IsConstant(Read(in x))
            ? ConstantPart(in x).ToString(format, provider)
            : PolynomialText.Format(T.Algebra.Monomials, Read(in x), format, provider);

    /// <summary>The terms that are not zero, for the debugger.</summary>
    public static KeyValuePair<string, double>[] Terms<T>(in T x)
        where T : unmanaged, IDifferentialAlgebra<T> => PolynomialText.Terms(T.Algebra.Monomials, Read(in x));

    /// <summary>Reads one polynomial in DACE's text format.</summary>
    public static T FromDaceText<T>(string text)
        where T : unmanaged, IDifferentialAlgebra<T> =>
        MemoryMarshal.Cast<double, T>(DaceText.Read(T.Algebra.Monomials, text).AsSpan()) is [T only]
            ? only
            : throw new FormatException("The text holds several polynomials. Read it with TaylorMap.FromDaceText.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ReadOnlySpan<double> Read<T>(in T x)
        where T : unmanaged, IDifferentialAlgebra<T> => Write(ref Unsafe.AsRef(in x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Span<double> Write<T>(ref T x)
        where T : unmanaged, IDifferentialAlgebra<T> => MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref x), Unsafe.SizeOf<T>() / sizeof(double));

    private static T Compose<T>(ReadOnlySpan<double> terms, double unit, string name, in T x)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Unsafe.SkipInit(out T result);
        if (Polynomials.IsConstant(Read(in x)))
        {
            Write(ref result).Clear();
            Write(ref result)[0] = terms[0];
        }
        else if (Vectors.IsFinite(terms) || double.IsNaN(ConstantPart(in x)))
        {
            Elementary.Compose(T.Algebra, terms, unit, Read(in x), Write(ref result));
        }
        else
        {
            throw new ExpansionException(name, [ConstantPart(in x)]);
        }

        return result;
    }
}
