using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// In a routine, a double that depends on the state is a signalling NaN that holds the number of a polynomial. So the user's own
/// structs, arrays and lists carry polynomials, and only the code that computes with them has to be translated.
/// </summary>
internal static class Handle
{
    /// <summary>The slot of a double that is a plain number.</summary>
    public const int None = -1;

    private const ulong Marker = 0xFFF4_DA00;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(int slot) => BitConverter.UInt64BitsToDouble((Marker << 32) | (uint)slot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Slot(double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        return bits >> 32 == Marker ? (int)bits : None;
    }
}
