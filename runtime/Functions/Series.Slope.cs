namespace DaruffGen.CompilerServices;

// Jacobians take the slope of a special function from its series, which is expanded one degree further for that.
public static partial class Series
{
    /// <summary>The slope of a function.</summary>
    public static double Slope(Func<double, Span<double>, double> series, double at)
    {
        double slope = 0;
        Slope(series, at, new Span<double>(ref slope));
        return slope;
    }

    /// <summary>The slope of a function that takes an index.</summary>
    public static double Slope(Func<double, double, Span<double>, double> series, double at, double index)
    {
        double slope = 0;
        Slope(series, at, index, new Span<double>(ref slope));
        return slope;
    }

    /// <summary>Expands the slope of a function.</summary>
    public static double Slope(Func<double, Span<double>, double> series, double at, Span<double> terms)
    {
        Span<double> function = stackalloc double[terms.Length + 1];
        return Differentiate(function, series(at, function), terms);
    }

    /// <summary>Expands the slope of a function that takes an index.</summary>
    public static double Slope(Func<double, double, Span<double>, double> series, double at, double index, Span<double> terms)
    {
        Span<double> function = stackalloc double[terms.Length + 1];
        return Differentiate(function, series(at, index, function), terms);
    }

    private static double Differentiate(ReadOnlySpan<double> function, double unit, Span<double> terms)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = (k + 1) * function[k + 1] / unit;
        }

        return unit;
    }
}
