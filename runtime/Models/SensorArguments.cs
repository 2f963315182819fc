using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen.CompilerServices;

/// <summary>
/// Keeps a sensor's argument of any plain type among the uniforms. Each 32 bits of it become a whole number, which survives being
/// compared, stored and saved as a double.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SensorArguments
{
    /// <summary>Fills an argument's place.</summary>
    public static void Write<T>(in T value, Span<double> place)
        where T : unmanaged
    {
        if (Unsafe.SizeOf<T>() > place.Length * sizeof(uint))
        {
            throw new NotSupportedException($"A sensor's argument of type {typeof(T)} is larger than its fields show. Pass its numbers.");
        }

        Span<uint> words = stackalloc uint[place.Length];
        words.Clear();
        MemoryMarshal.Write(MemoryMarshal.AsBytes(words), in value);
        for (int i = 0; i < place.Length; i++)
        {
            place[i] = words[i];
        }
    }

    /// <summary>The argument in a place.</summary>
    public static T Read<T>(ReadOnlySpan<double> place)
        where T : unmanaged
    {
        Span<uint> words = stackalloc uint[place.Length];
        for (int i = 0; i < place.Length; i++)
        {
            words[i] = (uint)place[i];
        }

        return MemoryMarshal.Read<T>(MemoryMarshal.AsBytes(words));
    }

    /// <summary>Throws unless a number of an argument is finite.</summary>
    public static void RequireFinite(double value, string name) => Require.Finite(value, name);
}
