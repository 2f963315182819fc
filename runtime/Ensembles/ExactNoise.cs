using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Adds noise whose sample has no mean, exactly the wanted covariance, and no correlation with the particles. Raw draws would
/// shift the moments a little each time, and an update would then regress unseen states on those chance correlations.
/// </summary>
internal sealed class ExactNoise
{
    // The regression on a direction that is narrower than this share of a variance would be rounding.
    private const double Negligible = 1e-12;

    private readonly Passes passes;
    private readonly Moments moments;
    private readonly GaussianNoise raw;
    private readonly BlockWork draw;
    private readonly BlockWork apply;
    private readonly Frame frame;
    private readonly Ensemble normals = new();

    // The noise as a function of 1, x − mean and the raw normals.
    private readonly double[] mixing;
    private Cloud? cloud;
    private Ensemble? target;
    private ulong key;

    public ExactNoise(int states, Passes passes, Moments moments, GaussianNoise raw)
    {
        (this.passes, this.moments, this.raw) = (passes, moments, raw);
        (draw, apply) = (Draw, Apply);
        frame = new Frame(states);
        mixing = new double[(states + 1) * (1 + 2 * states)];
    }

    private int Columns => 1 + cloud!.States + normals.States;

    /// <summary>Adds noise to a cloud whose moments are known, and updates them.</summary>
    /// <param name="cloud">The particles.</param>
    /// <param name="root">A square root of the noise's covariance, with a row and a column for each state.</param>
    /// <param name="rank">The number of its columns that are not zero.</param>
    /// <param name="key">Decides the draw.</param>
    public void Add(Cloud cloud, ReadOnlySpan<double> root, int rank, ulong key)
    {
        if (rank == 0)
        {
            return;
        }

        if (TryDraw(cloud, root, rank, key))
        {
            target = cloud.Particles;
            passes.Run(apply, target.Blocks, Columns, grain: Passes.Light);
            Roots.AddSquare(cloud.Covariance, root, cloud.States);
        }
        else
        {
            AddAndReshape(cloud, root, rank, key);
        }
    }

    /// <summary>Writes standard normal noise, a row for each state, with exact moments beside the cloud if it has enough particles for that.</summary>
    public void DrawBeside(Cloud cloud, Ensemble result, ulong key)
    {
        int n = cloud.States;
        using var identity = new Scratch(n * n);
        Matrices.Identity(identity.Span, n);
        result.Resize(n, cloud.Count);
        result.Values.Clear();
        if (TryDraw(cloud, identity.Span, n, key))
        {
            target = result;
            passes.Run(apply, result.Blocks, Columns, grain: Passes.Light);
        }
        else
        {
            raw.Add(result, identity.Span, n, key);
        }
    }

