namespace DaruffGen;

/// <summary>
/// The value at 0 of one coefficient, from samples at steps that shrink by a fixed ratio. Neville's scheme interpolates each run
/// of the latest samples, and the result that agrees best with its neighbours in the table stands, as in Ridders' method.
/// </summary>
/// <param name="weights">From <see cref="Pace.Weights"/>.</param>
internal sealed class Limit(double[] weights)
{
    /// <summary>The error, relative to the coefficient's size nearby, up to which a limit is accepted.</summary>
    private const double Tolerance = 4e-6;

    private const int MinDegree = 3, MinSamplesOfZero = 6, Lately = 8;

    // Multiples of the noise: a sample below the first may be zero, and one above the second tells the size beyond doubt.
    private const double Significant = 1e3, Certain = 1e7;

    // The last three rows of the table. They are made once two samples differ, as most coefficients never do.
    private double[]? row;
    private double[] previous = [];
    private double[] earlier = [];
    private (double Sample, double Noise, double EarlierNoise) last;
    private (double Value, double Error) best = (0, double.PositiveInfinity);
    private double leastNoise = double.PositiveInfinity;
    private int samples;
    private int run;
    private int sinceClean = Lately;

    /// <summary>Whether no sample could be told from zero.</summary>
    public bool IsZero => RoughSize == 0 && samples >= MinSamplesOfZero;

    public bool IsKnown => double.IsFinite(Error);

    public double Value => IsZero ? 0 : best.Value;

    public double Error => IsZero ? leastNoise : best.Error;

    /// <summary>Whether samples have lately lain on a smooth curve all but to rounding.</summary>
    public bool IsClean => sinceClean < Lately;

    /// <summary>The size of the nearest sample that rounding has left most of its digits, or 0.</summary>
    public double Size { get; private set; }

    /// <summary>The size of the nearest sample that can be told from zero, or 0.</summary>
    public double RoughSize { get; private set; }

    /// <summary>Whether the latest samples lie on a smooth curve.</summary>
    public bool IsSmooth { get; private set; }

    /// <summary>Whether the latest sample made the result much better.</summary>
    public bool Improved { get; private set; }

    public void Add(double sample, double noise)
    {
        (IsSmooth, Improved) = (false, false);
        sinceClean++;
        if (!double.IsFinite(sample) || !double.IsFinite(noise))
        {
            (run, last) = (0, default);
            return;
        }

        // One disturbed run can show too little by chance, and three hardly.
        double recentNoise = Math.Max(noise, Math.Max(last.Noise, last.EarlierNoise));
        if (run >= 2)
        {
            samples++;
            leastNoise = Math.Min(leastNoise, recentNoise);

            // One sample may have fallen right beside the singular point, and two cannot.
            double size = Math.Min(Math.Abs(sample), Math.Abs(last.Sample));
            RoughSize = size > Significant * recentNoise ? size : RoughSize;
            Size = size > Certain * recentNoise ? size : Size;
        }

        (double value, double disagreement) = Interpolate(sample);
        double error = Math.Max(disagreement, recentNoise);
        IsSmooth = IsZero || error <= Tolerance * Math.Max(Math.Abs(sample), Math.Abs(last.Sample));
        sinceClean = IsZero || (IsSmooth && error <= 10 * Significant * recentNoise) ? 0 : sinceClean;
        if (IsSmooth && RoughSize > 0)
        {
            Consider(value, error);
        }

        last = (sample, noise, last.Noise);
        run++;
    }

    private void Consider(double value, double error)
    {
        // Far samples may lie on another smooth piece than the point does, so the nearer ones have the last word.
        bool contradicts = Math.Abs(value - best.Value) > 100 * (error + best.Error);
        Improved = contradicts || error < 0.7 * best.Error;
        if (contradicts || error < best.Error)
        {
            best = (value, error);
        }
    }

    private (double Value, double Disagreement) Interpolate(double sample)
    {
        if (row is null && (run == 0 || sample == last.Sample))
        {
            return (sample, run >= MinDegree + 2 ? 0 : double.PositiveInfinity);
        }

        if (row is null)
        {
            (row, previous, earlier) = (Filled(last.Sample), Filled(last.Sample), Filled(last.Sample));
        }

        (row, previous, earlier) = (earlier, row, previous);
        row[0] = sample;
        (double Value, double Disagreement) found = (sample, double.PositiveInfinity);
        for (int k = 1; k < row.Length && k <= run; k++)
        {
            double value = row[k] = row[k - 1] + (row[k - 1] - previous[k - 1]) * weights[k];
            double change = double.MaxNative(Math.Abs(value - previous[k]), Math.Abs(value - earlier[k]));
            change = double.MaxNative(change, Math.Abs(value - row[k - 1]));
            if (k >= MinDegree && k <= run - 2 && change < found.Disagreement)
            {
                found = (value, change);
            }
        }

        return found;
    }

    private double[] Filled(double value)
    {
        double[] values = new double[weights.Length];
        Array.Fill(values, value);
        return values;
    }
}
