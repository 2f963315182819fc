using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The exact mean and covariance of polynomials of a zero-mean Gaussian. In whitened variables the Hermite polynomials are
/// orthogonal, so in their basis the mean is the first coefficient and a covariance is a weighted sum over the others.
/// It owns its working memory, so it serves one thread.
/// </summary>
internal sealed class GaussianMoments
{
    private readonly Algebra algebra;
    private readonly int outputs;
    private readonly Composer composer;
    private readonly double[] substitution, hermite, weighted, norms;
    private readonly (int Target, int Source, double Factor)[] changeOfBasis;

    public GaussianMoments(Algebra algebra, int outputs)
    {
        Monomials monomials = algebra.Monomials;
        (this.algebra, this.outputs, composer) = (algebra, outputs, new Composer(algebra, monomials));
        substitution = new double[algebra.Variables * algebra.Length];
        hermite = new double[outputs * algebra.Length];
        weighted = new double[algebra.Length];
        changeOfBasis = [.. Enumerable.Range(0, algebra.Variables).SelectMany(variable => ChangeOfBasis(monomials, variable))];
        norms = new double[algebra.Length];
        norms[0] = 1;
        for (int m = 1; m < norms.Length; m++)
        {
            norms[m] = norms[monomials.Parent[m]] * monomials.Exponents(m)[monomials.Last[m]];
        }
    }

    /// <param name="polynomials">One polynomial for each output.</param>
    /// <param name="factor">A square matrix S, with S·Sᵀ the covariance of the variables.</param>
    /// <param name="mean">Receives the mean of each output.</param>
    /// <param name="covariance">Receives the covariance of the outputs.</param>
    public void Compute(ReadOnlySpan<double> polynomials, ReadOnlySpan<double> factor, Span<double> mean, Span<double> covariance)
    {
        int n = algebra.Variables, length = algebra.Length;
        for (int i = 0; i < n; i++)
        {
            factor.Slice(i * n, n).CopyTo(substitution.AsSpan(i * length + 1));
        }

        composer.Compose(polynomials[..hermite.Length], substitution, hermite);
        for (int i = 0; i < outputs; i++)
        {
            Span<double> row = hermite.AsSpan(i * length, length);
            foreach ((int target, int source, double weight) in changeOfBasis)
            {
                row[target] += weight * row[source];
            }

            mean[i] = row[0];
            row[0] = 0;
            for (int m = 0; m < row.Length; m++)
            {
                weighted[m] = norms[m] * row[m];
            }

            for (int j = 0; j <= i; j++)
            {
                covariance[i * outputs + j] = covariance[j * outputs + i] = Vectors.Dot(weighted, hermite.AsSpan(j * length, length));
            }
        }
    }

    // zⁿ = Σ n!/(2ᵏ k! (n − 2k)!) Heₙ₋₂ₖ(z). Targets rise, so a source is read before it is itself changed.
    private static IEnumerable<(int Target, int Source, double Factor)> ChangeOfBasis(Monomials monomials, int variable)
    {
        for (int target = 0; target < monomials.Length; target++)
        {
            double factor = 1;
            for (int k = 1, source = target; monomials.Degree[source] + 2 <= monomials.Order; k++)
            {
                source = monomials.Times(monomials.Times(source, variable), variable);
                int n = monomials.Exponents(source)[variable];
                factor = factor * n * (n - 1) / (2 * k);
                yield return (target, source, factor);
            }
        }
    }
}
