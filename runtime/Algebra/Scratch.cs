using System.Buffers;

namespace DaruffGen;

/// <summary>
/// Uninitialised working memory, on the stack when small and pooled otherwise:
/// <c>using var scratch = new Scratch(stackalloc double[Scratch.OnStack(n)], n);</c>
/// </summary>
internal readonly ref struct Scratch
{
    private const int StackLimit = 4096;

    private readonly double[]? rented;

    public Scratch(Span<double> stack, int length)
    {
        rented = stack.Length < length ? ArrayPool<double>.Shared.Rent(length) : null;
        Span = rented is null ? stack : rented.AsSpan(0, length);
    }

    public Span<double> Span { get; }

    public static int OnStack(int length) => length <= StackLimit ? length : 0;

    public void Dispose()
    {
        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }
}
