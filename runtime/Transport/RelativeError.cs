using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>
/// The <see cref="OdeSystem.Error"/> of a motion that has no covariance. Each value is judged by the larger of its sizes at the two
/// ends of the step, so no unit enters, and a value is followed as it grows from zero or decays.
/// </summary>
internal static class RelativeError
{
    // A value that is zero at both ends has no size yet. Its error then counts as this share of what is allowed.
    private const double Unsized = 1e-30;

    // A state that began at zero may hold only rounding while it is below this share of the largest, and borrows the size of that.
    private const double Faint = 1e-12;

    // Keeps the powers of a large state finite.
    private const double Heaviest = 1e200;

    /// <summary>Judges each number by itself. There are whole vectors of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double OfNumbers(
        ReadOnlySpan<double> before, ReadOnlySpan<double> after, ReadOnlySpan<double> error, double tolerance, double steps)
    {
        ReadOnlySpan<Vector<double>> starts = MemoryMarshal.Cast<double, Vector<double>>(before);
        ReadOnlySpan<Vector<double>> ends = MemoryMarshal.Cast<double, Vector<double>>(after);
        ReadOnlySpan<Vector<double>> errors = MemoryMarshal.Cast<double, Vector<double>>(error);
        double ofSize = OdeSystem.Portion(tolerance, steps) + OdeSystem.Rounding;
        double ofChange = OdeSystem.Floor(0, 1, steps);
        var least = Vector.Create(OdeSystem.Floor(0, 0, steps));
        Vector<double> worst = default, zeroIfFinite = default;
        for (int i = 0; i < starts.Length; i++)
        {
            Vector<double> size = Vector.MaxNative(Vector.Abs(starts[i]), Vector.Abs(ends[i]));
            Vector<double> allowed = (ofSize * size) + (ofChange * Vector.Abs(ends[i] - starts[i])) + least;
            Vector<double> isUnsized = Vector.Equals<double>(size, Vector<double>.Zero);
            worst = Vector.MaxNative(worst, Vector.ConditionalSelect(isUnsized, Vector.Create(Unsized), Vector.Abs(errors[i]) / allowed));
            zeroIfFinite += 0 * (allowed + errors[i]);
        }

        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, worst[lane]);
        }

        return largest + Vector.Sum(zeroIfFinite);
    }

    /// <summary>
    /// Judges each polynomial up to each degree in turn, for deviations as large as the coordinates. So large terms of a high degree
    /// excuse no error in a lower one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double OfPolynomials(
        Motion motion,
        Monomials monomials,
        ReadOnlySpan<double> before,
        ReadOnlySpan<double> after,
        ReadOnlySpan<double> error,
        double steps)
    {
        int stride = after.Length / motion.Rows;
        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(monomials.Length)], monomials.Length);
        Span<double> weights = scratch.Span;
        Weigh(motion, monomials, after, weights);

        double ofSize = OdeSystem.Portion(motion.Options.Tolerance, steps) + OdeSystem.Rounding;
        double ofChange = OdeSystem.Floor(0, 1, steps);
        double worst = 0;
        for (int first = 0; first < after.Length; first += stride)
        {
            double size = 0, change = 0, total = 0;
            for (int degree = 0, m = 0; degree <= monomials.Order; degree++)
            {
                for (int end = monomials.Start(degree + 1); m < end; m++)
                {
                    size += weights[m] * double.MaxNative(Math.Abs(before[first + m]), Math.Abs(after[first + m]));
                    change += weights[m] * Math.Abs(after[first + m] - before[first + m]);
                    total += weights[m] * Math.Abs(error[first + m]);
                }

                double allowed = (ofSize * size) + (ofChange * change) + OdeSystem.Floor(0, 0, steps);
                worst = Math.Max(worst, !double.IsFinite(allowed + total) ? double.NaN : size == 0 ? Unsized : total / allowed);
            }
        }

        return worst;
    }

    /// <summary>Writes the value of each monomial for deviations of the given sizes.</summary>
    public static void Weigh(Monomials monomials, ReadOnlySpan<double> sizes, Span<double> weights)
    {
        monomials.Powers(sizes, weights);
        foreach (ref double weight in weights)
        {
            weight = double.MinNative(weight, Heaviest);
        }
    }

    // The variables are the coordinates or else all the states. One that stays at zero has no size of its own, and takes 1.
    private static void Weigh(Motion motion, Monomials monomials, ReadOnlySpan<double> after, Span<double> weights)
    {
        int stride = after.Length / motion.Rows;
        Span<double> sizes = stackalloc double[monomials.Variables];
        double largest = 0;
        foreach (double value in motion.Centre)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        for (int i = 0; i < sizes.Length; i++)
        {
            int state = sizes.Length == motion.States ? i : motion.Equations.StateOf(i), row = motion.OwnCoordinate(state);
            double size = Math.Max(Math.Abs(motion.Centre[state]), row < 0 ? 0 : Math.Abs(after[row * stride]));
            bool isFaint = motion.Centre[state] == 0 && size < Faint * largest;
            sizes[i] = size == 0 ? 1 : isFaint ? largest : size;
        }

        Weigh(monomials, sizes, weights);
    }
}
