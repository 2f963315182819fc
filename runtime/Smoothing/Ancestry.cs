using System.Numerics;
using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Draws, for states at the end of a passage, which of a filter's particles each came from. Every particle stands for a Gaussian kernel. Its
/// width is a share of the cloud's, and the centres are drawn in so that the cloud keeps its moments. At a width of zero this is backward
/// simulation by the transition density, and at one the Kalman smoother.
/// </summary>
internal sealed class Ancestry(ModelDescription model)
{
    private readonly BackwardStep backward = new(model);
    private (double[] Image, double[] Whitener, double LogSpread)[] kernels = [];
    private readonly double[] nearest = new double[Block.Lanes];
    private double[] weights = [];

    /// <summary>The kernel about a particle.</summary>
    public Belief KernelAt(double[] particle, Belief cloud, double width)
    {
        double[] centre = new double[particle.Length], root = new double[cloud.Root.Length];
        Deviations.Of(model, particle, cloud.Mean, centre);
        Vectors.Combine(centre, Math.Sqrt(1 - (width * width)) - 1, centre, 1, particle);
        Vectors.Scale(root, width, cloud.Root);
        return new Belief(centre, root);
    }

    /// <param name="steps">The passage, linearised about each particle.</param>
    /// <param name="cloud">The moments of the particles.</param>
    /// <param name="width">Of the kernels.</param>
    /// <param name="end">The moments of the states at the end.</param>
    public void Set(LocalStep[] steps, Belief cloud, double width, Belief end)
    {
        kernels = new (double[], double[], double)[steps.Length];
        weights = weights.Length == steps.Length * Block.Lanes ? weights : new double[steps.Length * Block.Lanes];
        for (int i = 0; i < steps.Length; i++)
        {
            Belief kernel = KernelAt(steps[i].Anchor, cloud, width);
            LinearStep step = steps[i].Of(model, kernel);
            kernels[i] = (step.Mean, backward.Set(kernel, step, end).Whitener(), backward.LogSpread);
        }
    }

    /// <summary>Weighs the particles for each of a block of ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Span<double> ends)
    {
        using var scratch = new Scratch((2 * ends.Length) + Block.Lanes);
        var memory = new Carver(scratch.Span);
        Span<double> deviations = memory.Take(ends.Length), whitened = memory.Take(ends.Length);
        Span<Vector<double>> best = memory.Rows(1).AsVectors();
        Span<Vector<double>> distances = nearest.AsSpan().AsVectors();
        best.Fill(new Vector<double>(double.MinValue));
        Array.Fill(nearest, double.MaxValue);
        for (int i = 0; i < kernels.Length; i++)
        {
            Span<double> row = weights.AsSpan().Row(i);
            Deviations.OfBlock(model, ends, kernels[i].Image, deviations);
            Block.Transform(kernels[i].Whitener, deviations, whitened);
            Block.SquaredLengths(whitened, row);
            Span<Vector<double>> logs = row.AsVectors();
            for (int v = 0; v < logs.Length; v++)
            {
                distances[v] = Vector.MinNative(distances[v], logs[v]);
                logs[v] = (-0.5 * logs[v]) - new Vector<double>(kernels[i].LogSpread);
                best[v] = Vector.MaxNative(best[v], logs[v]);
            }
        }

        // Weights below this power of e are as good as none, and would be slow to compute.
        var least = new Vector<double>(-50);
        Span<Vector<double>> all = weights.AsSpan().AsVectors();
        for (int v = 0; v < all.Length; v++)
        {
            all[v] = Vector.Exp(Vector.MaxNumber(all[v] - best[v % best.Length], least));
        }
    }

    /// <summary>Whether one of those ends is out of reach of every kernel. Chance would put it so far from one in about 1e5 times.</summary>
    public bool IsStranded(int lane) => nearest[lane] > model.States + (4 * Math.Sqrt(2.0 * model.States)) + 12;

    /// <summary>How many particles share the weight for one of those ends.</summary>
    public double Effective(int lane)
    {
        double sum = 0, squares = 0;
        for (int i = lane; i < weights.Length; i += Block.Lanes)
        {
            sum += weights[i];
            squares += weights[i] * weights[i];
        }

        return sum * sum / squares;
    }

    /// <summary>Draws a particle for each of those ends, by a uniform number each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(ReadOnlySpan<double> uniforms, Span<int> chosen)
    {
        for (int i = 1; i < kernels.Length; i++)
        {
            Vectors.AddScaled(weights.AsSpan().Row(i), 1, weights.AsSpan().Row(i - 1));
        }

        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            double level = uniforms[lane] * weights[weights.Length - Block.Lanes + lane];
            int low = 0, high = kernels.Length - 1;
            while (low < high)
            {
                int middle = (low + high) / 2;
                (low, high) = weights[(middle * Block.Lanes) + lane] < level ? (middle + 1, high) : (low, middle);
            }

            chosen[lane] = low;
        }
    }
}
