using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

/// <summary>
/// Functions of polynomials. A result must not overlap an operand, and its constant part is exactly what the function
/// gives on doubles. A method returns false, with NaN in the higher coefficients, where there is no expansion.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SkipLocalsInit]
public static class Elementary
{
    /// <summary>Writes Σ terms[k]·((x − x₀)/unit)ᵏ, where there is a term for each degree of the algebra.</summary>
    public static void Compose(Algebra algebra, ReadOnlySpan<double> terms, double unit, ReadOnlySpan<double> x, Span<double> result)
    {
        if (algebra.Order == 2)
        {
            (double slope, double curvature) = (terms[1] / unit, terms[2] / unit / unit);
            if (unit == 1 || double.IsNormal(curvature))
            {
                Vectors.Scale(result[..algebra.Length], slope, x);
                AddSquare(curvature, x.Slice(1, algebra.Variables), result[(1 + algebra.Variables)..algebra.Length]);
                result[0] = terms[0];
                algebra.Observer?.Observe(terms, unit, x, result);
                return;
            }
        }

        Compose(algebra, terms, unit, x, result, algebra.Order);
        algebra.Observer?.Observe(terms, unit, x, result);
    }

    /// <summary>Writes a/b, or throws if it is plain that cancellation has spoiled it.</summary>
    internal static bool Divide(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        double value = a[0] / b[0];
        if (b[0] == 0)
        {
            return Fail(algebra, value, result);
        }

        // a/b = value + (a − value·b)/b₀ · b₀/b. Nothing depends on the scale of b, and as the first factor has no
        // constant part, the second is needed to one order less.
        int length = algebra.Length, order = algebra.Order, lower = algebra.Monomials.Start(order);
        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(2 * length)], 2 * length);
        Span<double> rest = scratch.Span[..length], inverse = scratch.Span[length..], terms = stackalloc double[order];
        Series.Reciprocal(1, terms);
        Compose(algebra, terms, b[0], b, inverse, order - 1);
        inverse[lower..].Clear();
        Vectors.Combine(rest, 1, a, -value, b);
        Polynomials.Divide(rest, b[0], rest);
        rest[0] = 0;
        Polynomials.Multiply(algebra, rest, inverse, result);
        result[0] = value;
        algebra.Observer?.ObserveQuotient(b, result);
        QuotientCheck.Require(algebra, a, b, inverse, result);
        return true;
    }

    /// <summary>Writes a to the power b.</summary>
    public static bool Pow(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        int length = algebra.Length;
        Span<double> terms = stackalloc double[algebra.Order + 1];
        double value = Math.Pow(a[0], b[0]);
        if (Polynomials.IsConstant(b[..length]))
        {
            Compose(algebra, terms, Series.Pow(a[0], b[0], terms), a, result);
            return Vectors.IsFinite(terms) || double.IsNaN(a[0]) || double.IsNaN(b[0]) || Fail(algebra, value, result);
        }

        if (a[0] == 0 && b[0] > 0 && Polynomials.IsConstant(a[..length]))
        {
            Vectors.Scale(result[..length], 0, b);
            result[0] = value;
            return true;
        }

        if (a[0] <= 0 || double.IsInfinity(value))
        {
            return Fail(algebra, value, result);
        }

        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(length)], length);
        Compose(algebra, terms, Series.Log(a[0], terms), a, result);
        Polynomials.Multiply(algebra, result, b, scratch.Span);

        // What an observer does to the exponent must reach the power, as the rounding of 1 + x does in (1 + x)^(1/x).
        if (algebra.Observer is not null && scratch.Span[0] != terms[0] * b[0])
        {
            value = Math.Exp(scratch.Span[0]);
        }

        Compose(algebra, terms, Series.Exponential(value, 1, terms), scratch.Span, result);
        return true;
    }

    /// <summary>Writes the angle of the point (b, a).</summary>
    public static bool Atan2(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        if (a[0] == 0 && b[0] == 0)
        {
            return Fail(algebra, Math.Atan2(a[0], b[0]), result);
        }

        int length = algebra.Length;
        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(2 * length)], 2 * length);
        Span<double> along = scratch.Span[..length], slope = scratch.Span[length..], terms = stackalloc double[algebra.Order + 1];
        Turn(algebra, b, a, along, result[..length], slope);
        Series.Atan(0, terms);
        terms[0] = Math.Atan2(a[0], b[0]);
        Compose(algebra, terms, 1, slope, result);
        return true;
    }

    /// <summary>Writes √(a² + b²).</summary>
    public static bool Hypot(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        double value = double.Hypot(a[0], b[0]);
        if (value == 0)
        {
            return Fail(algebra, value, result);
        }

        int length = algebra.Length;
        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(2 * length)], 2 * length);
        Span<double> along = scratch.Span[..length], secant = scratch.Span[length..], terms = stackalloc double[algebra.Order + 1];
        Turn(algebra, a, b, along, secant, result);

        // The series of √(1 + slope²) is that of the root, spread over the even degrees.
        Series.Sqrt(1, terms);
        for (int k = terms.Length - 1; k > 0; k--)
        {
            terms[k] = k % 2 == 0 ? terms[k / 2] : 0;
        }

        Compose(algebra, terms, 1, result, secant);
        Polynomials.Multiply(algebra, along, secant, result);
        result[0] = value;
        return true;
    }

    /// <summary>Writes the operand that is smaller at the expansion point.</summary>
    public static bool Min(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        Pick(algebra, Math.Min(a[0], b[0]), a, b, result);

    /// <summary>Writes the operand that is larger at the expansion point.</summary>
    public static bool Max(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        Pick(algebra, Math.Max(a[0], b[0]), a, b, result);

    /// <summary>Writes a % b, on the piece that holds the expansion point.</summary>
    public static bool Remainder(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        Reduce(algebra, a[0] % b[0], a, b, result);

    /// <summary>Writes a less the nearest multiple of b, on the piece that holds the expansion point.</summary>
    public static bool Ieee754Remainder(Algebra algebra, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        Reduce(algebra, double.Ieee754Remainder(a[0], b[0]), a, b, result);

    /// <summary>Adds a multiple of the square of a linear form to the quadratic terms: a quarter of the work of a product.</summary>
    private static void AddSquare(double factor, ReadOnlySpan<double> linear, Span<double> quadratic)
    {
        for (int i = 0, m = 0; i < linear.Length; i++)
        {
            double weight = factor * linear[i];
            quadratic[m++] += weight * linear[i];
            weight += weight;
            foreach (double other in linear[(i + 1)..])
            {
                quadratic[m++] += weight * other;
            }
        }
    }

    // Horner's rule. The partial sum that is still to be multiplied k times by x − x₀ matters only up to order − k.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compose(Algebra algebra, ReadOnlySpan<double> terms, double unit, ReadOnlySpan<double> x, Span<double> result, int order)
    {
        Monomials monomials = algebra.Monomials;
        int length = monomials.Start(order + 1), top = order;
        while (top > 1 && terms[top] == 0)
        {
            top--;
        }

        result = result[..length];
        if (top <= 1)
        {
            Vectors.Scale(result, 1 / unit, x);
            Vectors.Scale(result, terms[top], result);
            result[0] = terms[0];
            return;
        }

        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(2 * length)], 2 * length);
        Span<double> deviation = scratch.Span[..length], spare = scratch.Span[length..];
        Span<double> sum = top % 2 == 0 ? spare : result, next = top % 2 == 0 ? result : spare;
        Vectors.Scale(deviation, 1 / unit, x);
        deviation[0] = 0;
        Vectors.Scale(sum[..monomials.Start(order - top + 2)], terms[top], deviation);
        sum[0] = terms[top - 1];
        for (int k = top - 2; k >= 0; k--)
        {
            sum[monomials.Start(order - k)..monomials.Start(order - k + 1)].Clear();
            algebra.Multiply(in deviation[0], in sum[0], ref next[0], order - k);
            next[0] = terms[k];
            Span<double> done = sum;
            sum = next;
            next = done;
        }
    }

    /// <summary>Resolves (x, y) along and across its direction at the expansion point, and divides across by along.</summary>
    private static void Turn(Algebra algebra, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> along, Span<double> across, Span<double> slope)
    {
        double size = double.Hypot(x[0], y[0]), cos = x[0] / size, sin = y[0] / size;
        Vectors.Combine(along, cos, x, sin, y);
        Vectors.Combine(across, cos, y, -sin, x);
        along[0] = size;
        across[0] = 0;
        Divide(algebra, across, along, slope);
    }

    private static bool Pick(Algebra algebra, double value, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        if (a[0] == b[0] && !a[..algebra.Length].SequenceEqual(b[..algebra.Length]))
        {
            return Fail(algebra, value, result);
        }

        (value.Equals(a[0]) ? a : b)[..algebra.Length].CopyTo(result);
        result[0] = value;
        return true;
    }

    private static bool Reduce(Algebra algebra, double value, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        if (b[0] == 0)
        {
            return Fail(algebra, value, result);
        }

        Vectors.Combine(result[..algebra.Length], 1, a, -Math.Round((a[0] - value) / b[0]), b);
        result[0] = value;
        return true;
    }

    private static bool Fail(Algebra algebra, double value, Span<double> result)
    {
        result[..algebra.Length].Fill(double.NaN);
        result[0] = value;
        return false;
    }
}