    // With z the raw normals and B their regression on x, the noise is root·W·(z − mean z − B·x), where W whitens that.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryDraw(Cloud cloud, ReadOnlySpan<double> root, int rank, ulong key)
    {
        int n = cloud.States;
        frame.Set(cloud.Mean, cloud.Covariance, negligible: Negligible);
        if (cloud.Weights.Effective < frame.Rank + rank + 2)
        {
            return false;
        }

        (this.cloud, this.key) = (cloud, key);
        normals.Resize(rank, cloud.Count);
        cloud.Particles.Pad();
        int columns = Columns, d = frame.Rank;
        Span<double> all = passes.Run(draw, normals.Blocks, columns + 1 + rank, (1 + rank) * columns, Passes.Light), sums = all[columns..];

        // The cloud's mean is not quite that of its particles once its quaternions have been normalised.
        ReadOnlySpan<double> offset = all.Slice(1, n);

        using var scratch = new Scratch(rank * (d + 2 * rank + 2 * columns));
        var memory = new Carver(scratch.Span);
        Span<double> correlations = memory.Take(rank * d), covariance = memory.Take(rank * rank), whitener = memory.Take(rank * rank);
        Span<double> residual = memory.Take(rank * columns), whitened = memory.Take(rank * columns);
        residual.Clear();
        for (int i = 0; i < rank; i++)
        {
            Span<double> own = sums.Slice(i * columns, columns), row = residual.Slice(i * columns, columns);
            Vectors.AddScaled(own.Slice(1, n), -own[0], offset);
            for (int axis = 0; axis < d; axis++)
            {
                ReadOnlySpan<double> coordinate = frame.Whitener.Slice(axis * n, n);
                correlations[i * d + axis] = Vectors.Dot(coordinate, own[1..]);
                Vectors.AddScaled(row.Slice(1, n), -correlations[i * d + axis], coordinate);
            }

            row[0] = -own[0] - Vectors.Dot(offset, row[1..]);
            row[1 + n + i] = 1;
            for (int j = 0; j <= i; j++)
            {
                double explained = own[0] * sums[j * columns] + Vectors.Dot(correlations.Slice(i * d, d), correlations[(j * d)..]);
                covariance[i * rank + j] = covariance[j * rank + i] = own[1 + n + j] - explained;
            }
        }

        if (!Matrices.Whiten(covariance, rank, whitener))
        {
            return false;
        }

        Matrices.Multiply(whitener, residual, rank, whitened);
        for (int i = 0; i < n; i++)
        {
            Matrices.Multiply(root.Slice(i * n, rank), whitened, rank, mixing.AsSpan(i * columns));
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> table = scratch.Rows(0, Columns), drawn = table[Deviations(block, table).Length..], weighted = scratch[table.Length..];
        Normals.Fill(key, block, drawn);
        cloud!.Weights.Row(block).CopyTo(weighted);
        Block.Scale(drawn, weighted, weighted[Block.Lanes..]);
        drawn.CopyTo(normals.Block(block));
        CrossSums.Add(weighted, table, sums, symmetric: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(int block, Span<double> scratch, Span<double> _)
    {
        int first = 1 + cloud!.States;
        BlockProduct.Multiply(mixing, Columns, 0, first, Deviations(block, scratch), target!.Block(block), add: true);
        BlockProduct.Multiply(mixing.AsSpan(first), Columns, 0, normals.States, normals.Block(block), target.Block(block), add: true);
    }

    // Writes a row of ones, then x − mean.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Deviations(int block, Span<double> scratch)
    {
        RowOperations.FillOnes(scratch);
        Block.Subtract(cloud!.Particles.Block(block), cloud.Mean, scratch[Block.Lanes..]);
        return scratch.Rows(0, 1 + cloud.States);
    }

    // Too few particles leave no room for noise beside them. The sum can still be given its exact moments.
    private void AddAndReshape(Cloud cloud, ReadOnlySpan<double> root, int rank, ulong key)
    {
        int n = cloud.States;
        using var scratch = new Scratch(2 * n * Block.Lanes + n + 2 * n * n);
        var memory = new Carver(scratch.Span);
        Span<double> y = memory.Rows(n), room = memory.Rows(n), mean = memory.Take(n), wanted = memory.Take(n * n), shape = memory.Take(n * n);
        cloud.Mean.CopyTo(mean);
        cloud.Covariance.CopyTo(wanted);
        Roots.AddSquare(wanted, root, n);
        raw.Add(cloud.Particles, root, rank, key);
        moments.Measure(cloud);
        frame.Set(cloud.Mean, cloud.Covariance, negligible: Negligible);
        if (Matrices.Factor(wanted, n, shape, negligible: Negligible) != frame.Rank)
        {
            return;
        }

        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            Span<double> x = cloud.Particles.Block(block);
            frame.Whiten(x, y.Rows(0, frame.Rank), room);
            for (int i = 0; i < n; i++)
            {
                x.Row(i).Fill(mean[i]);
            }

            BlockProduct.Multiply(shape, n, 0, frame.Rank, y, x, add: true);
        }

        moments.Measure(cloud);
    }
}
