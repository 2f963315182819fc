using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace DaruffGen;

/// <summary>
/// Small dense row-major matrices. Every tolerance is relative to the diagonal, so states in very different units
/// are treated alike.
/// </summary>
internal static class Matrices
{
    // A state whose variance the others explain to this share is taken as fixed by them.
    private const double RankTolerance = 2e-15;

    // How far rounding may take a user's covariance from symmetry and from being semi-definite.
    private const double InputTolerance = 1e-9;

    /// <summary>result = a·b, where a has <paramref name="inner"/> columns. Zeros of a are skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int inner, Span<double> result)
    {
        int rows = a.Length / inner, columns = b.Length / inner;
        result[..(rows * columns)].Clear();
        for (int i = 0; i < rows; i++)
        {
            Span<double> row = result.Slice(i * columns, columns);
            for (int k = 0; k < inner; k++)
            {
                if (a[i * inner + k] is not 0 and double factor)
                {
                    Vectors.AddScaled(row, factor, b[(k * columns)..]);
                }
            }
        }
    }

    /// <summary>result = a·bᵀ, where both have <paramref name="inner"/> columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int inner, Span<double> result)
    {
        int rows = a.Length / inner, columns = b.Length / inner;
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                result[i * columns + j] = Vectors.Dot(a.Slice(i * inner, inner), b.Slice(j * inner, inner));
            }
        }
    }

    /// <summary>Writes the transpose of a matrix that has this many columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(ReadOnlySpan<double> matrix, int columns, Span<double> result)
    {
        for (int i = 0, rows = matrix.Length / Math.Max(1, columns); i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                result[j * rows + i] = matrix[i * columns + j];
            }
        }
    }

    public static void Identity(Span<double> matrix, int n)
    {
        matrix[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            matrix[i * n + i] = 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Symmetrize(Span<double> matrix, int n)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                matrix[i * n + j] = matrix[j * n + i] = 0.5 * (matrix[i * n + j] + matrix[j * n + i]);
            }
        }
    }

    /// <summary>
    /// Pivoted Cholesky: writes S with S·Sᵀ = covariance and returns the rank. Columns from the rank on are zero.
    /// Column c is zero in the rows <c>pivots[..c]</c>. A share of a variance below <paramref name="negligible"/> is dropped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Factor(ReadOnlySpan<double> covariance, int n, Span<double> factor, Span<int> pivots = default, double negligible = 0)
    {
        Span<double> unexplained = stackalloc double[n];
        factor[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            unexplained[i] = covariance[i * n + i] > 0 ? 1 : 0;
        }

        for (int rank = 0; rank < n; rank++)
        {
            int p = Pivot(unexplained);
            if (!(unexplained[p] > Math.Max(negligible, RankTolerance * n)))
            {
                return rank;
            }

            double root = factor[p * n + rank] = Math.Sqrt(unexplained[p] * covariance[p * n + p]);
            unexplained[p] = 0;
            for (int i = 0; i < n; i++)
            {
                if (unexplained[i] > 0)
                {
                    double entry = (covariance[i * n + p] - Vectors.Dot(factor.Slice(i * n, rank), factor.Slice(p * n, rank))) / root;
                    factor[i * n + rank] = entry;
                    unexplained[i] -= entry * entry / covariance[i * n + i];
                }
            }

            if (!pivots.IsEmpty)
            {
                pivots[rank] = p;
            }
        }

        return n;
    }

    /// <summary>The largest share. Only a clearly larger one wins, so that rounding does not choose between equal ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pivot(ReadOnlySpan<double> shares)
    {
        int best = 0;
        for (int i = 1; i < shares.Length; i++)
        {
            best = shares[i] > 1.37 * shares[best] ? i : best;
        }

        return best;
    }

    /// <summary>Solves covariance·x = b from its <see cref="Factor"/>. Only the entries of x at the pivots are written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factor, int n, ReadOnlySpan<int> pivots, ReadOnlySpan<double> b, Span<double> x)
    {
        Span<double> y = stackalloc double[pivots.Length];
        for (int c = 0; c < pivots.Length; c++)
        {
            y[c] = (b[pivots[c]] - Vectors.Dot(y[..c], factor[(pivots[c] * n)..])) / factor[pivots[c] * n + c];
        }

        for (int c = pivots.Length - 1; c >= 0; c--)
        {
            x[pivots[c]] = y[c] / factor[pivots[c] * n + c];
            Vectors.AddScaled(y[..c], -x[pivots[c]], factor[(pivots[c] * n)..]);
        }
    }

    /// <summary>
    /// Writes the lower-triangular W with W·matrix·Wᵀ = I, and returns false if the matrix is not positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Whiten(ReadOnlySpan<double> matrix, int n, Span<double> whitener)
    {
        Span<double> projections = stackalloc double[n];
        whitener[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            // The projections on the rows so far are row i of the Cholesky factor.
            for (int j = 0; j < i; j++)
            {
                projections[j] = Vectors.Dot(whitener.Slice(j * n, j + 1), matrix[(i * n)..]);
            }

            double rest = matrix[i * n + i] - Vectors.Dot(projections[..i], projections);
            if (!(rest > RankTolerance * matrix[i * n + i]))
            {
                return false;
            }

            double scale = whitener[i * n + i] = 1 / Math.Sqrt(rest);
            for (int j = 0; j < i; j++)
            {
                Vectors.AddScaled(whitener.Slice(i * n, j + 1), -scale * projections[j], whitener[(j * n)..]);
            }
        }

        return true;
    }

    /// <summary>Throws unless the matrix is n × n, finite, symmetric and positive semi-definite.</summary>
    public static void RequireCovariance(ReadOnlySpan<double> matrix, int n, string name)
    {
        if (matrix.Length != n * n)
        {
            throw new ArgumentException($"'{name}' has {matrix.Length} values, but must be a {n} × {n} matrix of {n * n}.", name);
        }

        if (CovarianceFault(matrix, n) is { } fault)
        {
            throw new ArgumentException($"'{name}' {fault}.", name);
        }
    }

    /// <summary>What keeps a matrix from being a covariance, worded to follow its name, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static string? CovarianceFault(ReadOnlySpan<double> matrix, int n, string wanted = "positive semi-definite")
    {
        if (Vectors.IndexOfNonFinite(matrix) is >= 0 and int bad)
        {
            return Invariant($"must be finite, but entry [{bad / n}, {bad % n}] is {matrix[bad]}");
        }

        using var scratch = new Scratch(n * n);
        Span<double> factor = scratch.Span;
        int rank = Factor(matrix, n, factor);
        for (int i = 0; i < n; i++)
        {
            if (matrix[i * n + i] < 0)
            {
                return Invariant($"is not {wanted}: the variance [{i}, {i}] is {matrix[i * n + i]}");
            }

            for (int j = 0; j < i; j++)
            {
                if (Math.Abs(matrix[i * n + j] - matrix[j * n + i]) > InputTolerance * Spread(matrix, n, i, j))
                {
                    return Invariant($"is not symmetric: [{i}, {j}] is {matrix[i * n + j]} and [{j}, {i}] is {matrix[j * n + i]}");
                }
            }
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rebuilt = Vectors.Dot(factor.Slice(i * n, rank), factor.Slice(j * n, rank));
                if (Math.Abs(rebuilt - matrix[i * n + j]) > InputTolerance * Spread(matrix, n, i, j))
                {
                    return $"is not {wanted}: the correlations in row {i} are too strong for the variances";
                }
            }
        }

        return null;
    }

    private static double Spread(ReadOnlySpan<double> matrix, int n, int i, int j) => Math.Sqrt(matrix[i * n + i]) * Math.Sqrt(matrix[j * n + j]);
}
