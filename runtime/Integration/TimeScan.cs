using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Error control cannot see a burn or a pulse that falls between the stages of a long step. This samples whatever depends on
/// time alone, which is cheap, and limits the step if any of it changes abruptly.
/// </summary>
internal static class TimeScan
{
    public const int Points = Samples + 1;

    private const int Samples = 128;

    // The stages of one step leave gaps of up to 0.28 of it, so this many steps miss nothing that the samples can see.
    private const int Steps = 64;

    // A smooth value bends by less than this share of its range from one sample to the next.
    private const double Bend = 0.01;

    /// <param name="sample">Writes the values, given the time and the length of the interval.</param>
    /// <param name="count">The number of values.</param>
    /// <param name="from">The start of the interval.</param>
    /// <param name="to">Its end.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MaxStep(Action<double, double, Span<double>> sample, int count, double from, double to)
    {
        using var scratch = new Scratch(Points * count);
        Span<double> values = scratch.Span;
        values.Clear();
        for (int i = 0; i < Points; i++)
        {
            sample(Time(i, from, to), to - from, values.Slice(i * count, count));
        }

        return MaxStep(values, from, to);
    }

    public static double Time(int point, double from, double to) => from + (to - from) * point / Samples;

    /// <summary>The same for values that have been sampled at each <see cref="Time"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MaxStep(ReadOnlySpan<double> values, double from, double to)
    {
        int count = values.Length / Points;
        for (int value = 0; value < count; value++)
        {
            double least = values[value], most = least, bend = 0;
            for (int i = value + count; i < values.Length; i += count)
            {
                (least, most) = (double.MinNative(least, values[i]), double.MaxNative(most, values[i]));
                bend = i + count < values.Length ? double.MaxNative(bend, Math.Abs(values[i - count] - 2 * values[i] + values[i + count])) : bend;
            }

            if (bend > Bend * (most - least) + 1e-12 * Math.Abs(most))
            {
                return Math.Abs(to - from) / Steps;
            }
        }

        return double.PositiveInfinity;
    }
}
