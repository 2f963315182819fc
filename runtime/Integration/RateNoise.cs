namespace DaruffGen;

/// <summary>
/// The rounding error of a system's rates. It shows in the error estimate in proportion to the step, so control would chase it to ever
/// shorter steps. It is large where terms cancel, and where a late epoch is multiplied by a frequency.
/// </summary>
internal sealed class RateNoise(OdeSystem system)
{
    // The noise is measured again after this many steps.
    private const int Lifetime = 16;

    // The error weights sum to about 5 in size, and the samples may have missed the largest noise.
    private const double Gain = 4;

    private const int Samples = 6;

    private double[] level = [];
    private double[] rates = [];
    private int stepsLeft;

    public void Forget() => stepsLeft = 0;

    public void Age() => stepsLeft = Math.Max(0, stepsLeft - 1);

    /// <summary>Takes from an error estimate what the noise explains.</summary>
    public void Discount(Span<double> error, double step)
    {
        for (int i = 0; stepsLeft > 0 && i < error.Length; i++)
        {
            error[i] = Math.Max(0, Math.Abs(error[i]) - (Gain * step * level[i]));
        }
    }

    /// <summary>Samples the rates a few last digits apart, in the state and perhaps the time. What no line fits is noise.</summary>
    /// <param name="course">It is sampled at its start.</param>
    /// <param name="clock">Whether the time moves too.</param>
    /// <param name="seed">Chooses the samples, so that a pattern that hides the noise is not met again and again.</param>
    public void Measure(Course course, bool clock, double seed)
    {
        int n = system.Rate.Length;
        if (level.Length < n)
        {
            level = new double[n];
            rates = new double[Samples * n];
        }

        double time = course.Time;
        double tick = clock ? course.Direction * (Math.BitIncrement(Math.Abs(time)) - Math.Abs(time)) : 0;
        bool hasRoom = course.Within(time + (Samples * tick)) == time + (Samples * tick);
        for (int sample = 0; sample < Samples; sample++)
        {
            Disturb(course.Start, sample, BitConverter.DoubleToUInt64Bits(seed));
            system.Evaluate(hasRoom ? time + (sample * tick) : time);
            system.Rate.CopyTo(rates.AsSpan(sample * n));
        }

        for (int i = 0; i < n; i++)
        {
            level[i] = Roughness(i, n);
        }

        stepsLeft = Lifetime;
    }

    // Each entry moves by its own multiple of its last digit, or differences of entries would not move at all.
    private void Disturb(ReadOnlySpan<double> start, int sample, ulong seed)
    {
        Span<double> point = system.Point;
        for (int i = 0; i < point.Length; i++)
        {
            double digit = Math.BitIncrement(Math.Abs(start[i])) - Math.Abs(start[i]);
            int jitter = TwoRandomBits(seed + (ulong)((i * Samples) + sample));
            point[i] = start[i] == 0 ? 0 : start[i] + (digit * ((sample * (1 + (i % 3))) + jitter));
        }
    }

    private static int TwoRandomBits(ulong key)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong mixed = key * Golden;
        return (int)(((mixed ^ (mixed >> 32)) * Golden) >> 62);
    }

    // The largest second difference, unless one alone stands out: a jump in the rates is no noise.
    private double Roughness(int entry, int stride)
    {
        Span<double> bends = stackalloc double[Samples - 2];
        for (int sample = 0; sample < bends.Length; sample++)
        {
            int at = entry + (sample * stride);
            bends[sample] = Math.Abs(rates[at] - (2 * rates[at + stride]) + rates[at + (2 * stride)]);
        }

        bends.Sort();
        double roughness = Math.Min(bends[^1], 8 * bends[1]);
        return double.IsFinite(roughness) ? roughness : 0;
    }
}
