namespace DaruffGen.Examples;

/// <summary>The true posterior of a static case of one or two states, by the midpoint rule on a grid that closes in on the mass.</summary>
internal static class Quadrature
{
    private const int Nodes = 160_000;
    private const int Zooms = 2;
    private const double PriorSigmas = 8;

    // How far the log-density may fall below its peak before a node no longer counts, and how many cells are kept beyond that.
    private const double NegligibleDrop = 30;
    private const int MarginCells = 2;

    /// <summary>The posterior's moments, with <paramref name="count"/> points drawn from it.</summary>
    public static Belief Posterior(StaticCase problem, int count, Noise noise)
    {
        int n = problem.States;
        int cells = (int)Math.Round(Math.Pow(Nodes, 1.0 / n));
        Axis[] axes = [.. Enumerable.Range(0, n).Select(state => OverPrior(problem, state, cells))];
        for (int zoom = 0; zoom < Zooms; zoom++)
        {
            axes = Narrow(problem, axes);
        }

        double[] nodes = Grid(axes);
        Belief posterior = new WeightedPoints(nodes, LogDensities(problem, nodes)).ToBelief(count, noise);

        // A node stands for its whole cell.
        for (int i = 0; i < posterior.Points.Length; i++)
        {
            posterior.Points[i] += (noise.Uniform() - 0.5) * axes[i % n].Cell;
        }

        return posterior;
    }

    private static Axis OverPrior(StaticCase problem, int state, int cells)
    {
        double reach = PriorSigmas * Math.Sqrt(problem.Covariance[state * problem.States + state]);
        return new Axis(problem.Mean[state] - reach, problem.Mean[state] + reach, cells);
    }

    private static Axis[] Narrow(StaticCase problem, Axis[] axes)
    {
        double[] nodes = Grid(axes);
        double[] logDensities = LogDensities(problem, nodes);
        double floor = logDensities.Max() - NegligibleDrop;
        int[] kept = [.. Enumerable.Range(0, logDensities.Length).Where(node => logDensities[node] > floor)];
        return [.. axes.Select((axis, state) => axis.Around([.. kept.Select(node => nodes[node * axes.Length + state])]))];
    }

    private static double[] Grid(Axis[] axes)
    {
        int count = axes.Aggregate(1, (product, axis) => product * axis.Cells);
        double[] nodes = new double[count * axes.Length];
        for (int node = 0; node < count; node++)
        {
            int rest = node;
            for (int state = 0; state < axes.Length; state++)
            {
                (rest, int cell) = Math.DivRem(rest, axes[state].Cells);
                nodes[node * axes.Length + state] = axes[state].Middle(cell);
            }
        }

        return nodes;
    }

    // Of the prior times the likelihood, up to a constant.
    private static double[] LogDensities(StaticCase problem, double[] nodes)
    {
        int n = problem.States;
        double[] logDensities = new double[nodes.Length / n];
        double[] deviation = new double[n];
        IGalleryModel model = problem.CreateModel();
        for (int node = 0; node < logDensities.Length; node++)
        {
            ReadOnlySpan<double> x = nodes.AsSpan(node * n, n);
            for (int i = 0; i < n; i++)
            {
                deviation[i] = x[i] - problem.Mean[i];
            }

            double misfit = Statistics.Nees(deviation, problem.Covariance);
            for (int index = 0; index < problem.Readings.Length; index++)
            {
                model.Aim(index + 1);
                double residual = model.Residual(problem.Readings[index], x) / problem.Sigma;
                misfit += residual * residual;
            }

            logDensities[node] = -misfit / 2;
        }

        return logDensities;
    }

    private sealed record Axis(double Low, double High, int Cells)
    {
        public double Cell => (High - Low) / Cells;

        public double Middle(int cell) => Low + (cell + 0.5) * Cell;

        public Axis Around(double[] values) => new(values.Min() - MarginCells * Cell, values.Max() + MarginCells * Cell, Cells);
    }
}
