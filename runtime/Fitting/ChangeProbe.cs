using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Tells whether a method has changed. An unrolled one depends on its uniforms alone. A routine reads the model's objects as it runs,
/// so it is evaluated at the guess, and beside it in case a zero there hides a parameter.
/// </summary>
internal sealed class ChangeProbe(double[] guess)
{
    private const double Nudge = 1e-3;

    private readonly double[] beside = [.. guess.Select((value, i) => value + Nudge * (value == 0 ? 1 : value) / Math.Sqrt(i + 2))];

    /// <summary>Of dynamics, with the parameters that their model has now.</summary>
    public double[] Signature(Equations dynamics, double time)
    {
        double[] uniforms = new double[dynamics.Uniforms];
        dynamics.Prepare(time, 1, uniforms);
        return Signature(dynamics.Motion, dynamics.Forms, uniforms);
    }

    public double[] Signature(Kernel kernel, double[] forms, ReadOnlySpan<double> uniforms) =>
        kernel is RoutineKernel ? [.. Values(kernel, forms, uniforms, guess), .. Values(kernel, forms, uniforms, beside)] : [.. uniforms];

    private static double[] Values(Kernel kernel, double[] forms, ReadOnlySpan<double> uniforms, double[] state)
    {
        double[] coordinates = new double[kernel.Inputs], values = new double[kernel.Outputs];
        Matrices.MultiplyTransposed(forms, state, state.Length, coordinates);
        kernel.Evaluate(uniforms, coordinates, values, []);
        return values;
    }
}
