namespace DaruffGen.CompilerServices;

/// <summary>Y and K, which are infinite at 0. They grow with the order and with the degree, so recurrences upwards are stable.</summary>
internal static class SingularBessel
{
    public static double Value(BesselFamily family, double n, double x) =>
        double.IsNaN(n + x) ? n + x : family.Reflection((long)n) * Climb(family, (long)Math.Abs(n), x).Value;

    public static double Expand(BesselFamily family, double n, double at, Span<double> terms)
    {
        if (double.IsNaN(n + at))
        {
            terms.Fill(n + at);
            return 1;
        }

        double unit = Math.Min(Series.Unit(at), 1), order = Math.Abs(n), reflection = family.Reflection((long)n);
        (double below, double value) = Climb(family, (long)order, at);
        terms[0] = reflection * value;
        if (terms.Length > 1)
        {
            terms[1] = reflection * (-family.Sign * unit * below - order * (unit / at) * value);
            family.Continue(order, at, unit, terms);
        }

        return unit;
    }

    /// <summary>The functions of orders n − 1 and n.</summary>
    private static (double Below, double Value) Climb(BesselFamily family, long n, double x)
    {
        if (Limit(family, n, x) is { } limit)
        {
            return (limit, limit);
        }

        (double value, double one) = LowOrderBessel.Singular(family, x);
        double below = family.Sign * one;
        long bits = 0;
        for (long m = 0; m < n && double.IsFinite(value); m++)
        {
            (below, value) = (value, m == 0 ? one : family.Next(m, x, value, below));
            if (Math.Abs(value) > BesselFamily.Rescale)
            {
                (below, value) = (below / BesselFamily.Rescale, value / BesselFamily.Rescale);
                bits += BesselFamily.RescaleBits;
            }
        }

        double decay = family.IsModified ? -x : 0;
        return (BesselFamily.Unscale(below, bits, decay), BesselFamily.Unscale(value, bits, decay));
    }

    /// <summary>The value outside the domain, at its ends or out of range, where no recurrence is needed. Otherwise null.</summary>
    private static double? Limit(BesselFamily family, long n, double x) => x switch
    {
        < 0 => double.NaN,
        0 => family.Sign * double.PositiveInfinity,
        double.PositiveInfinity => 0,
        _ => family.LogSize(n, x) switch
        {
            < -BesselFamily.OutOfRange => family.Sign * double.PositiveInfinity,
            > BesselFamily.OutOfRange => 0,
            _ => null,
        },
    };
}
