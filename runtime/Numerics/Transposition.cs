using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>Converts between particles that lie one after another and blocks that have a row for each state.</summary>
internal static class Transposition
{
    /// <summary>target[j, i] = source[i, j] for the given rows and columns of the source, two by two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy(ReadOnlySpan<double> source, int sourceStride, Span<double> target, int targetStride, int rows, int columns)
    {
        ref double from = ref MemoryMarshal.GetReference(source[..((rows - 1) * sourceStride + columns)]);
        ref double to = ref MemoryMarshal.GetReference(target[..((columns - 1) * targetStride + rows)]);
        int evenRows = rows & ~1, evenColumns = columns & ~1;
        for (nint i = 0; i < evenRows; i += 2)
        {
            ref double upper = ref Unsafe.Add(ref from, i * sourceStride);
            ref double left = ref Unsafe.Add(ref to, i);
            for (nuint j = 0; j < (nuint)evenColumns; j += 2, left = ref Unsafe.Add(ref left, 2 * (nint)targetStride))
            {
                Vector128<double> a = Vector128.LoadUnsafe(in upper, j), b = Vector128.LoadUnsafe(in upper, j + (nuint)sourceStride);
                a.WithElement(1, b.ToScalar()).StoreUnsafe(ref left);
                b.WithElement(0, a.GetElement(1)).StoreUnsafe(ref left, (nuint)targetStride);
            }
        }

        for (int i = 0; i < rows && evenColumns < columns; i++)
        {
            target[evenColumns * targetStride + i] = source[i * sourceStride + evenColumns];
        }

        for (int j = 0; j < evenColumns && evenRows < rows; j++)
        {
            target[j * targetStride + evenRows] = source[evenRows * sourceStride + j];
        }
    }
}
