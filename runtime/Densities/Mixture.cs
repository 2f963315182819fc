using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A mixture of Gaussians in a few coordinates. The logarithm of each weighted component is a quadratic, so a block of
/// points takes one matrix product with their features: 1, each coordinate, and each product of two.
/// </summary>
internal sealed class Mixture
{
    public const int MostComponents = 32, MostDimensions = 8, MostFeatures = (MostDimensions + 1) * (MostDimensions + 2) / 2;

    private readonly double[] weights = new double[MostComponents];
    private readonly double[] means = new double[MostComponents * MostDimensions];
    private readonly double[] roots = new double[MostComponents * MostDimensions * MostDimensions];
    private readonly double[] quadratics = new double[MostComponents * MostFeatures];

    public int Dimensions { get; private set; }

    public int Components { get; private set; }

    public int Features => (Dimensions + 1) * (Dimensions + 2) / 2;

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Components);

    public ReadOnlySpan<double> Mean(int component) => means.AsSpan(component * Dimensions, Dimensions);

    /// <summary>A square root of a component's covariance.</summary>
    public ReadOnlySpan<double> Root(int component) => roots.AsSpan(component * Dimensions * Dimensions, Dimensions * Dimensions);

    public void Clear(int dimensions) => (Dimensions, Components) = (dimensions, 0);

    /// <summary>Makes this the mixture of no coordinates, whose density is one.</summary>
    public void SetTrivial()
    {
        Clear(0);
        TryAdd(1, [], []);
    }

    /// <summary>Adds a component, unless its covariance is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(double weight, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        int c = Dimensions, k = Components;
        Span<double> whitener = stackalloc double[c * c], precision = stackalloc double[c];
        if (!Matrices.Whiten(covariance, c, whitener))
        {
            return false;
        }

        weights[k] = weight;
        mean.CopyTo(means.AsSpan(k * c));
        Matrices.Factor(covariance, c, roots.AsSpan(k * c * c));
        Span<double> quadratic = quadratics.AsSpan(k * Features, Features);
        quadratic[0] = Math.Log(weight);
        for (int i = 0, product = 1 + c; i < c; i++)
        {
            precision.Clear();
            for (int row = i; row < c; row++)
            {
                for (int j = 0; j <= row; j++)
                {
                    precision[j] += whitener[row * c + i] * whitener[row * c + j];
                }
            }

            quadratic[1 + i] = Vectors.Dot(precision, mean);
            quadratic[0] += Math.Log(whitener[i * c + i]) - 0.5 * mean[i] * quadratic[1 + i];
            for (int j = 0; j <= i; j++)
            {
                quadratic[product++] = (i == j ? -0.5 : -1) * precision[j];
            }
        }

        Components++;
        return true;
    }

    /// <summary>Adds a light, wide component about the origin, if there is room.</summary>
    public void AddTails()
    {
        const double Weight = 0.08, Variance = 3;
        int c = Dimensions;
        if (c == 0 || Components == MostComponents)
        {
            return;
        }

        for (int k = 0; k < Components; k++)
        {
            weights[k] *= 1 - Weight;
            quadratics[k * Features] += Math.Log(1 - Weight);
        }

        Span<double> covariance = stackalloc double[c * c];
        Matrices.Identity(covariance, c);
        Vectors.Scale(covariance, Variance, covariance);
        TryAdd(Weight, stackalloc double[c], covariance);
    }

    /// <summary>Writes the features of a block whose first rows are the coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteFeatures(Span<double> y, Span<double> features)
    {
        RowOperations.FillOnes(features);
        y.Rows(0, Dimensions).CopyTo(features.Rows(1, Dimensions));
        for (int i = 0, product = 1 + Dimensions; i < Dimensions; product += ++i)
        {
            Block.Scale(y.Rows(0, i + 1), y.Row(i), features.Rows(product, i + 1));
        }
    }

    /// <summary>Writes the logarithm of each weighted component.</summary>
    public void WriteLogTerms(Span<double> features, Span<double> terms) => Block.Transform(quadratics, features.Rows(0, Features), terms.Rows(0, Components));

    /// <summary>Writes each component's share of each point, and the logarithm of the density without its factors of 2π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Span<double> features, Span<double> shares, Span<double> logDensity)
    {
        WriteLogTerms(features, shares);
        Span<Vector<double>> terms = shares.Rows(0, Components).AsVectors(), result = logDensity.Row(0).AsVectors();
        for (int lane = 0; lane < result.Length; lane++)
        {
            Vector<double> largest = terms[lane], sum = default;
            for (int i = lane; i < terms.Length; i += result.Length)
            {
                largest = Vector.MaxNative(largest, terms[i]);
            }

            for (int i = lane; i < terms.Length; i += result.Length)
            {
                sum += terms[i] = Share(terms[i] - largest);
            }

            Vector<double> scale = Vector<double>.One / sum;
            for (int i = lane; i < terms.Length; i += result.Length)
            {
                terms[i] *= scale;
            }

            result[lane] = Components == 1 ? largest : largest + Vector.Log(sum);
        }
    }

    public void CopyTo(Mixture other)
    {
        (other.Dimensions, other.Components) = (Dimensions, Components);
        Weights.CopyTo(other.weights);
        means.AsSpan(0, Components * Dimensions).CopyTo(other.means);
        roots.AsSpan(0, Components * Dimensions * Dimensions).CopyTo(other.roots);
        quadratics.AsSpan(0, Components * Features).CopyTo(other.quadratics);
    }

    public void Transfer(Archive archive)
    {
        Dimensions = archive.Count(Dimensions, MostDimensions);
        Components = archive.Count(Components, MostComponents);
        archive.Numbers(weights.AsSpan(0, Components));
        archive.Numbers(means.AsSpan(0, Components * Dimensions));
        archive.Numbers(roots.AsSpan(0, Components * Dimensions * Dimensions));
        archive.Numbers(quadratics.AsSpan(0, Components * Features));
    }

    // eˣ for x ≤ 0 as a polynomial's 64th power, within 1e-7 of the largest share and several times faster than Exp.
    // Whatever its error, one function serves for every use of the density.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Share(Vector<double> x)
    {
        Vector<double> t = Vector.MaxNative(x, new Vector<double>(-48)) * (1.0 / 64), one = Vector<double>.One;
        Vector<double> power = one + t * (one + t * (new Vector<double>(0.5) + t * (new Vector<double>(1.0 / 6) + t * (1.0 / 24))));
        power *= power;
        power *= power;
        power *= power;
        power *= power;
        power *= power;
        return power * power;
    }
}
