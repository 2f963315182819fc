using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

// The operators of a term are inlined, and hand its fields to these methods one by one, so that no term has to pass through memory.
public sealed unsafe partial class Run
{
    private const MethodImplOptions Called = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    private NoisyAlgebra? noise;

    /// <summary>A double of the model as an operand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Term Of(double value)
    {
        int slot = Handle.Slot(value);
        return new Term(this, slot == Handle.None ? value : *Slots[slot], 1, Place.Stored(slot));
    }

    /// <summary>The result of an expression as a double of the model.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Keep(Term term) => Keep(term.Value, term.Factor, term.Place);

    /// <summary>The value at the expansion point.</summary>
    public double Value(double value) => Of(value).Value;

    /// <summary>A sum without products, as a double of the model.</summary>
    /// <param name="value">Its constant part, with whatever plain numbers are added.</param>
    /// <param name="summands">The rest of it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(double value, ReadOnlySpan<Summand> summands)
    {
        if (summands[0].Left < 0 && ArePlain(summands))
        {
            return value;
        }

        Slots slots = Slots;
        int result = slots.Take();
        SlotSums.Sum(slots[result], value, summands, slots[0], slots.Stride);
        return Store(result);
    }

    /// <summary>The same for a sum with products.</summary>
    [MethodImpl(Called)]
    [SkipLocalsInit]
    public double Products(double value, ReadOnlySpan<Summand> summands)
    {
        Unsafe.SkipInit(out Rows rows);
        (Slots slots, Algebra size, int count) = (Slots, Algebra, 0);
        foreach (ref readonly Summand summand in summands)
        {
            if (summand.Right < 0)
            {
                rows[count++] = new Summand(summand.Factor, summand.Left);
            }
            else if (size.Order == 1)
            {
                rows[count++] = new Summand(summand.Factor * *slots[summand.Right], summand.Left);
                rows[count++] = new Summand(summand.Factor * *slots[summand.Left], summand.Right);
            }
            else
            {
                int product = Slots.FirstSpare + count;
                size.Multiply(in *slots[summand.Left], in *slots[summand.Right], ref *slots[product], size.Order);
                rows[count++] = new Summand(summand.Factor, product);
            }
        }

        return Sum(Rounding(value), rows[..count]);
    }

    /// <summary>A result as it stands or, while rounding is being measured, a little off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Rounding(double value) => noise is null ? value : noise.Disturbed(value);

    /// <summary>left·a + right·b, with a given constant part.</summary>
    [MethodImpl(Called)]
    internal Place Combine(double value, double left, Place a, double right, Place b)
    {
        if (a.IsNone || b.IsNone)
        {
            return a.IsNone ? Scale(value, right, b) : Scale(value, left, a);
        }

        int result = a.IsIntermediate ? a.Slot : b.IsIntermediate ? b.Slot : Slots.Take();
        SlotSums.Combine(Slots[result], value, left, Slots[a.Slot], right, Slots[b.Slot], Slots.Stride);
        if (a.IsIntermediate)
        {
            Release(b);
        }

        return Place.Intermediate(result);
    }

    [MethodImpl(Called)]
    internal Place Scale(double value, double factor, Place x)
    {
        if (x.IsNone)
        {
            return x;
        }

        int result = x.IsIntermediate ? x.Slot : Slots.Take();
        SlotSums.Scale(Slots[result], value, factor, Slots[x.Slot], Slots.Stride);
        return Place.Intermediate(result);
    }

    [MethodImpl(Called)]
    internal Place Multiply(double aValue, double aFactor, Place a, double bValue, double bFactor, Place b, out double factor)
    {
        if (a.IsNone || b.IsNone)
        {
            factor = a.IsNone ? aValue * bFactor : aFactor * bValue;
            return a.IsNone ? b : a;
        }

        Algebra size = Algebra;
        if (size.Order == 1)
        {
            factor = 1;
            return Combine(aValue * bValue, aFactor * bValue, a, bFactor * aValue, b);
        }

        int product = Slots.Take();
        size.Multiply(in *Slots[a.Slot], in *Slots[b.Slot], ref *Slots[product], size.Order);
        Release(a);
        Release(b);
        factor = aFactor * bFactor;
        return Place.Intermediate(product);
    }

    [MethodImpl(Called)]
    private double Keep(double value, double factor, Place place)
    {
        if (place.IsNone || (factor == 0 && value == 0))
        {
            Release(place);
            return value;
        }

        if (factor != 1 || *Slots[place.Slot] != value)
        {
            return Store(Scale(value, factor, place).Slot);
        }

        return place.IsIntermediate ? Store(place.Slot) : Handle.Of(place.Slot);
    }

    private Term Plain(double value) => new(this, value, 1, Place.None);

    private Term Intermediate(double value, int slot) => new(this, value, 1, Place.Intermediate(slot));

    private void Release(Term term) => Release(term.Place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Release(Place place)
    {
        if (place.IsIntermediate)
        {
            Slots.Free(place.Slot);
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
    private Term Written(Term term)
    {
        if (!term.IsPlain)
        {
            return term.Factor == 1 ? term : term.Shifted(term.Value, term.Factor);
        }

        int slot = Blank();
        *Slots[slot] = term.Value;
        return Intermediate(term.Value, slot);
    }

    private static bool ArePlain(ReadOnlySpan<Summand> summands)
    {
        foreach (ref readonly Summand summand in summands)
        {
            if (summand.Left >= 0)
            {
                return false;
            }
        }

        return true;
    }

    // At order 1 a product makes two rows.
    [InlineArray(2 * Slots.Spares)]
    private struct Rows
    {
        private Summand first;
    }
}
