using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Evaluates a kernel on a block of particles, a vector at a time.</summary>
internal static class BlockKernel
{
    /// <summary>The rows of scratch that <see cref="Evaluate"/> needs.</summary>
    public static int ScratchRows(Kernel kernel) => Block.CountFor((kernel.Inputs + kernel.Outputs + kernel.Temporaries) * Simd.Width);

    /// <summary>Writes as many of the first outputs as <paramref name="y"/> has rows.</summary>
    /// <param name="kernel">The function.</param>
    /// <param name="vectors">Whether the kernel was generated for vectors.</param>
    /// <param name="u">Its uniforms.</param>
    /// <param name="x">A row for each input.</param>
    /// <param name="y">Receives the outputs.</param>
    /// <param name="scratch">At least <see cref="ScratchRows"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(Kernel kernel, bool vectors, ReadOnlySpan<double> u, Span<double> x, Span<double> y, Span<double> scratch)
    {
        if (!vectors || !Vector.IsHardwareAccelerated)
        {
            Run<double>(kernel, u, x, y, scratch, static (kernel, u, x, y, t) => kernel.Evaluate(u, x, y, t));
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            Run<Vector512<double>>(kernel, u, x, y, scratch, static (kernel, u, x, y, t) => kernel.Evaluate(u, x, y, t));
        }
        else
        {
            Run<Vector<double>>(kernel, u, x, y, scratch, static (kernel, u, x, y, t) => kernel.Evaluate(u, x, y, t));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<T>(Kernel kernel, ReadOnlySpan<double> u, Span<double> x, Span<double> y, Span<double> scratch, Call<T> call)
        where T : struct
    {
        Span<T> from = MemoryMarshal.Cast<double, T>(x), to = MemoryMarshal.Cast<double, T>(y), room = MemoryMarshal.Cast<double, T>(scratch);
        Span<T> inputs = room[..kernel.Inputs], outputs = room.Slice(kernel.Inputs, kernel.Outputs);
        Span<T> temporaries = room.Slice(kernel.Inputs + kernel.Outputs, kernel.Temporaries);
        int perRow = Block.Lanes * sizeof(double) / Unsafe.SizeOf<T>(), rows = y.Length / Block.Lanes;
        for (int part = 0; part < perRow; part++)
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                inputs[i] = from[i * perRow + part];
            }

            call(kernel, u, inputs, outputs, temporaries);
            for (int i = 0; i < rows; i++)
            {
                to[i * perRow + part] = outputs[i];
            }
        }
    }

    private delegate void Call<T>(Kernel kernel, ReadOnlySpan<double> u, ReadOnlySpan<T> x, Span<T> y, Span<T> t);
}
