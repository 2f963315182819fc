using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen;

internal abstract partial class OdeSystem
{
    /// <summary>
    /// The <see cref="Error"/> of a point whose rows are <see cref="Simd.Width"/> particles that share a scale. Each is allowed the
    /// portion of that scale, and the <see cref="Floor"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected double ErrorInLanes(
        ReadOnlySpan<double> before, ReadOnlySpan<double> error, ReadOnlySpan<double> scales, double tolerance, double steps)
    {
        ReadOnlySpan<Vector<double>> starts = MemoryMarshal.Cast<double, Vector<double>>(before);
        ReadOnlySpan<Vector<double>> ends = MemoryMarshal.Cast<double, Vector<double>>(Point);
        ReadOnlySpan<Vector<double>> errors = MemoryMarshal.Cast<double, Vector<double>>(error);
        double portion = Portion(tolerance, steps), least = Floor(0, 0, steps), ofChange = Floor(0, 1, steps);
        Vector<double> worst = default, isNumber = Vector<double>.AllBitsSet;
        for (int i = 0; i < starts.Length;)
        {
            foreach (double scale in scales)
            {
                for (int lane = 0; lane < Simd.Width; lane += Vector<double>.Count, i++)
                {
                    Vector<double> floor = (Rounding * Vector.Abs(starts[i])) + (ofChange * Vector.Abs(ends[i] - starts[i]));
                    Vector<double> allowed = Vector.Create((portion * scale) + least) + floor;
                    Vector<double> share = Vector.Abs(errors[i]) / allowed;
                    isNumber &= Vector.Equals<double>(share, share);
                    isNumber &= Vector.LessThan<double>(allowed, Vector.Create(double.PositiveInfinity));
                    worst = Vector.MaxNative(worst, share);
                }
            }
        }

        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, worst[lane]);
        }

        return Vector.AllWhereAllBitsSet(isNumber) ? largest : double.NaN;
    }
}
