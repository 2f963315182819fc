namespace DaruffGen.Runtime.Tests.History;

/// <summary>The forward and backward recursions of a model of one state, by quadrature.</summary>
internal sealed class GridSmoother(double reach, int points)
{
    private readonly double[] x = [.. Enumerable.Range(0, points).Select(i => reach * ((2.0 * i / (points - 1)) - 1))];

    public static double Bell(double deviation, double variance) => Math.Exp(-0.5 * deviation * deviation / variance);

    /// <summary>The mean and σ at steps 0 to <paramref name="steps"/>. The transition takes the step, the state and the next state.</summary>
    public (double Mean, double Sigma)[] Run(int steps, Func<double, double> prior, Func<int, double, double, double> move, Func<int, double, double> fit)
    {
        double[][] filtered = new double[steps + 1][];
        filtered[0] = [.. x.Select(value => prior(value) * fit(0, value))];
        for (int k = 0; k < steps; k++)
        {
            double[] last = filtered[k];
            filtered[k + 1] = Normalized(x.Select(next => fit(k + 1, next) * x.Select((value, i) => last[i] * move(k, value, next)).Sum()));
        }

        var moments = new (double, double)[steps + 1];
        double[] future = [.. x.Select(_ => 1.0)];
        for (int k = steps; k >= 0; k--)
        {
            double[] weights = Normalized(filtered[k].Zip(future, (a, b) => a * b));
            double mean = weights.Zip(x, (w, value) => w * value).Sum();
            moments[k] = (mean, Math.Sqrt(weights.Zip(x, (w, value) => w * (value - mean) * (value - mean)).Sum()));
            double[] later = [.. x.Select((next, j) => future[j] * fit(k, next))];
            future = Normalized(x.Select(value => x.Select((next, j) => later[j] * move(k - 1, value, next)).Sum()));
        }

        return moments;
    }

    private static double[] Normalized(IEnumerable<double> weights)
    {
        double[] all = [.. weights];
        double sum = all.Sum();
        return [.. all.Select(weight => weight / sum)];
    }
}
