namespace DaruffGen;

/// <summary>A reading set against the mean and covariance of what the particles predict for it, without linearising.</summary>
internal sealed class EnsembleInnovation
{
    private const int MostParticles = 16_384;

    private readonly Reading reading;
    private readonly Passes passes;
    private readonly Moments moments;
    private readonly BlockWork predict;
    private readonly Cloud sample;
    private readonly Cloud residuals;
    private readonly int size;

    // The weight of the particles that fit the reading within its noise.
    private double support;

    public EnsembleInnovation(EnsembleTools tools, Reading reading)
    {
        (this.reading, passes, predict) = (reading, tools.Passes, Predict);
        size = reading.Function.Size;
        moments = new Moments(size, passes);
        sample = new Cloud(tools.States);
        residuals = new Cloud(size);
    }

    /// <summary>The comparison. It has no NIS for a likelihood, or if no particle is in the model's domain.</summary>
    public UpdateResult Compare(Cloud cloud)
    {
        if (reading.Function.IsLikelihood || !TryMeasure(cloud))
        {
            residuals.Mean.Fill(double.NaN);
            return UpdateResult.Of(reading, residuals.Mean, double.NaN, double.NaN);
        }

        // In units of the noise, the innovation has the covariance I + W·C·Wᵀ.
        using var scratch = new Scratch(2 * size * size + 2 * size);
        var memory = new Carver(scratch.Span);
        Span<double> half = memory.Take(size * size), spread = memory.Take(size * size), mean = memory.Take(size), whitened = memory.Take(size);
        Matrices.Multiply(reading.Whitener, residuals.Covariance, size, half);
        Matrices.MultiplyTransposed(half, reading.Whitener, size, spread);
        for (int i = 0; i < size; i++)
        {
            spread[i * size + i] = spread[i * size + i] * (1 + 1e-12) + 1;
        }

        Matrices.Whiten(spread, size, half);
        Matrices.MultiplyTransposed(reading.Whitener, residuals.Mean, size, mean);
        Matrices.MultiplyTransposed(half, mean, size, whitened);
        double nis = Vectors.Dot(whitened, whitened), degrees = reading.DegreesOfFreedom;
        double logLikelihood = reading.LogPeak - 0.5 * (degrees == 0 ? nis : (degrees + reading.Components) * Math.Log(1 + nis / degrees));
        for (int i = 0; i < size; i++)
        {
            logLikelihood += Math.Log(half[i * size + i]);
        }

        // The moments of a cloud make little of a light mode. A reading that a share p of the particles fit is no less likely than p.
        double bySupport = support * residuals.Weights.Effective >= 2 ? reading.Components - 1 - 2 * Math.Log(support) : nis;
        return UpdateResult.Of(reading, residuals.Mean, Math.Min(nis, Math.Max(bySupport, reading.Components + 1)), logLikelihood);
    }

    private bool TryMeasure(Cloud cloud)
    {
        sample.Sample(cloud.Particles, cloud.Weights, MostParticles);
        sample.Weights.CopyTo(residuals.Weights);
        residuals.Weights.Edit();
        residuals.Particles.Resize(size, sample.Count);
        support = passes.Run(predict, sample.Particles.Blocks, reading.ScratchRows + 1, sums: 1)[0];
        if (!(residuals.Weights.Normalize() > 0))
        {
            return false;
        }

        foreach (int angle in reading.Function.Equations!.Angles)
        {
            Manifold.GatherAngle(residuals, angle);
        }

        moments.Measure(residuals);
        return true;
    }

    // A particle outside the model's domain predicts nothing.
    private void Predict(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> rows = residuals.Particles.Block(block), whitened = scratch.Rows(0, size), misfits = scratch.Row(reading.ScratchRows);
        reading.Residuals(sample.Particles.Block(block), rows, scratch);
        reading.Whiten(rows, whitened);
        Block.SquaredLengths(whitened, misfits);
        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            for (int i = 0; !double.IsFinite(misfits[lane]) && i < size; i++)
            {
                rows.Row(i)[lane] = residuals.Weights.Row(block)[lane] = 0;
            }

            misfits[lane] = misfits[lane] <= reading.Components + 1 ? 1 : 0;
        }

        CrossSums.Add(misfits, residuals.Weights.Row(block), sums);
    }
}
