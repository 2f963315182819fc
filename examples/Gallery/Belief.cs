namespace DaruffGen.Examples;

/// <summary>What a filter or a reference holds about the state: its moments, and equally weighted points one after another.</summary>
internal sealed record Belief(double[] Mean, double[] Covariance, double[] Points)
{
    public int States => Mean.Length;

    public int Count => Points.Length / States;

    /// <summary>The points of a filter without particles are <paramref name="count"/> draws from its Gaussian.</summary>
    public static Belief Of(IFilter filter, int count, Noise noise)
    {
        if (filter is not ParticleFlowFilter ensemble)
        {
            return Gaussian([.. filter.Mean], [.. filter.Covariance], count, noise);
        }

        double[] particles = new double[ensemble.ParticleCount * filter.States];
        ensemble.CopyParticlesTo(particles);
        return new Belief([.. filter.Mean], [.. filter.Covariance], particles);
    }

    public static Belief Gaussian(double[] mean, double[] covariance, int count, Noise noise)
    {
        int n = mean.Length;
        double[] root = LowerRoot(covariance, n);
        double[] points = new double[count * n];
        for (int first = 0; first < points.Length; first += n)
        {
            mean.CopyTo(points, first);
            for (int column = 0; column < n; column++)
            {
                double normal = noise.Gaussian();
                for (int row = column; row < n; row++)
                {
                    points[first + row] += root[row * n + column] * normal;
                }
            }
        }

        return new Belief(mean, covariance, points);
    }

    public double Variance(int state) => Covariance[state * States + state];

    public IEnumerable<double> Values(int state) => Enumerable.Range(0, Count).Select(point => Points[point * States + state]);

    /// <summary>The share of the points whose state lies below a value.</summary>
    public double Rank(int state, double value)
    {
        int below = 0;
        for (int i = state; i < Points.Length; i += States)
        {
            below += Points[i] < value ? 1 : 0;
        }

        return (double)below / Count;
    }

    // Cholesky's method. A direction without variance gets a column of zeros.
    private static double[] LowerRoot(double[] covariance, int n)
    {
        double[] root = new double[n * n];
        for (int column = 0; column < n; column++)
        {
            for (int row = column; row < n; row++)
            {
                double rest = covariance[row * n + column];
                for (int k = 0; k < column; k++)
                {
                    rest -= root[row * n + k] * root[column * n + k];
                }

                double pivot = row == column ? Math.Sqrt(Math.Max(rest, 0)) : root[column * n + column];
                root[row * n + column] = pivot > 0 ? rest / pivot : 0;
            }
        }

        return root;
    }
}
