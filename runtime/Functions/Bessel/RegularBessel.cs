namespace DaruffGen.CompilerServices;

/// <summary>J and I, which are smooth everywhere. Their derivatives come from the neighbouring orders: 2C′ₙ = Cₙ₋₁ ± Cₙ₊₁.</summary>
internal static class RegularBessel
{
    public static double Value(BesselFamily family, double n, double x)
    {
        double value = 0;
        Neighbours(family, n, x, new Span<double>(ref value));
        return value;
    }

    public static double Expand(BesselFamily family, double n, double at, Span<double> terms)
    {
        // Beside each sum goes that of the absolute values, to which its rounding error is proportional.
        int count = 2 * terms.Length - 1;
        Span<double> derivatives = stackalloc double[count], sizes = stackalloc double[count], errors = stackalloc double[terms.Length];
        Neighbours(family, n, at, derivatives);
        for (int i = 0; i < count; i++)
        {
            sizes[i] = Math.Abs(derivatives[i]);
        }

        double factorial = 1;
        for (int k = 1; k < terms.Length; k++)
        {
            count -= 2;
            for (int i = 0; i < count; i++)
            {
                derivatives[i] = 0.5 * derivatives[i] + family.Sign * 0.5 * derivatives[i + 2];
                sizes[i] = 0.5 * sizes[i] + 0.5 * sizes[i + 2];
            }

            factorial *= k;
            terms[k] = derivatives[count / 2] / factorial;
            errors[k] = sizes[count / 2] / factorial;
        }

        terms[0] = Value(family, n, at);
        if (!family.IsModified && terms.Length > 2 && Math.Abs(at) >= LowOrderBessel.SeriesLimit)
        {
            PreferEquation(family, n, at, errors, terms);
        }

        return 1;
    }

    // The differences of J cancel where x is near a large n. Bessel's equation is stable there, though not for a small x.
    // Its two basic solutions show how it magnifies the errors of the value and the slope.
    private static void PreferEquation(BesselFamily family, double n, double at, ReadOnlySpan<double> errors, Span<double> terms)
    {
        Span<double> fromValue = stackalloc double[terms.Length], fromSlope = stackalloc double[terms.Length];
        (fromValue[0], fromValue[1]) = (terms[0], 0);
        (fromSlope[0], fromSlope[1]) = (0, terms[1]);
        family.Continue(n, at, 1, fromValue);
        family.Continue(n, at, 1, fromSlope);
        for (int k = 2; k < terms.Length; k++)
        {
            const double Margin = 8;
            if (Margin * (Math.Abs(fromValue[k]) + Math.Abs(fromSlope[k])) < errors[k])
            {
                terms[k] = fromValue[k] + fromSlope[k];
            }
        }
    }

    /// <summary>Writes the functions of consecutive orders, with n in the middle. The orders and x may have either sign.</summary>
    private static void Neighbours(BesselFamily family, double n, double x, Span<double> values)
    {
        if (double.IsNaN(n + x))
        {
            values.Fill(n + x);
            return;
        }

        long reach = values.Length / 2, middle = (long)Math.Abs(n), first = Math.Max(middle - reach, 0);
        Span<double> positive = stackalloc double[(int)(middle + reach - first + 1)];
        Consecutive(family, first, Math.Abs(x), positive);
        for (int i = 0; i < values.Length; i++)
        {
            long order = (long)n - reach + i;
            double parity = double.IsNegative(x) && long.IsOddInteger(order) ? -1 : 1;
            values[i] = parity * family.Reflection(order) * positive[(int)(Math.Abs(order) - first)];
        }
    }

    /// <summary>Writes the functions of the orders from <paramref name="first"/> on. Neither it nor x is negative.</summary>
    private static void Consecutive(BesselFamily family, long first, double x, Span<double> values)
    {
        long last = first + values.Length - 1;
        if (x < LowOrderBessel.SeriesLimit)
        {
            PowerSeries(family, first, x, values);
        }
        else if (family.LogSize(last, x) > BesselFamily.OutOfRange)
        {
            values.Fill(double.PositiveInfinity);
        }
        else if (double.IsInfinity(x) || family.LogSize(first, x) < -BesselFamily.OutOfRange)
        {
            values.Clear();
        }
        else if (!family.IsModified && last <= x)
        {
            Upwards(first, x, values);
        }
        else
        {
            Downwards(family, first, x, values);
        }
    }

    // (x/2)ᵐ/m! Σ (±x²/4)ᵏ m!/(k! (m + k)!).
    private static void PowerSeries(BesselFamily family, long first, double x, Span<double> values)
    {
        double leading = 1;
        for (long m = 1; m <= first && leading != 0; m++)
        {
            leading *= x / (2 * m);
        }

        for (int i = 0; i < values.Length; i++)
        {
            double m = first + i, sum = 1, term = 1;
            for (int k = 1; Math.Abs(term) > 1e-17; k++)
            {
                term *= family.Sign * x * x / (4 * k * (m + k));
                sum += term;
            }

            values[i] = leading * sum;
            leading *= x / (2 * m + 2);
        }
    }

    // J oscillates up to the order x, and so far its recurrence is stable either way.
    private static void Upwards(long first, double x, Span<double> values)
    {
        var hankel = LowOrderBessel.Hankel(x);
        (double current, double above) = (hankel.Zero.Real, hankel.One.Real);
        for (long m = 0; m < first + values.Length; m++)
        {
            if (m >= first)
            {
                values[(int)(m - first)] = current;
            }

            (current, above) = (above, BesselFamily.Ordinary.Next(m + 1, x, above, current));
        }
    }

    // Miller's method: from any start at a high order, the recurrence downwards settles on a multiple of J or I.
    private static void Downwards(BesselFamily family, long first, double x, Span<double> values)
    {
        Span<long> bitsThen = stackalloc long[values.Length];
        long last = first + values.Length - 1, bits = 0;
        double current = 1, above = 0;
        for (long m = Start(family, last, x) - 1; m >= 0; m--)
        {
            (current, above) = (family.Next(m + 1, x, current, above), current);
            if (Math.Abs(current) > BesselFamily.Rescale)
            {
                (current, above) = (current / BesselFamily.Rescale, above / BesselFamily.Rescale);
                bits += BesselFamily.RescaleBits;
            }

            if (m >= first && m <= last)
            {
                values[(int)(m - first)] = current;
                bitsThen[(int)(m - first)] = bits;
            }
        }

        // The multiple follows from a Wronskian: I₁K₀ + I₀K₁ = 1/x, or J₁Y₀ − J₀Y₁ = 2/πx.
        (double zero, double one) = LowOrderBessel.Singular(family, x);
        double multiple = (above * zero + family.Sign * current * one) * x * (family.IsModified ? 1 : Math.PI / 2);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = BesselFamily.Unscale(values[i] / multiple, bitsThen[i] - bits, family.IsModified ? x : 0);
        }
    }

    // The error of a start falls as the square of the growth of the recurrence upwards.
    private static long Start(BesselFamily family, long last, double x)
    {
        long m = last + 1;
        for (double current = 1, below = 0; Math.Abs(current) < 1e12; m++)
        {
            (current, below) = (family.Next(m, x, current, below), current);
        }

        return m;
    }
}
