namespace DaruffGen;

/// <summary>Sets a reading against the sigma points of a Gaussian, in vector lanes.</summary>
internal sealed class SigmaReading(int states, Reading reading)
{
    private readonly int size = reading.Function.Size;

    /// <summary>Their images are the residuals y − h(x).</summary>
    public SigmaPoints Points { get; } = new(states, reading.Function.Size);

    /// <summary>Places the points and reduces their residuals. Returns false if one of them is not finite.</summary>
    public bool TryCompare(ReadOnlySpan<double> mean, ReadOnlySpan<double> root)
    {
        using var scratch = new Scratch(reading.ScratchRows * Block.Lanes);
        Points.Place(mean, root);
        for (int block = 0; block < Points.Points.Blocks; block++)
        {
            reading.Residuals(Points.Points.Block(block), Points.Images.Block(block), scratch.Span);
        }

        foreach (int angle in reading.Function.Equations!.Angles)
        {
            Points.Unwrap(angle, isState: false);
        }

        Points.Reduce();
        return Vectors.IsFinite(Points.Mean);
    }

    /// <summary>Takes a matrix with a row for each component, or a residual, to units of the noise's σ.</summary>
    public void Whiten(ReadOnlySpan<double> rows, Span<double> whitened) => Matrices.Multiply(reading.Whitener, rows, size, whitened);
}
