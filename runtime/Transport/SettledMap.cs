using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Expands a propagation for a user. Where terms have fallen far from their peak, as after the periapsis of a very eccentric orbit, it is
/// expanded again with other steps. The map then ends below the first degree on which the two disagree.
/// </summary>
internal static class SettledMap
{
    // A lesser fall leaves the terms many digits.
    private const double SuspectFall = 1e4;

    // Terms are settled if they agree to this share of their own degree, or to the second of the lower degrees.
    private const double OfDegree = 1e-3, OfLower = 1e-6;

    /// <param name="system">Its motion has begun.</param>
    /// <param name="motion">That motion.</param>
    /// <param name="chain">It has been reset to the motion's centre.</param>
    public static TaylorMap Of(PolynomialSystem system, Propagation motion, MapChain chain)
    {
        bool isWatched = motion is { IsContinuous: true, Options.PropagationStep: null } && system.Order > 1;
        double fall = 1;
        chain.Append((isWatched ? system.ExpandWatched(out fall) : system.Expand(null)) is { } error ? throw error : system.Map);
        TaylorMap map = chain.ToTaylorMap();
        if (!(fall > SuspectFall))
        {
            return map;
        }

        double tolerance = Math.Max(4 * motion.Options.Tolerance, 4e-12);
        int settled = SettledOrder(map, Again(motion, map.Order, tolerance), motion.Centre, Math.Max(OfDegree, 10 * tolerance));
        return settled < map.Order ? map.Truncated(settled) : map;
    }

    private static TaylorMap Again(Propagation motion, int order, double tolerance)
    {
        var other = new Propagation(motion.Equations, discrete: false, motion.Options with { Tolerance = tolerance })
        {
            IsRelative = motion.IsRelative,
        };
        other.Begin(motion.Centre, Covariance.FromSigmas(motion.Sigmas), motion.From, motion.To);
        var system = new PolynomialSystem(other, order);
        var chain = new MapChain(motion.States, order);
        chain.Reset(motion.Centre);
        chain.Append(system.Expand(null) is { } error ? throw error : system.Map);
        return chain.ToTaylorMap();
    }

    // Each term counts by what it gives for deviations as large as the states.
    private static int SettledOrder(TaylorMap map, TaylorMap other, double[] centre, double share)
    {
        Monomials monomials = map.Algebra.Monomials;
        double[] scales = [.. centre.Zip(map.ConstantPart(), (start, end) => start != 0 ? Math.Abs(start) : end != 0 ? Math.Abs(end) : 1)];
        double[] weights = new double[monomials.Length], lower = [.. scales];
        RelativeError.Weigh(monomials, scales, weights);
        for (int degree = 0; degree <= map.Order; degree++)
        {
            for (int output = 0; output < map.Outputs; output++)
            {
                double size = 0, difference = 0;
                for (int m = monomials.Start(degree), i = (output * monomials.Length) + m; m < monomials.Start(degree + 1); m++, i++)
                {
                    size += weights[m] * Math.Abs(map.Coefficients[i]);
                    difference += weights[m] * Math.Abs(map.Coefficients[i] - other.Coefficients[i]);
                }

                if (degree > 1 && difference > (share * size) + (OfLower * lower[output]))
                {
                    return degree - 1;
                }

                lower[output] += size;
            }
        }

        return map.Order;
    }
}
