using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The polynomials of one run of a routine. An intermediate result is freed by the operation that uses it. One that the model
/// stores is kept until a loop around it finds that no variable holds it.
/// </summary>
internal sealed unsafe class Slots
{
    /// <summary>The first slots hold the products of one sum. The generator writes none with more summands.</summary>
    public const int FirstSpare = 0, Spares = 16;

    private const int FirstSize = 1 << 12, MostSize = 1 << 28, MostRetained = 1 << 22;

    private AlignedBuffer memory = new(FirstSize);
    private double* first;
    private int[] free = [];
    private int[] kept = [];
    private bool[] marked = [];
    private int freeCount;
    private int used;
    private int capacity;

    public int Stride { get; private set; }

    public int Length { get; private set; }

    /// <summary>The number of polynomials that the model has stored.</summary>
    public int Kept { get; private set; }

    public double* this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => first + ((nint)slot * Stride);
    }

    public Span<double> Span(int slot) => new(this[slot], Length);

    public void Reset(Algebra algebra)
    {
        Stride = Workspace.Stride(algebra);
        Length = algebra.Length;
        freeCount = Kept = 0;
        used = Spares;
        Adopt(memory.Span.Length < 2 * Spares * Stride ? new AlignedBuffer(2 * Spares * Stride) : memory);

        // Stale padding could hold subnormal numbers, which are slow.
        for (int spare = 0; spare < Spares; spare++)
        {
            new Span<double>(this[spare] + Length, Stride - Length).Clear();
        }
    }

    /// <summary>Gives back the memory of an unusually large run.</summary>
    public void Trim()
    {
        if (memory.Span.Length > MostRetained)
        {
            free = kept = [];
            marked = [];
            Adopt(new AlignedBuffer(FirstSize));
        }
    }

    /// <summary>A slot of undefined content. Taking one may move all others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take()
    {
        if (freeCount > 0)
        {
            return free[--freeCount];
        }

        if (used == capacity)
        {
            Grow();
        }

        return used++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Free(int slot) => free[freeCount++] = slot;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(int slot) => kept[Kept++] = slot;

    /// <summary>Begins a collection of what was stored after the first polynomials.</summary>
    public void Unmark(int older)
    {
        foreach (int slot in kept.AsSpan(older..Kept))
        {
            marked[slot] = false;
        }
    }

    public void Mark(int slot)
    {
        // A struct is searched word by word, so a handle may be some other field that only looks like one.
        if ((uint)slot < (uint)used)
        {
            marked[slot] = true;
        }
    }

    public void Sweep(int older)
    {
        Span<int> candidates = kept.AsSpan(older..Kept);
        Kept = older;
        foreach (int slot in candidates)
        {
            if (marked[slot])
            {
                Keep(slot);
            }
            else
            {
                Free(slot);
            }
        }
    }

    private void Grow()
    {
        if (memory.Span.Length >= MostSize)
        {
            throw new InsufficientMemoryException("The model holds more than 2 GB of polynomials at once. Keep fewer values, or lower the order.");
        }

        var larger = new AlignedBuffer(2 * memory.Span.Length);
        memory.Span.CopyTo(larger.Span);
        Adopt(larger);
    }

    private void Adopt(AlignedBuffer buffer)
    {
        memory = buffer;
        first = (double*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(buffer.Span));
        capacity = buffer.Span.Length / Stride;
        if (free.Length < capacity)
        {
            Array.Resize(ref free, capacity);
            Array.Resize(ref kept, capacity);
            Array.Resize(ref marked, capacity);
        }
    }
}
