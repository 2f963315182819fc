using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>The rates at the starts of the last steps, in a ring.</summary>
internal sealed class RateHistory
{
    private const int Count = AdamsWeights.Count;

    // The sums take so many vectors at once.
    private const int Together = 4;

    private readonly int length;
    private readonly int stride;

    // The rates, and then their two sums.
    private readonly AlignedBuffer memory;
    private readonly double[] places = new double[Count];
    private int added;

    public RateHistory(int length)
    {
        this.length = length;
        stride = Together * Simd.RoundUp((length + Together - 1) / Together);
        memory = new AlignedBuffer((Count + 2) * stride);
    }

    public bool IsFull => added >= Count;

    /// <summary>How far along the course each rate was taken.</summary>
    public ReadOnlySpan<double> Places => places;

    public Span<double> FirstSum => Slot(Count);

    public Span<double> SecondSum => Slot(Count + 1);

    public void Clear() => added = 0;

    /// <summary>Replaces the oldest rate, or the latest if the course has not moved since.</summary>
    public void Add(double place, ReadOnlySpan<double> rate)
    {
        added += added > 0 && places[(added - 1) % Count] == place ? 0 : 1;
        int slot = (added - 1) % Count;
        places[slot] = place;
        rate.CopyTo(Slot(slot));
    }

    /// <summary>Writes two weighted sums of the rates.</summary>
    public void Sum(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Sum<WideSimd>(first, second);
        }
        else
        {
            Sum<NativeSimd>(first, second);
        }
    }

    /// <summary>One entry of a weighted sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(ReadOnlySpan<double> weights, int entry)
    {
        ReadOnlySpan<double> rates = memory.Span;
        double sum = 0;
        for (int slot = 0, apart = stride; slot < Count; slot++, entry += apart)
        {
            sum += weights[slot] * rates[entry];
        }

        return sum;
    }

    private Span<double> Slot(int slot) => memory.Span.Slice(slot * stride, length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T>(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
        where T : unmanaged, ISimd<T>
    {
        nint w = T.Count, apart = stride;
        for (nint i = 0; i < apart; i += Together * w)
        {
            ref double rates = ref Unsafe.Add(ref MemoryMarshal.GetReference(memory.Span), i);
            T a0 = default, a1 = default, a2 = default, a3 = default;
            T b0 = default, b1 = default, b2 = default, b3 = default;
            for (int slot = 0; slot < Count; slot++)
            {
                T a = T.Broadcast(first[slot]), b = T.Broadcast(second[slot]);
                T r0 = T.Load(in rates, 0), r1 = T.Load(in rates, w), r2 = T.Load(in rates, 2 * w), r3 = T.Load(in rates, 3 * w);
                a0 = T.Fma(a, r0, a0);
                a1 = T.Fma(a, r1, a1);
                a2 = T.Fma(a, r2, a2);
                a3 = T.Fma(a, r3, a3);
                b0 = T.Fma(b, r0, b0);
                b1 = T.Fma(b, r1, b1);
                b2 = T.Fma(b, r2, b2);
                b3 = T.Fma(b, r3, b3);
                rates = ref Unsafe.Add(ref rates, apart);
            }

            BlockProduct.Store(ref rates, a0, a1, a2, a3, T.Count);
            BlockProduct.Store(ref Unsafe.Add(ref rates, apart), b0, b1, b2, b3, T.Count);
        }
    }
}
