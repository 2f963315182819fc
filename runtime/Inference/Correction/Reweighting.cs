using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Multiplies weights by a power of the fresh likelihood.</summary>
internal static class Reweighting
{
    // The share of the effective sample that one step keeps.
    private const double Kept = 0.5;

    /// <summary>The highest fresh score of a particle that has weight; −∞ if none of them is possible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Highest(Weights weights, Ensemble scores)
    {
        var none = new Vector<double>(double.NegativeInfinity);
        Vector<double> highest = none;
        for (int block = 0; block < scores.Blocks; block++)
        {
            Span<Vector<double>> own = weights.Row(block).AsVectors(), fresh = scores.Row(block, Target.Fresh).AsVectors();
            for (int i = 0; i < own.Length; i++)
            {
                highest = Vector.Max(highest, Vector.ConditionalSelect(Vector.GreaterThan<double>(own[i], default), fresh[i], none));
            }
        }

        double result = double.NegativeInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            result = Math.Max(result, highest[lane]);
        }

        return result;
    }

    /// <summary>The effective sample that the whole likelihood would leave.</summary>
    public static double Effective(Weights weights, Ensemble scores) => Effective(weights, scores, Highest(weights, scores), 1);

    /// <summary>The largest power, up to a limit, that keeps half of the effective sample of the possible particles; and that sample.</summary>
    public static (double Power, double Effective) LargestPower(Weights weights, Ensemble scores, double limit)
    {
        double highest = Highest(weights, scores), effective = Effective(weights, scores, highest, limit);
        double wanted = effective >= Kept * weights.Effective ? 0 : Kept * Effective(weights, scores, highest, 0);
        if (effective >= wanted)
        {
            return (limit, effective);
        }

        // Bisects the number of halvings of the limit, after doubling it until the sample is kept.
        double few = 0, many = 2;
        while (many < 1000 && Effective(weights, scores, highest, limit * double.Exp2(-many)) < wanted)
        {
            (few, many) = (many, 2 * many);
        }

        while (many - few > 0.1)
        {
            double middle = (few + many) / 2;
            (few, many) = Effective(weights, scores, highest, limit * double.Exp2(-middle)) < wanted ? (middle, many) : (few, middle);
        }

        return (limit * double.Exp2(-many), wanted);
    }

    /// <summary>Applies a power, and returns the logarithm of the mean factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Apply(Weights weights, Ensemble scores, double power)
    {
        double highest = Highest(weights, scores);
        weights.Edit();
        for (int block = 0; block < scores.Blocks; block++)
        {
            Span<Vector<double>> own = weights.Row(block).AsVectors(), fresh = scores.Row(block, Target.Fresh).AsVectors();
            for (int i = 0; i < own.Length; i++)
            {
                own[i] = Raised(own[i], fresh[i], highest, power);
            }
        }

        return Math.Log(weights.Normalize()) + power * highest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Effective(Weights weights, Ensemble scores, double highest, double power)
    {
        Vector<double> sum = default, squares = default;
        for (int block = 0; block < scores.Blocks; block++)
        {
            Span<Vector<double>> own = weights.Row(block).AsVectors(), fresh = scores.Row(block, Target.Fresh).AsVectors();
            for (int i = 0; i < own.Length; i++)
            {
                Vector<double> raised = Raised(own[i], fresh[i], highest, power);
                sum += raised;
                squares += raised * raised;
            }
        }

        return Vector.Sum(sum) * Vector.Sum(sum) / Vector.Sum(squares);
    }

    // A factor too small to matter is zero, which keeps the weights clear of subnormal numbers and Exp on its fast path.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Raised(Vector<double> weight, Vector<double> score, double highest, double power)
    {
        Vector<double> exponent = power * (score - new Vector<double>(highest));
        Vector<double> counts = Vector.GreaterThan<double>(exponent, new(-200)) & Vector.GreaterThan<double>(weight, new(1e-100));
        return counts & (weight * Vector.Exp(counts & exponent));
    }
}
