using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Proposes new origins from a density q that is fitted to the present ones. A jump is a new draw from q. A step of size s
/// keeps √(1 − s²) of a particle's place within a component that is drawn by its share. Both leave q as it is, so either is
/// accepted by the ratio of target to q.
/// </summary>
internal sealed class Proposal(EnsembleTools tools, DensityFit fit)
{
    private readonly Density density = new(tools.States);
    private readonly Cloud origins = new(tools.States);
    private readonly Shear shear = new(tools);
    private readonly double[] forms = new double[2 * tools.States * tools.States];
    private readonly double[] identity = new double[tools.States * tools.States];

    /// <summary>The rows of scratch that the methods on blocks need.</summary>
    public int ScratchRows => Density.ScratchRows + 4 * tools.States + 2 + shear.ScratchRows;

    /// <summary>Fits q to some blocks of a window's origins. Returns how many of them count; if too few, q is as wide as the anchor.</summary>
    public double Fit(Window window, Weights weights, (int First, int End) blocks, Reading reading)
    {
        SensorFunction sensor = reading.Function;
        Frame anchor = window.Density.Frame;
        int d = anchor.Rank, n = anchor.Size;
        if (blocks.First == blocks.End || !(origins.TakeBlocks(window.Origins.Particles, weights, blocks.First, blocks.End) > 0))
        {
            origins.TakeBlocks(window.Origins.Particles, weights, 0, window.Origins.Particles.Blocks);
        }

        shear.Fit(origins, window, reading);
        tools.Moments.Measure(origins);
        if (origins.Weights.Effective >= d + 3)
        {
            // The cloud is most likely curved in what the sensor sees, or in the states themselves.
            Matrices.Multiply(sensor.Forms, anchor.Root, n, forms);
            anchor.Root.CopyTo(forms.AsSpan(sensor.Coordinates * d));
            fit.Fit(origins, [], forms.AsSpan(0, (sensor.Coordinates + n) * d), Search.Quick, density);
            density.Mixture.AddTails();
            if (density.Frame.Rank == d)
            {
                return origins.Weights.Effective;
            }
        }

        Matrices.Identity(identity, d);
        density.Frame.Set(origins.Mean, identity.AsSpan(0, d * d));
        density.Mixture.SetTrivial();
        return 0;
    }

    /// <summary>Writes log q for a block of origins.</summary>
    public void Evaluate(Span<double> origins, Span<double> result, Span<double> scratch)
    {
        Span<double> y = scratch.Rows(0, density.Frame.Rank), rest = scratch[y.Length..];
        Whiten(origins, y, rest);
        density.Evaluate(y, result, rest);
    }

    /// <summary>Writes proposals for a block of origins, and their log q.</summary>
    /// <param name="size">The size of a step, or null for a jump.</param>
    /// <param name="key">Decides the draw.</param>
    /// <param name="block">The number of the block.</param>
    /// <param name="origins">Where the particles are.</param>
    /// <param name="proposed">Receives the proposals.</param>
    /// <param name="logDensity">Receives their log q.</param>
    /// <param name="scratch">Has <see cref="ScratchRows"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(double? size, ulong key, int block, Span<double> origins, Span<double> proposed, Span<double> logDensity, Span<double> scratch)
    {
        Mixture mixture = density.Mixture;
        int d = density.Frame.Rank, c = mixture.Dimensions;
        var memory = new Carver(scratch);
        Span<double> y = memory.Rows(d), normals = memory.Rows(d), uniforms = memory.Rows(1), room = scratch[(2 * y.Length + Block.Lanes)..];
        Normals.Fill(key, block, normals);
        Normals.FillUniform(key, block, uniforms);
        Whiten(origins, y, room);
        if (size is not null && c > 0)
        {
            density.Evaluate(y, logDensity, room);
        }

        double fresh = size ?? 1, kept = Math.Sqrt(1 - fresh * fresh);
        for (int lane = 0; lane < Block.Lanes && c > 0; lane++)
        {
            int k = size is null ? Choose(mixture.Weights, 1, uniforms[lane]) : Choose(room.Rows(0, mixture.Components)[lane..], Block.Lanes, uniforms[lane]);
            ReadOnlySpan<double> mean = mixture.Mean(k), root = mixture.Root(k);
            for (int i = 0; i < c; i++)
            {
                double noise = 0;
                for (int j = 0; j < c; j++)
                {
                    noise += root[i * c + j] * normals[j * Block.Lanes + lane];
                }

                ref double value = ref y[i * Block.Lanes + lane];
                value = mean[i] + kept * (value - mean[i]) + fresh * noise;
            }
        }

        Vectors.Combine(y.Rows(c, d - c), kept, y.Rows(c, d - c), fresh, normals.Rows(c, d - c));
        density.Evaluate(y, logDensity, room);
        density.Frame.Colour(y, proposed);
        shear.Apply(proposed, 1, room);
    }

    private void Whiten(Span<double> origins, Span<double> y, Span<double> scratch)
    {
        Span<double> straight = scratch[..origins.Length], rest = scratch[origins.Length..];
        origins.CopyTo(straight);
        shear.Apply(straight, -1, rest);
        density.Frame.Whiten(straight, y, rest);
    }

    // Counts the cumulative shares below the draw, which needs no branch that could be mispredicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Choose(ReadOnlySpan<double> shares, int stride, double uniform)
    {
        int component = 0;
        for (int i = 0; i < shares.Length - stride; i += stride)
        {
            uniform -= shares[i];
            component += uniform > 0 ? 1 : 0;
        }

        return component;
    }
}
