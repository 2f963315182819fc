using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Square roots S of covariances S·Sᵀ. They keep combinations of states that are too narrow for the covariance itself.</summary>
internal static class Roots
{
    // What is left of a row below this share of its length is rounding.
    private const double Rounding = 1e-14;

    /// <summary>
    /// Writes a root with n columns, zero from the returned rank on, of the same covariance as one with any number of columns.
    /// It is <see cref="Matrices.Factor"/> of that covariance, found by Gram-Schmidt without squaring. The source is overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Compress(Span<double> source, int n, Span<double> root)
    {
        int columns = source.Length / n;
        Span<double> variances = stackalloc double[n], unexplained = stackalloc double[n];
        root[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            variances[i] = Vectors.Dot(source.Slice(i * columns, columns), source[(i * columns)..]);
            unexplained[i] = variances[i] > 0 ? 1 : 0;
        }

        for (int rank = 0; rank < Math.Min(n, columns); rank++)
        {
            int p = Matrices.Pivot(unexplained);
            if (!(unexplained[p] > Rounding * Rounding))
            {
                return rank;
            }

            Span<double> direction = source.Slice(p * columns, columns);
            root[p * n + rank] = Math.Sqrt(unexplained[p] * variances[p]);
            Vectors.Scale(direction, 1 / root[p * n + rank], direction);
            unexplained[p] = 0;
            for (int i = 0; i < n; i++)
            {
                if (unexplained[i] > 0)
                {
                    Span<double> row = source.Slice(i * columns, columns);
                    root[i * n + rank] = Vectors.Dot(row, direction);
                    Vectors.AddScaled(row, -root[i * n + rank], direction);
                    unexplained[i] = Vectors.Dot(row, row) / variances[i];
                }
            }
        }

        return Math.Min(n, columns);
    }

    /// <summary>Writes a root of the sum of the covariances of two n × n roots, and returns its rank. It may replace either.</summary>
    public static int Add(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int n, Span<double> sum)
    {
        using var both = new Scratch(2 * n * n);
        for (int i = 0; i < n; i++)
        {
            first.Slice(i * n, n).CopyTo(both.Span[(2 * i * n)..]);
            second.Slice(i * n, n).CopyTo(both.Span[((2 * i + 1) * n)..]);
        }

        return Compress(both.Span, n, sum);
    }

    /// <summary>covariance += root·rootᵀ, for an n × n root.</summary>
    public static void AddSquare(Span<double> covariance, ReadOnlySpan<double> root, int n)
    {
        using var square = new Scratch(n * n);
        Matrices.MultiplyTransposed(root[..(n * n)], root[..(n * n)], n, square.Span);
        Vectors.AddScaled(covariance, 1, square.Span);
    }
}
