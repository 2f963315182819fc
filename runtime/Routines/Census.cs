using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen.CompilerServices;

/// <summary>Is shown, between two turns of a loop, the variables that the loop changes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Census
{
    private protected Census()
    {
    }

    /// <summary>Shows a double, or a struct that holds no references.</summary>
    public void Show<T>(in T value)
        where T : struct => ShowAll(new ReadOnlySpan<T>(in value));

    /// <summary>Shows several of those.</summary>
    public void ShowAll<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        ref double first = ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(values));
        Visit(MemoryMarshal.CreateReadOnlySpan(in first, (int)((long)values.Length * Unsafe.SizeOf<T>() / sizeof(double))));
    }

    /// <summary>Shows the elements of an array of any rank.</summary>
    public void ShowArray<T>(Array? values)
        where T : struct
    {
        if (values is not null)
        {
            ShowAll(MemoryMarshal.CreateReadOnlySpan(in Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(values)), values.Length));
        }
    }

    private protected abstract void Visit(ReadOnlySpan<double> values);
}
