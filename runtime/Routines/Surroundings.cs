using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The plain method on a line through the expansion point, as a witness of what the function around the point is.</summary>
internal sealed class Surroundings(Routine routine, double[] uniforms, double[][] inputs)
{
    // The step at which two series are compared, and the share of their size that counts as no error there.
    private const double Step = 1e-3, Rounding = 1e-10;

    private static readonly double[] Widths = [1e-1, 1e-2, 1e-3];

    private readonly Dictionary<double, double[]> samples = [];

    /// <summary>Whether an output is smooth around the point and passes through the value of a series, but has other terms.</summary>
    public bool Contradicts(int output, double[] series, double jump) =>
        Widths.Any(width => new ChebyshevFit(step => At(step)[output], width).Contradicts(series, jump));

    /// <summary>Whether one series is much closer to an output than another, on each side that has values.</summary>
    public bool Favours(int output, double[] series, double[] other)
    {
        bool IsCloser(double step)
        {
            double value = At(step)[output];
            double error = Math.Abs(Ray.At(series, step) - value), otherError = Math.Abs(Ray.At(other, step) - value);
            return otherError > 4 * error + Rounding * (Math.Abs(series[0]) + Math.Abs(series[1]));
        }

        double[] steps = [.. new[] { Step, -Step }.Where(step => double.IsFinite(At(step)[output]))];
        return steps.Length > 0 && steps.All(IsCloser);
    }

    private double[] At(double step) => samples.TryGetValue(step, out double[]? known) ? known : samples[step] = Evaluate(step);

    private double[] Evaluate(double step)
    {
        double[] x = [.. inputs.Select(series => Ray.At(series, step))], y = new double[routine.Outputs];
        bool hasValues = Vectors.IsFinite(x) && Turns.Probe(() => routine.Call(traced: false, uniforms, x, y) is null);
        if (!hasValues)
        {
            Array.Fill(y, double.NaN);
        }

        return y;
    }
}
