namespace DaruffGen;

/// <summary>Draws the first ensemble.</summary>
internal static class Prior
{
    /// <summary>Fills a new ensemble with Gaussian particles whose own mean and covariance are exactly the given ones.</summary>
    public static void Draw(Ensemble particles, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, ulong seed, GaussianNoise noise, Moments moments)
    {
        int n = particles.States;
        double[] centre = new double[n], drawn = new double[n * n], whitener = new double[n * n], factor = new double[n * n], shape = new double[n * n];
        Matrices.Identity(drawn, n);
        noise.Add(particles, drawn, seed, 0);
        moments.Measure(particles, centre, drawn);

        // No more particles than states cannot span them all, so only their mean is matched.
        if (particles.Count <= n || !Matrices.Whiten(drawn, n, whitener))
        {
            Matrices.Identity(whitener, n);
        }

        Matrices.Factor(covariance, n, factor);
        Matrices.Multiply(factor, whitener, n, shape);
        double[] deviations = new double[n * Ensemble.Lanes];
        for (int block = 0; block < particles.Blocks; block++)
        {
            for (int i = 0; i < n; i++)
            {
                RowOperations.Shift(ref deviations[i * Ensemble.Lanes], ref particles.Row(block, i)[0], centre[i]);
                particles.Row(block, i).Fill(mean[i]);
            }

            BlockProduct.Multiply(shape, n, 0, n, deviations, particles.Block(block), add: true);
        }
    }
}
