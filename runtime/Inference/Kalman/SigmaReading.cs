namespace DaruffGen;

/// <summary>Sets a reading against the sigma points of a Gaussian, in vector lanes.</summary>
internal sealed class SigmaReading(int states, Reading reading) : ISigmaFunction
{
    private readonly int size = reading.Function.Size;

    /// <summary>Their images are the residuals y − h(x).</summary>
    public SigmaPoints Points { get; } = new(states, reading.Function.Size);

    /// <summary>Places the points and reduces their residuals. Returns false if one of them is not finite.</summary>
    public bool TryCompare(ReadOnlySpan<double> mean, ReadOnlySpan<double> root)
    {
        Points.Transform(this, mean, root, reading.Function.Equations!.Angles);
        return Vectors.IsFinite(Points.Mean);
    }

    public void Evaluate(Ensemble points, Ensemble images)
    {
        using var scratch = new Scratch(reading.ScratchRows * Block.Lanes);
        for (int block = 0; block < points.Blocks; block++)
        {
            reading.Residuals(points.Block(block), images.Block(block), scratch.Span);
        }
    }

    /// <summary>Takes a matrix with a row for each component, or a residual, to units of the noise's σ.</summary>
    public void Whiten(ReadOnlySpan<double> rows, Span<double> whitened) => Matrices.Multiply(reading.Whitener, rows, size, whitened);
}
