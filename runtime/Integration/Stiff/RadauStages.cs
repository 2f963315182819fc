using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>The polynomial of one <see cref="Radau"/> step, held as each stage's distance from the start.</summary>
internal sealed class RadauStages(int length)
{
    private readonly AlignedBuffer distances = new(Radau.Stages * length);

    /// <summary>The distances, one stage after another.</summary>
    public Span<double> All => distances.Span;

    public Span<double> this[int stage] => distances.Span.Slice(stage * length, length);

    /// <summary>Writes the point at a stage.</summary>
    public void Place(int stage, ReadOnlySpan<double> start, Span<double> point) => Vectors.Combine(point, 1, start, 1, this[stage]);

    /// <summary>Writes entries of the point at a fraction of the step, a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(double fraction, Span<double> start, int stride, Span<double> values)
    {
        Span<double> weights = stackalloc double[Radau.Stages], all = All;
        Radau.Dense(fraction, weights);
        if (values.Length == length)
        {
            StageSums.Weighted(values, 0, start, 1, weights, all);
            Vectors.AddScaled(values, 1, start);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            double distance = 0;
            for (int stage = 0; stage < weights.Length; stage++)
            {
                distance += weights[stage] * all[(stage * length) + (i * stride)];
            }

            values[i] = start[i * stride] + distance;
        }
    }

    /// <summary>Guesses the stages by continuing the step before, given how many times longer this one is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Continue(RadauStages before, double ratio)
    {
        Span<double> weights = stackalloc double[Radau.Stages];
        for (int stage = 0; stage < Radau.Stages; stage++)
        {
            Radau.Dense(1 + (ratio * Radau.Nodes[stage]), weights);
            StageSums.Weighted(this[stage], -1, before[Radau.Stages - 1], 1, weights, before.All);
        }
    }
}
