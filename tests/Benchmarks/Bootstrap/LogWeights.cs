using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen.Benchmarks;

/// <summary>The bootstrap filter's sums of log-likelihoods. They become weights only when those are asked for.</summary>
internal sealed class LogWeights
{
    // A weight that is too small to matter is zero, which keeps Exp on its fast path.
    private const double Negligible = -200;

    private readonly Ensemble values;
    private readonly Passes passes;
    private readonly BlockWork add;
    private readonly BlockWork raise;
    private Reading reading;
    private Ensemble particles;
    private Weights weights;
    private double highest;
    private bool written;

    public LogWeights(int count, Passes passes)
    {
        values = new Ensemble(1, count);
        this.passes = passes;
        add = AddToBlock;
        raise = RaiseBlock;
    }

    public void Clear()
    {
        values.Values.Clear();
        values.Values[values.Count..].Fill(double.NegativeInfinity);
        written = false;
    }

    public void Add(Reading reading, Ensemble particles)
    {
        this.reading = reading;
        this.particles = particles;
        passes.Run(add, values.Blocks, 1 + reading.ScratchRows);
        written = false;
    }

    /// <summary>Brings the weights up to date. They must be the same object from one <see cref="Clear"/> to the next.</summary>
    public void WriteTo(Weights weights)
    {
        if (written)
        {
            return;
        }

        this.weights = weights;
        highest = Highest();
        weights.Edit();
        passes.Run(raise, values.Blocks, scratchRows: 0, grain: Passes.Light);
        weights.Normalize();
        written = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Highest()
    {
        var best = new Vector<double>(double.NegativeInfinity);
        foreach (Vector<double> value in values.Values.AsVectors())
        {
            best = Vector.MaxNative(best, value);
        }

        double result = best[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            result = Math.Max(result, best[lane]);
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToBlock(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> fresh = scratch.Row(0);
        reading.LogLikelihoods(particles.Block(block), fresh, scratch[fresh.Length..]);
        Vectors.AddScaled(values.Block(block), 1, fresh);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RaiseBlock(int block, Span<double> scratch, Span<double> sums)
    {
        Span<Vector<double>> source = values.Block(block).AsVectors();
        Span<Vector<double>> target = weights.Row(block).AsVectors();
        for (int i = 0; i < source.Length; i++)
        {
            Vector<double> exponent = source[i] - new Vector<double>(highest);
            Vector<double> counts = Vector.GreaterThan<double>(exponent, new Vector<double>(Negligible));
            target[i] = counts == Vector<double>.Zero ? counts : counts & Vector.Exp(counts & exponent);
        }
    }
}
