using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Expands a function at a point whose time is a polynomial too. Code that is out of sight takes only a number for the time, so it is
/// run at Chebyshev's nodes about that time, and the polynomial through the results stands in for it.
/// </summary>
internal sealed class TimedExpansion
{
    private const int Nodes = 17, MostHalvings = 30;

    // The nodes are close enough if the polynomial misses by this share of the values.
    private const double Faithful = 1e-14;

    private readonly double[] times = new double[Nodes];

    /// <param name="kernel">The function.</param>
    /// <param name="launch">Bounds the times at which the model is called.</param>
    /// <param name="point">The state and the time near which it will be expanded.</param>
    /// <param name="other">Another state, since a term that vanishes at the point would not show how it changes.</param>
    public TimedExpansion(TimedKernel kernel, Launch launch, ReadOnlySpan<double> point, ReadOnlySpan<double> other)
    {
        Kernel = kernel;
        kernel.Begin(point[^1], launch.To - launch.From);
        if (kernel.HidesTime)
        {
            ChooseNodes(launch, point, [.. other, point[^1]]);
        }
    }

    public TimedKernel Kernel { get; }

    /// <summary>How far from the time of its point it can be expanded.</summary>
    public double Reach { get; private set; } = double.PositiveInfinity;

    public void Expand(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> outputs)
    {
        int length = arithmetic.Length, size = Kernel.Outputs * length, order = arithmetic.Algebra!.Order;
        ReadOnlySpan<double> time = point[^length..];
        Kernel.Expand(arithmetic, point, time[0], outputs);
        if (!Kernel.HidesTime || Polynomials.IsConstant(time) || times[0] == times[^1])
        {
            return;
        }

        double[] delay = [0, .. time[1..]], centre = [.. outputs[..size]], change = new double[size], weight = new double[length];
        Span<double> series = stackalloc double[order + 1];
        for (int node = 0; node < Nodes; node++)
        {
            Basis(node, time[0], series);
            series[0] = 0;
            Elementary.Compose(arithmetic.Algebra, series, 1, delay, weight);
            Kernel.Expand(arithmetic, point, times[node], change);
            Vectors.AddScaled(change, -1, centre);
            for (int i = 0; i < Kernel.Outputs; i++)
            {
                arithmetic.AddProduct(arithmetic.At(outputs, i), 1, weight, arithmetic.At(change.AsSpan(), i));
            }
        }
    }

    // Wide nodes enlarge rounding least, so they close in only until they follow the function, or else as far as they follow it best.
    private void ChooseNodes(Launch launch, ReadOnlySpan<double> point, ReadOnlySpan<double> other)
    {
        double time = point[^1], radius = Math.Abs(launch.To - launch.From);
        double narrowest = 1e3 * LastDigit.Of(time);
        (double Radius, double Miss) best = (0, double.PositiveInfinity);
        for (int halvings = 0; halvings < MostHalvings && radius > narrowest && best.Miss > Faithful; halvings++, radius /= 2)
        {
            PlaceNodes(launch, time, radius);
            double miss = Math.Max(Miss(point), Miss(other));
            best = miss < best.Miss / 2 ? (radius, miss) : best;
        }

        PlaceNodes(launch, time, best.Radius);
        Reach = best.Radius / 2;
    }

    private void PlaceNodes(Launch launch, double time, double radius)
    {
        double first = Math.Max(time - radius, Math.Min(launch.From, launch.To));
        double last = Math.Min(time + radius, Math.Max(launch.From, launch.To));
        for (int node = 0; node < Nodes; node++)
        {
            times[node] = first + ((last - first) * (1 - double.CosPi((node + 0.5) / Nodes)) / 2);
        }
    }

    // The most that the polynomial misses an output by, between the nodes, as a share of that output.
    private double Miss(ReadOnlySpan<double> point)
    {
        int count = Kernel.Outputs;
        double[] values = new double[count], sizes = new double[count], misses = new double[count];
        Span<double> weight = [0];
        double worst = 0;
        foreach (double share in (ReadOnlySpan<double>)[0.17, 0.46, 0.72])
        {
            double time = times[0] + (share * (times[^1] - times[0]));
            Kernel.Evaluate(point, time, misses);
            for (int node = 0; node < Nodes; node++)
            {
                Basis(node, time, weight);
                Kernel.Evaluate(point, times[node], values);
                for (int i = 0; i < count; i++)
                {
                    misses[i] -= weight[0] * values[i];
                    sizes[i] = Math.Max(sizes[i], Math.Abs(values[i]));
                }
            }

            worst = misses.Zip(sizes, (miss, size) => miss == 0 ? 0 : Math.Abs(miss) / size).Aggregate(worst, Math.Max);
        }

        return worst;
    }

    // The Taylor series about a time of Lagrange's polynomial for a node.
    private void Basis(int node, double time, Span<double> series)
    {
        series.Clear();
        series[0] = 1;
        for (int other = 0; other < Nodes; other++)
        {
            for (int power = series.Length - 1; power >= 0 && other != node; power--)
            {
                double lower = power > 0 ? series[power - 1] : 0;
                series[power] = ((series[power] * (time - times[other])) + lower) / (times[node] - times[other]);
            }
        }
    }
}
