using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Measures how far a motion has bent a cloud. A linear one leaves each particle's Mahalanobis distance r as it was, and a
/// bend of b σ changes r² by about 2b.
/// </summary>
internal sealed class Bending(ModelDescription model)
{
    private const int Blocks = 1;

    // A narrower direction than this share of a variance is mostly rounding.
    private const double Negligible = 1e-12;

    private readonly Frame frame = new(model.States);

    /// <summary>The root mean square bend, in σ, of some particles of clouds whose moments are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Measure(Cloud before, Cloud after)
    {
        int count = Math.Min(before.Count, Blocks * Block.Lanes);
        Span<double> changes = stackalloc double[Blocks * Block.Lanes], earlier = stackalloc double[Blocks * Block.Lanes];
        WriteDistances(before, earlier);
        WriteDistances(after, changes);
        Vectors.AddScaled(changes, -1, earlier);
        double bend = 0.5 * Math.Sqrt(Vectors.Dot(changes[..count], changes) / count);
        return bend < 1 ? bend : 1;
    }

    private void WriteDistances(Cloud cloud, Span<double> squares)
    {
        frame.Set(cloud.Mean, cloud.Covariance, model.Quaternions, Negligible);
        using var scratch = new Scratch(2 * model.States * Block.Lanes);
        Span<double> y = scratch.Span.Rows(model.States, frame.Rank);
        for (int block = 0; block < Math.Min(Blocks, cloud.Particles.Blocks); block++)
        {
            frame.Whiten(cloud.Particles.Block(block), y, scratch.Span);
            Block.SquaredLengths(y, squares.Row(block));
        }
    }
}
