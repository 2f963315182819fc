using System.ComponentModel;
using System.Runtime.InteropServices;

namespace DaruffGen.CompilerServices;

/// <summary>Applies a function that has no vector form to each lane of a vector of doubles.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Lanewise
{
    /// <summary>Applies a function of one argument.</summary>
    public static TVector Apply<TVector>(Func<double, double> function, TVector x)
        where TVector : unmanaged
    {
        foreach (ref double lane in Lanes(ref x))
        {
            lane = function(lane);
        }

        return x;
    }

    /// <summary>Applies a function of two arguments.</summary>
    public static TVector Apply<TVector>(Func<double, double, double> function, TVector x, TVector y)
        where TVector : unmanaged
    {
        Span<double> first = Lanes(ref x), second = Lanes(ref y);
        for (int lane = 0; lane < first.Length; lane++)
        {
            first[lane] = function(first[lane], second[lane]);
        }

        return x;
    }

    /// <summary>Applies the slope of a function of <see cref="Series"/>.</summary>
    public static TVector Slope<TVector>(Func<double, Span<double>, double> series, TVector x)
        where TVector : unmanaged
    {
        foreach (ref double lane in Lanes(ref x))
        {
            lane = Series.Slope(series, lane);
        }

        return x;
    }

    /// <summary>Applies the slope of a function of <see cref="Series"/> that takes an index.</summary>
    public static TVector Slope<TVector>(Func<double, double, Span<double>, double> series, TVector x, TVector index)
        where TVector : unmanaged
    {
        Span<double> points = Lanes(ref x), indices = Lanes(ref index);
        for (int lane = 0; lane < points.Length; lane++)
        {
            points[lane] = Series.Slope(series, points[lane], indices[lane]);
        }

        return x;
    }

    private static Span<double> Lanes<TVector>(ref TVector vector)
        where TVector : unmanaged => MemoryMarshal.Cast<TVector, double>(new Span<TVector>(ref vector));
}
