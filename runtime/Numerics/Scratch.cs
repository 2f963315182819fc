using System.Buffers;

namespace DaruffGen;

/// <summary>Aligned doubles of undefined content, borrowed from the shared pool for the length of a call.</summary>
internal readonly ref struct Scratch
{
    private readonly double[]? array;

    public Scratch(int length)
    {
        array = ArrayPool<double>.Shared.Rent(length + AlignedBuffer.Slack);
        Span = array.AsSpan(AlignedBuffer.AlignedStart(array), length);
    }

    public Span<double> Span { get; }

    public void Dispose()
    {
        if (array is not null)
        {
            ArrayPool<double>.Shared.Return(array);
        }
    }
}
