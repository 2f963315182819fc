using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A routine reads the model's arrays and objects as they are when it runs, so an earlier step can be replayed only while they are
/// unchanged. Its last uniform holds a hash of its values at the mean of that step, by which that is told.
/// </summary>
internal static class RoutineSignature
{
    public static void Write(Kernel kernel, ReadOnlySpan<double> forms, ReadOnlySpan<double> state, Span<double> uniforms)
    {
        if (kernel is RoutineKernel)
        {
            uniforms[^1] = Of(kernel, forms, state, uniforms);
        }
    }

    public static bool Holds(Kernel kernel, ReadOnlySpan<double> forms, ReadOnlySpan<double> state, ReadOnlySpan<double> uniforms)
    {
        try
        {
            return kernel is not RoutineKernel || uniforms[^1] == Of(kernel, forms, state, uniforms);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The instance is gone, as after a restore in another process, or it no longer has its inputs for that step.
            return false;
        }
    }

    private static double Of(Kernel kernel, ReadOnlySpan<double> forms, ReadOnlySpan<double> state, ReadOnlySpan<double> uniforms)
    {
        Span<double> coordinates = stackalloc double[kernel.Inputs], values = stackalloc double[kernel.Outputs];
        Matrices.MultiplyTransposed(forms, state, state.Length, coordinates);
        kernel.Evaluate(uniforms, coordinates, values, []);
        return Vectors.IsFinite(values) ? Fnv.Whole(Fnv.Add(Fnv.Empty, values)) : double.NaN;
    }
}
