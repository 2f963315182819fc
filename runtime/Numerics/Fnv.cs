namespace DaruffGen;

/// <summary>The FNV-1a hash of doubles.</summary>
internal static class Fnv
{
    public const ulong Empty = 0xCBF29CE484222325;

    public static ulong Add(ulong hash, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            ulong bits = BitConverter.DoubleToUInt64Bits(value);
            hash = (hash ^ bits ^ (bits >> 32)) * 0x100000001B3;
        }

        return hash;
    }

    /// <summary>The hash, cut to a whole number that a double holds.</summary>
    public static double Whole(ulong hash) => hash >> 12;
}
