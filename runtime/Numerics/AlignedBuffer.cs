using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>Zeroed doubles that start on a cache line and never move.</summary>
internal readonly struct AlignedBuffer
{
    /// <summary>The extra doubles that an array needs for an aligned start to exist in it.</summary>
    public const int Slack = 8;

    private readonly double[] array;
    private readonly int start;
    private readonly int length;

    public AlignedBuffer(int length)
    {
        array = GC.AllocateArray<double>(length + Slack, pinned: true);
        (start, this.length) = (AlignedStart(array), length);
    }

    public Span<double> Span => array.AsSpan(start, length);

    /// <summary>The first index on a cache line. If the array moves later, only speed suffers.</summary>
    public static unsafe int AlignedStart(double[] array) =>
        (int)(-(nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array)) & 63) / sizeof(double);
}
