using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Coordinates y in which a Gaussian is standard: x = centre + Σ yᵢ·axisᵢ. There is one for each direction in which it has
/// any spread.
/// </summary>
internal sealed class Frame(int capacity)
{
    // A spread below this share of a state's value is its rounding.
    private const double Rounding = 2e-15;

    private readonly double[] centre = new double[capacity];
    private readonly double[] axes = new double[capacity * capacity];
    private readonly double[] root = new double[capacity * capacity];
    private readonly double[] whitener = new double[capacity * capacity];

    /// <summary>The length of x.</summary>
    public int Size { get; private set; }

    /// <summary>The length of y.</summary>
    public int Rank { get; private set; }

    public ReadOnlySpan<double> Centre => centre.AsSpan(0, Size);

    /// <summary>A row for each axis.</summary>
    public Span<double> Axes => axes.AsSpan(0, Rank * Size);

    /// <summary>The transpose of <see cref="Axes"/>: a row for each state, which gives it in terms of y.</summary>
    public ReadOnlySpan<double> Root => root.AsSpan(0, Rank * Size);

    /// <summary>A row for each coordinate, which gives it in terms of x − centre.</summary>
    public Span<double> Whitener => whitener.AsSpan(0, Rank * Size);

    /// <param name="mean">The centre.</param>
    /// <param name="covariance">The spread.</param>
    /// <param name="quaternions">The first states of unit quaternions, whose coordinates then lie in the plane that touches the sphere.</param>
    /// <param name="negligible">A direction that holds less than this share of a state's variance is left out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, ReadOnlySpan<int> quaternions = default, double negligible = 0)
    {
        int n = Size = mean.Length;
        mean.CopyTo(centre);
        using var scratch = new Scratch(2 * n * n);
        Span<double> spread = scratch.Span[..(n * n)], factor = scratch.Span[(n * n)..];
        covariance.CopyTo(spread);
        for (int i = 0; i < n; i++)
        {
            spread[i * n + i] = Math.Sqrt(spread[i * n + i]) > 4 * Rounding * Math.Abs(mean[i]) ? spread[i * n + i] : 0;
        }

        foreach (int first in quaternions)
        {
            Tangent.Project(mean.Slice(first, 4), first, spread, n);
        }

        Span<int> pivots = stackalloc int[n];
        Invert(factor, pivots[..Matrices.Factor(spread, n, factor, pivots, negligible)]);
        foreach (int first in quaternions)
        {
            for (int row = 0; row < Rank; row++)
            {
                Tangent.Embed(mean.Slice(first, 4), axes.AsSpan(row * n + first, 4));
                Tangent.Embed(mean.Slice(first, 4), whitener.AsSpan(row * n + first, 4));
            }
        }

        Keep(Rank);
    }

    /// <summary>Makes the directions of a basis, in terms of y, the first coordinates. The basis is completed.</summary>
    public void Turn(Basis basis)
    {
        if (basis.Count == 0)
        {
            return;
        }

        basis.Complete();
        using var turned = new Scratch(Rank * Size);
        Matrices.Multiply(basis.Rows, Axes, Rank, turned.Span);
        turned.Span.CopyTo(axes);
        Matrices.Multiply(basis.Rows, Whitener, Rank, turned.Span);
        turned.Span.CopyTo(whitener);
        Keep(Rank);
    }

    /// <summary>Adds to a basis the directions of y that some combinations of the states depend on.</summary>
    public void AddCombinations(ReadOnlySpan<double> forms, Basis basis)
    {
        Span<double> direction = stackalloc double[Rank];
        for (int first = 0; first < forms.Length; first += Size)
        {
            Matrices.Multiply(forms.Slice(first, Size), Root, Size, direction);
            basis.Add(direction);
        }
    }

    /// <summary>Drops all but the first coordinates.</summary>
    public void Keep(int rank)
    {
        Rank = rank;
        Matrices.Transpose(Axes, Size, root);
    }

    /// <summary>Writes y for a block of x. The scratch has <see cref="Size"/> rows.</summary>
    public void Whiten(Span<double> x, Span<double> y, Span<double> scratch)
    {
        Block.Subtract(x, Centre, scratch);
        Block.Transform(Whitener, scratch.Rows(0, Size), y);
    }

    /// <summary>Writes x for a block of y.</summary>
    public void Colour(Span<double> y, Span<double> x)
    {
        for (int i = 0; i < Size; i++)
        {
            x.Row(i).Fill(centre[i]);
        }

        Block.Transform(Root, y, x, add: true);
    }

    public void CopyTo(Frame other)
    {
        (other.Size, other.Rank) = (Size, Rank);
        Centre.CopyTo(other.centre);
        Axes.CopyTo(other.axes);
        Root.CopyTo(other.root);
        Whitener.CopyTo(other.whitener);
    }

    public void Transfer(Archive archive)
    {
        Size = archive.Count(Size, centre.Length);
        Rank = archive.Count(Rank, Size);
        archive.Numbers(centre.AsSpan(0, Size));
        archive.Numbers(Axes);
        archive.Numbers(Whitener);
        Keep(Rank);
    }

    // The rows of a pivoted factor at its pivots are a triangle, which forward substitution inverts.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Invert(ReadOnlySpan<double> factor, ReadOnlySpan<int> pivots)
    {
        int n = Size;
        Rank = 0;
        for (int column = 0; column < pivots.Length; column++)
        {
            int p = pivots[column];
            double sigma = factor[p * n + column];
            if (sigma <= Rounding * Math.Abs(centre[p]))
            {
                continue;
            }

            Span<double> row = whitener.AsSpan(Rank * n, n);
            row.Clear();
            row[p] = 1 / sigma;
            for (int earlier = 0; earlier < Rank; earlier++)
            {
                Vectors.AddScaled(row, -axes[earlier * n + p] / sigma, whitener.AsSpan(earlier * n));
            }

            for (int i = 0; i < n; i++)
            {
                axes[Rank * n + i] = factor[i * n + column];
            }

            Rank++;
        }
    }
}
