namespace DaruffGen;

/// <summary>
/// The rounding error of a system's rates. It shows in the error estimate in proportion to the step, so control would chase it to ever
/// shorter steps. It is large where terms cancel, and where a late epoch is multiplied by a frequency.
/// </summary>
internal sealed class RateNoise(OdeSystem system)
{
    // A measurement holds for this many steps.
    private const int Lifetime = 16;

    // The error weights sum to about 5 in size, and the samples may have missed the largest noise.
    private const double Gain = 4;

    // A value that is all noise has no other allowance to make up for that.
    private const double RelativeGain = 32;

    // So many measurements on a leg show noise that they miss, which stalls a value that starts from rest at a switch.
    private const int Persistent = 256;

    private static readonly double[] Differences = ThirdDifferences();

    private double[] level = [];

    // The highest level that each value has had, as long as it is no more than the sum of its noise. Zero for other values.
    private double[] lasting = [];

    // What the noise of the other values adds to each rate within a step, for each unit of its length.
    private double[] carried = [];
    private double[] rates = [];
    private int stepsLeft;
    private int measurements;

    /// <summary>Whether it has been measured on this leg.</summary>
    public bool IsKnown { get; private set; }

    // In last digits from the start. They are uneven, since rounding repeats itself at even ones.
    private static ReadOnlySpan<int> Offsets => [1, 2, 5, 10, 14, 21, 23];

    public void Forget()
    {
        stepsLeft = measurements = 0;
        IsKnown = false;
    }

    public void Age() => stepsLeft = Math.Max(0, stepsLeft - 1);

    /// <summary>Takes from an error estimate what the noise explains.</summary>
    public void Discount(Span<double> error, double step)
    {
        double gain = system.IsRelative ? RelativeGain : Gain;
        for (int i = 0; stepsLeft > 0 && i < error.Length; i++)
        {
            error[i] = Math.Max(0, Math.Abs(error[i]) - (gain * step * (level[i] + (step * carried[i]))));
        }
    }

    /// <summary>Samples the rates a few last digits apart, in the state and perhaps the time. What no parabola fits is noise.</summary>
    /// <param name="course">It is sampled at its start.</param>
    /// <param name="clock">Whether the time moves too.</param>
    /// <param name="seed">Chooses the samples, so that a pattern that hides the noise is not met again and again.</param>
    public void Measure(Course course, bool clock, double seed)
    {
        int n = system.Rate.Length;
        if (level.Length < n)
        {
            level = new double[n];
            lasting = new double[n];
            carried = new double[n];
            rates = new double[Offsets.Length * n];
        }

        // A jump in the rates is no noise, and can be in only one of two windows.
        Array.Fill(level, double.PositiveInfinity);
        bool hasStairs = ++measurements > Persistent && system.Lookout is { HasSwitches: true };
        for (int window = 0; window < 2; window++)
        {
            Sample(course, clock, window, BitConverter.DoubleToUInt64Bits(seed));
            for (int i = 0; i < n; i++)
            {
                level[i] = Math.Min(level[i], Math.Max(Roughness(i, n), hasStairs ? Stair(i, n) : 0));
            }
        }

        if (system.IsRelative)
        {
            Remember(course);
        }

        stepsLeft = Lifetime;
        IsKnown = true;
    }

    /// <summary>
    /// Finds how the measured noise passes from one value to the rate of another, as from a speed to a position. Where both start
    /// from rest, that is most of the position's error.
    /// </summary>
    public void Carry(Course course)
    {
        int n = system.Rate.Length;
        double span = 1e-3 * course.Interval;
        for (int sample = 0; sample < 3; sample++)
        {
            course.Start.CopyTo(system.Point);
            Vectors.AddScaled(system.Point, (sample - 1) * span, level);
            system.Evaluate(course.Time);
            system.Rate.CopyTo(rates.AsSpan(sample * n));
        }

        // A jump can be on only one side.
        for (int i = 0; i < n; i++)
        {
            double change = Math.Min(Math.Abs(rates[i] - rates[n + i]), Math.Abs(rates[(2 * n) + i] - rates[n + i]));
            carried[i] = double.IsFinite(change) ? change / span : 0;
        }
    }

    private static double Fraction(ulong key)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong mixed = key * Golden;
        return 0.15 + (0.7 * (((mixed ^ (mixed >> 32)) * Golden) >> 54) / 1024);
    }

    // Rounding can be smooth across all samples. A value that is all noise would then stall the steps where that is so.
    private void Remember(Course course)
    {
        for (int i = 0; i < system.Rate.Length; i++)
        {
            double highest = Math.Max(level[i], IsKnown ? lasting[i] : 0);
            lasting[i] = Math.Abs(course.Start[i]) < RelativeGain * course.Done * highest ? highest : 0;
            level[i] = Math.Max(level[i], lasting[i]);
        }
    }

    private void Sample(Course course, bool clock, int window, ulong seed)
    {
        double tick = clock ? course.Direction * LastDigit.Of(course.Time) : 0, last = course.Time + (2 * Offsets[^1] * tick);
        tick = course.Within(last) == last ? tick : 0;
        for (int sample = 0; sample < Offsets.Length; sample++)
        {
            Disturb(course.Start, window == 0 ? Offsets[sample] : -Offsets[sample], seed);
            system.Evaluate(course.Time + (((window * Offsets[^1]) + Offsets[sample]) * tick));
            system.Rate.CopyTo(rates.AsSpan(sample * system.Rate.Length));
        }
    }

    // Each entry moves by a fraction of its own, so it is rounded as the stages of a step are.
    private void Disturb(ReadOnlySpan<double> start, int offset, ulong seed)
    {
        Span<double> point = system.Point;
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = start[i] == 0 ? 0 : start[i] + (offset * (1 + Fraction(seed + (ulong)i)) * LastDigit.Of(start[i]));
        }
    }

    // The effect of a quarter of a last digit. A product with a frequency near a power of 2 rounds too slowly for samples to show it.
    private double Stair(int entry, int stride)
    {
        double change = Math.Abs(rates[entry + ((Offsets.Length - 1) * stride)] - rates[entry]);
        return double.IsFinite(change) ? change / (4 * (Offsets[^1] - Offsets[0])) : 0;
    }

    // For each four samples in a row, the weights of their third difference. They sum to 2 in size.
    private static double[] ThirdDifferences()
    {
        int[] offsets = [.. Offsets];
        List<double> all = [];
        for (int first = 0; first + 4 <= offsets.Length; first++)
        {
            int[] four = offsets[first..(first + 4)];
            double[] weights = [.. four.Select(own => four.Where(other => other != own).Aggregate(1.0, (w, other) => w / (own - other)))];
            double size = weights.Sum(Math.Abs);
            all.AddRange(weights.Select(weight => 2 * weight / size));
        }

        return [.. all];
    }

    // How far a sample is from the parabola through its neighbours, at most.
    private double Roughness(int entry, int stride)
    {
        ReadOnlySpan<double> weights = Differences;
        double largest = 0;
        for (int first = 0; 4 * first < weights.Length; first++)
        {
            double difference = 0;
            for (int own = 1; own < 4; own++)
            {
                difference += weights[(4 * first) + own] * (rates[entry + ((first + own) * stride)] - rates[entry + (first * stride)]);
            }

            largest = Math.Max(largest, Math.Abs(difference));
        }

        return double.IsFinite(largest) ? largest : 0;
    }
}
