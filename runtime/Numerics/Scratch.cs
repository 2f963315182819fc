using System.Buffers;

namespace DaruffGen;

/// <summary>Aligned doubles of undefined content, borrowed from the shared pool for the length of a call.</summary>
internal readonly ref struct Scratch
{
    private const int StackLimit = 4096;

    private readonly double[]? array;

    public Scratch(int length)
    {
        array = ArrayPool<double>.Shared.Rent(length + AlignedBuffer.Slack);
        Span = array.AsSpan(AlignedBuffer.AlignedStart(array), length);
    }

    /// <summary>Prefers the stack, which is not aligned: <c>new Scratch(stackalloc double[Scratch.OnStack(n)], n)</c>.</summary>
    public Scratch(Span<double> stack, int length)
    {
        Span = stack;
        if (stack.Length < length)
        {
            this = new Scratch(length);
        }
    }

    public Span<double> Span { get; }

    public static int OnStack(int length) => length <= StackLimit ? length : 0;

    public void Dispose()
    {
        if (array is not null)
        {
            ArrayPool<double>.Shared.Return(array);
        }
    }
}
