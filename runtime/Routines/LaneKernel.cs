using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A kernel that takes the particles of a vector one at a time, since each may go its own way through a routine.</summary>
internal abstract class LaneKernel(int inputs, int outputs, int slots, string[] faults) : Kernel(inputs, outputs, 0, slots, faults)
{
    public sealed override void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<Vector<double>> x, Span<Vector<double>> y, Span<Vector<double>> t) =>
        EvaluateLanes(u, MemoryMarshal.Cast<Vector<double>, double>(x), MemoryMarshal.Cast<Vector<double>, double>(y), Vector<double>.Count);

    public sealed override void Evaluate(
        ReadOnlySpan<double> u, ReadOnlySpan<Vector512<double>> x, Span<Vector512<double>> y, Span<Vector512<double>> t) => EvaluateLanes(
        u, MemoryMarshal.Cast<Vector512<double>, double>(x), MemoryMarshal.Cast<Vector512<double>, double>(y), Vector512<double>.Count);

    private void EvaluateLanes(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y, int lanes)
    {
        int size = Inputs + Outputs;
        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(size)], size);
        Span<double> point = scratch.Span[..Inputs], values = scratch.Span[Inputs..];
        for (int lane = 0; lane < lanes; lane++)
        {
            // The spare lanes of a block repeat a particle.
            bool isRepeated = lane > 0;
            for (int i = 0; i < Inputs; i++)
            {
                isRepeated &= point[i] == x[(i * lanes) + lane];
                point[i] = x[(i * lanes) + lane];
            }

            if (!isRepeated)
            {
                Evaluate(u, point, values, []);
            }

            for (int i = 0; i < Outputs; i++)
            {
                y[(i * lanes) + lane] = values[i];
            }
        }
    }
}
