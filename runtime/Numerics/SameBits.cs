using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>Compares vectors bit for bit, as keys that a span can look up.</summary>
internal sealed class SameBits : IEqualityComparer<double[]>, IAlternateEqualityComparer<ReadOnlySpan<double>, double[]>
{
    public bool Equals(ReadOnlySpan<double> alternate, double[] other) =>
        MemoryMarshal.AsBytes(alternate).SequenceEqual(MemoryMarshal.AsBytes(other.AsSpan()));

    public bool Equals(double[]? x, double[]? y) => Equals(x.AsSpan(), y ?? []);

    public int GetHashCode(ReadOnlySpan<double> alternate)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(alternate));
        return hash.ToHashCode();
    }

    public int GetHashCode(double[] obj) => GetHashCode(obj.AsSpan());

    public double[] Create(ReadOnlySpan<double> alternate) => [.. alternate];
}
