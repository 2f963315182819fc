namespace DaruffGen;

/// <summary>Notes how large the terms of a map become on the way, since they keep the errors of that size when they cancel again.</summary>
internal sealed class TermPeaks(Monomials monomials, int rows) : IStepObserver
{
    // Terms are largest where steps are shortest, so a few of the steps show that.
    private const int Spacing = 8;

    private readonly double[] peaks = new double[monomials.Order + 1];
    private readonly double[] sizes = new double[monomials.Order + 1];
    private int steps;

    public void Clear()
    {
        Array.Clear(peaks);
        steps = 0;
    }

    public bool Passed(Course course, IStepper stepper, double step, double fraction)
    {
        if (++steps % Spacing == 0)
        {
            Measure(course.System.Point);
            for (int degree = 0; degree < peaks.Length; degree++)
            {
                peaks[degree] = Math.Max(peaks[degree], sizes[degree]);
            }
        }

        return true;
    }

    /// <summary>The most by which the terms of a degree above the first have fallen from their peak, at the end.</summary>
    public double Fall(ReadOnlySpan<double> end)
    {
        Measure(end);
        return Enumerable.Range(2, Math.Max(0, peaks.Length - 2)).Select(degree => peaks[degree] / sizes[degree]).Append(1).Max();
    }

    private void Measure(ReadOnlySpan<double> point)
    {
        Array.Clear(sizes);
        for (int first = 0; first < point.Length; first += point.Length / rows)
        {
            for (int degree = 2; degree < sizes.Length; degree++)
            {
                ReadOnlySpan<double> terms = point[(first + monomials.Start(degree))..(first + monomials.Start(degree + 1))];
                sizes[degree] += Math.Sqrt(Vectors.Dot(terms, terms));
            }
        }
    }
}
