using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>Frees the polynomials that a loop has stored and no longer holds, so that its memory does not grow with its turns.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Collector : Census
{
    // A collection is due when the garbage fills about a quarter of a second-level cache.
    private const int DueSize = 1 << 15;

    // Searching a value takes much less time than computing one.
    private const int SearchedPerStored = 4;

    private readonly Slots slots;
    private int searched;

    internal Collector(Slots slots) => this.slots = slots;

    /// <summary>Notes the start of a loop.</summary>
    public Generation Enter() => new(slots.Kept, slots.Kept + Allowance);

    private int Allowance => 16 + (DueSize / slots.Stride);

    /// <summary>Whether to show the variables now, and then to call <see cref="Collect"/>.</summary>
    public bool IsDue(in Generation loop)
    {
        if (slots.Kept < loop.Due)
        {
            return false;
        }

        slots.Unmark(loop.Older);
        searched = 0;
        return true;
    }

    /// <summary>Frees what was not shown.</summary>
    public void Collect(ref Generation loop)
    {
        slots.Sweep(loop.Older);
        int survivors = slots.Kept - loop.Older;
        loop = new Generation(loop.Older, slots.Kept + Allowance + survivors + (searched / SearchedPerStored));
    }

    private protected override void Visit(ReadOnlySpan<double> values)
    {
        searched += values.Length;
        foreach (double value in values)
        {
            slots.Mark(Handle.Slot(value));
        }
    }

    /// <summary>What one loop has stored.</summary>
    public readonly struct Generation
    {
        internal Generation(int older, int due) => (Older, Due) = (older, due);

        internal int Older { get; }

        internal int Due { get; }
    }
}
