using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>A density that is a mixture in the first coordinates of a frame, and standard normal in the others.</summary>
internal sealed class Density(int mostStates)
{
    /// <summary>The rows of scratch that <see cref="Evaluate"/> needs.</summary>
    public const int ScratchRows = Mixture.MostComponents + Mixture.MostFeatures + 1;

    public Frame Frame { get; } = new(mostStates);

    public Mixture Mixture { get; } = new();

    /// <summary>The mean of the log density over the cloud that it was fitted to.</summary>
    public double Typical { get; set; }

    /// <summary>Writes the log density, but for a constant, of a block in the frame's coordinates. The scratch then begins with the components' shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Span<double> y, Span<double> result, Span<double> scratch)
    {
        var memory = new Carver(scratch);
        Span<double> shares = memory.Rows(Mixture.Components), features = memory.Rows(Mixture.Features), squares = memory.Rows(1);
        Mixture.WriteFeatures(y, features);
        Mixture.Evaluate(features, shares, result);
        Block.SquaredLengths(y[(Mixture.Dimensions * Block.Lanes)..], squares);
        Vectors.AddScaled(result, -0.5, squares);
    }

    public void CopyTo(Density other)
    {
        Frame.CopyTo(other.Frame);
        Mixture.CopyTo(other.Mixture);
        other.Typical = Typical;
    }

    public void Transfer(Archive archive)
    {
        Frame.Transfer(archive);
        Mixture.Transfer(archive);
        Typical = archive.Number(Typical);
    }
}
