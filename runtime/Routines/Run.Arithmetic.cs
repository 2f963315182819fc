using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

public sealed unsafe partial class Run
{
    /// <summary>A double of the model as an operand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Term Of(double value)
    {
        int slot = Handle.Slot(value);
        return new Term(this, slot == Handle.None ? value : *Slots[slot], 1, slot, isIntermediate: false);
    }

    /// <summary>The result of an expression as a double of the model.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Keep(in Term term)
    {
        if (term.IsPlain || (term.Factor == 0 && term.Value == 0))
        {
            Release(in term);
            return term.Value;
        }

        if (term.Factor != 1 || *Slots[term.Slot] != term.Value)
        {
            return Store(Shift(in term, term.Value, term.Factor).Slot);
        }

        return term.IsIntermediate ? Store(term.Slot) : Handle.Of(term.Slot);
    }

    /// <summary>The value at the expansion point.</summary>
    public double Value(double value) => Of(value).Value;

    /// <summary>a + sign·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Term Add(in Term a, in Term b, double sign)
    {
        double value = a.Value + (sign * b.Value);
        if (b.IsPlain)
        {
            return Shift(in a, value, a.Factor);
        }

        return a.IsPlain ? Shift(in b, value, sign * b.Factor) : Combine(value, a.Factor, in a, sign * b.Factor, in b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Term Multiply(in Term a, in Term b)
    {
        if (a.IsPlain || b.IsPlain)
        {
            return a.IsPlain ? a.Value * b : a * b.Value;
        }

        Algebra size = Algebra;
        if (size.Order == 1)
        {
            return Combine(a.Value * b.Value, a.Factor * b.Value, in a, b.Factor * a.Value, in b);
        }

        int product = Slots.Take();
        size.Multiply(in *Slots[a.Slot], in *Slots[b.Slot], ref *Slots[product], size.Order);
        Release(in a);
        Release(in b);
        return new Term(this, a.Value * b.Value, a.Factor * b.Factor, product, isIntermediate: true);
    }

    /// <summary>The polynomial of a term times a factor, with another constant part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Term Shift(in Term term, double value, double factor)
    {
        if (term.IsPlain)
        {
            return Plain(value);
        }

        int result = term.IsIntermediate ? term.Slot : Slots.Take();
        SlotSums.Scale(Slots[result], value, factor, Slots[term.Slot], Slots.Stride);
        return new Term(this, value, 1, result, isIntermediate: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Term Combine(double value, double left, in Term a, double right, in Term b)
    {
        int result = a.IsIntermediate ? a.Slot : b.IsIntermediate ? b.Slot : Slots.Take();
        SlotSums.Combine(Slots[result], value, left, Slots[a.Slot], right, Slots[b.Slot], Slots.Stride);
        if (a.IsIntermediate && b.IsIntermediate)
        {
            Slots.Free(b.Slot);
        }

        return new Term(this, value, 1, result, isIntermediate: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Term Plain(double value) => new(this, value, 1, Handle.None, isIntermediate: false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Release(in Term term)
    {
        if (term.IsIntermediate)
        {
            Slots.Free(term.Slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Store(int slot)
    {
        Slots.Keep(slot);
        return Handle.Of(slot);
    }

    /// <summary>A slot of zeros. Stale padding could hold subnormal numbers, which are slow.</summary>
    private int Blank()
    {
        int slot = Slots.Take();
        new Span<double>(Slots[slot], Slots.Stride).Clear();
        return slot;
    }

    /// <summary>The same value as a polynomial with the factor 1.</summary>
    private Term Written(in Term term)
    {
        if (!term.IsPlain)
        {
            return term.Factor == 1 ? term : Shift(in term, term.Value, term.Factor);
        }

        int slot = Blank();
        *Slots[slot] = term.Value;
        return new Term(this, term.Value, 1, slot, isIntermediate: true);
    }
}
