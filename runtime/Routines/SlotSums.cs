using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>
/// Linear operations on whole slots. The constant part is given, since it must round as in the plain method. It is put in while
/// the first vector is in a register, because a vector that is loaded across a later scalar store stalls the processor.
/// </summary>
internal static unsafe class SlotSums
{
    /// <summary>result = a·x + b·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(double* result, double constant, double a, double* x, double b, double* y, nint stride)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<double> left = Vector512.Create(a), right = Vector512.Create(b);
            Vector512<double> head = Vector512.MultiplyAddEstimate(right, Vector512.Load(y), left * Vector512.Load(x));
            Vector512<double> isFirst = Vector512.CreateScalar(-1L).AsDouble();
            Vector512.ConditionalSelect(isFirst, Vector512.Create(constant), head).Store(result);
            for (nint i = Vector512<double>.Count; i < stride; i += Vector512<double>.Count)
            {
                Vector512.MultiplyAddEstimate(right, Vector512.Load(y + i), left * Vector512.Load(x + i)).Store(result + i);
            }
        }
        else
        {
            Vector<double> left = Vector.Create(a), right = Vector.Create(b);
            Vector<double> head = Vector.MultiplyAddEstimate(right, Vector.Load(y), left * Vector.Load(x));
            Vector<double> isFirst = Vector.AsVectorDouble(Vector.CreateScalar(-1L));
            Vector.ConditionalSelect(isFirst, Vector.Create(constant), head).Store(result);
            for (nint i = Vector<double>.Count; i < stride; i += Vector<double>.Count)
            {
                Vector.MultiplyAddEstimate(right, Vector.Load(y + i), left * Vector.Load(x + i)).Store(result + i);
            }
        }
    }

    /// <summary>result = a·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(double* result, double constant, double a, double* x, nint stride)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<double> isFirst = Vector512.CreateScalar(-1L).AsDouble();
            Vector512.ConditionalSelect(isFirst, Vector512.Create(constant), a * Vector512.Load(x)).Store(result);
            for (nint i = Vector512<double>.Count; i < stride; i += Vector512<double>.Count)
            {
                (a * Vector512.Load(x + i)).Store(result + i);
            }
        }
        else
        {
            Vector<double> isFirst = Vector.AsVectorDouble(Vector.CreateScalar(-1L));
            Vector.ConditionalSelect(isFirst, Vector.Create(constant), a * Vector.Load(x)).Store(result);
            for (nint i = Vector<double>.Count; i < stride; i += Vector<double>.Count)
            {
                (a * Vector.Load(x + i)).Store(result + i);
            }
        }
    }
}
