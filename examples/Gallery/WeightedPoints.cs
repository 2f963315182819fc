namespace DaruffGen.Examples;

/// <summary>States one after another, with weights that add up to one: a quadrature's nodes, or a bootstrap filter's particles.</summary>
internal sealed class WeightedPoints
{
    private readonly double[] points;
    private readonly double[] weights;
    private readonly int states;

    /// <summary>Takes over both arrays, and turns the logarithms into weights.</summary>
    public WeightedPoints(double[] points, double[] logWeights)
    {
        this.points = points;
        weights = logWeights;
        states = points.Length / weights.Length;

        double highest = logWeights.Max();
        for (int p = 0; p < weights.Length; p++)
        {
            weights[p] = Math.Exp(logWeights[p] - highest);
        }

        double total = weights.Sum();
        for (int p = 0; p < weights.Length; p++)
        {
            weights[p] /= total;
        }
    }

    /// <summary>The weighted moments, with <paramref name="count"/> points by systematic resampling.</summary>
    public Belief ToBelief(int count, Noise noise)
    {
        double[] mean = Mean();
        return new Belief(mean, CovarianceAbout(mean), Resample(count, noise.Uniform()));
    }

    private double[] Mean()
    {
        double[] mean = new double[states];
        for (int p = 0; p < weights.Length; p++)
        {
            for (int i = 0; i < states; i++)
            {
                mean[i] += weights[p] * points[p * states + i];
            }
        }

        return mean;
    }

    private double[] CovarianceAbout(double[] mean)
    {
        double[] covariance = new double[states * states];
        for (int p = 0; p < weights.Length; p++)
        {
            for (int i = 0; i < states; i++)
            {
                double weighted = weights[p] * (points[p * states + i] - mean[i]);
                for (int j = 0; j < states; j++)
                {
                    covariance[i * states + j] += weighted * (points[p * states + j] - mean[j]);
                }
            }
        }

        return covariance;
    }

    private double[] Resample(int count, double offset)
    {
        double[] chosen = new double[count * states];
        int source = 0;
        double reached = weights[0];
        for (int target = 0; target < count; target++)
        {
            while (reached * count < target + offset && source < weights.Length - 1)
            {
                source++;
                reached += weights[source];
            }

            points.AsSpan(source * states, states).CopyTo(chosen.AsSpan(target * states));
        }

        return chosen;
    }
}
