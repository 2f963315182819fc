using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// Kernels evaluate both sides of a branch, so a failed operation must not throw. It gives a NaN that carries the
/// operation's number instead. Arithmetic passes that on, and it becomes an error only if it reaches an output.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Fault
{
    private const long Marker = 0x7FF8_00DA_0000_0000;

    /// <summary>The NaN of a numbered operation.</summary>
    public static double Value(int fault) => BitConverter.Int64BitsToDouble(Marker | (uint)fault);

    /// <summary>The number in the first such NaN, or −1.</summary>
    internal static int Find(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            long bits = BitConverter.DoubleToInt64Bits(value) & long.MaxValue;
            if (bits >> 31 == Marker >> 31)
            {
                return (int)bits;
            }
        }

        return -1;
    }
}
