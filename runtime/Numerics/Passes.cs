using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Work on one block of particles.</summary>
/// <param name="block">Its number.</param>
/// <param name="scratch">Rows of undefined content.</param>
/// <param name="sums">The running sums of <see cref="CrossSums"/>.</param>
internal delegate void BlockWork(int block, Span<double> scratch, Span<double> sums);

/// <summary>Runs work over all blocks of an ensemble. Blocks are grouped by their count alone, so sums do not depend on the threads.</summary>
internal sealed class Passes(Workers workers) : IJob
{
    /// <summary>The least blocks in a group, for work that is worth another thread and for work that is little more than reading.</summary>
    public const int Heavy = 16, Light = 128;

    private const int MostGroups = 64, LeastTotals = 8192;

    private BlockWork? work;
    private int blocks;
    private int group;
    private int scratchRows;
    private int sumCount;
    private double[] totals = [];

    /// <summary>Runs the work, and returns its sums, which are valid until the next pass.</summary>
    public Span<double> Run(BlockWork work, int blocks, int scratchRows, int sums = 0, int grain = Heavy)
    {
        this.work = work;
        this.blocks = blocks;
        this.scratchRows = scratchRows;
        sumCount = sums;
        group = Math.Max(grain, (blocks + MostGroups - 1) / MostGroups);
        int groups = (blocks + group - 1) / group;
        if (totals.Length < groups * sums)
        {
            // Mixtures of any size soon fit, so that a step allocates nothing.
            totals = new double[Math.Max(LeastTotals, 4L * groups * sums)];
        }

        workers.Run(this, groups);
        Span<double> first = totals.AsSpan(0, sums);
        for (int other = 1; other < groups; other++)
        {
            Vectors.AddScaled(first, 1, totals.AsSpan(other * sums));
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Execute(int item, int worker)
    {
        using var memory = new Scratch(scratchRows * Block.Lanes + sumCount * Simd.Width);
        Span<double> scratch = memory.Span.Rows(0, scratchRows), sums = memory.Span[scratch.Length..];
        sums.Clear();
        for (int block = item * group; block < Math.Min(blocks, (item + 1) * group); block++)
        {
            work!(block, scratch, sums);
        }

        CrossSums.Finish(sums, totals.AsSpan(item * sumCount, sumCount));
    }
}
