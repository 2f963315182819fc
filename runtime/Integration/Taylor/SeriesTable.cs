using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>
/// The coefficients of series in time, for several groups of one vector each. A group has a row for each order, and a row has a
/// vector for each signal. Sums of the series hold the states of one group after those of another.
/// </summary>
internal sealed class SeriesTable
{
    public const int MaxOrder = 28;

    // So many series are summed at once, since each step of Horner's rule waits for the last.
    private const int Together = 4;

    private readonly AlignedBuffer memory;
    private readonly int rowLength;

    // For each vector of a sum, where its order 0 lies.
    private readonly int[] origins;

    public SeriesTable(int groups, int width, int states, int signals)
    {
        Groups = groups;
        Width = width;
        rowLength = signals * width;
        GroupLength = (MaxOrder + 1) * rowLength;
        memory = new AlignedBuffer(groups * GroupLength);
        origins = new int[groups * states];
        for (int i = 0; i < origins.Length; i++)
        {
            origins[i] = (i / states * GroupLength) + (i % states * width);
        }
    }

    public int Groups { get; }

    public int Width { get; }

    /// <summary>The distance between groups.</summary>
    public int GroupLength { get; }

    /// <summary>The highest order that the table now holds.</summary>
    public int Order { get; set; }

    /// <summary>The length of a sum.</summary>
    public int Length => origins.Length * Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int group, int order) => memory.Span.Slice((group * GroupLength) + (order * rowLength), rowLength);

    /// <summary>Copies one order of the states.</summary>
    public void CopyOrder(int order, Span<double> values)
    {
        int length = Length / Groups;
        for (int group = 0; group < Groups; group++)
        {
            Row(group, order)[..length].CopyTo(values[(group * length)..]);
        }
    }

    /// <summary>Writes the sums at τ, and their derivatives by τ unless <paramref name="slopes"/> is empty.</summary>
    public void Sum(double tau, Span<double> values, Span<double> slopes)
    {
        if (Width == 1)
        {
            Sum<OneLane>(tau, values, slopes);
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            Sum<WideSimd>(tau, values, slopes);
        }
        else
        {
            Sum<NativeSimd>(tau, values, slopes);
        }
    }

    /// <summary>One entry of the sums at τ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(double tau, int entry)
    {
        Span<double> terms = memory.Span[(origins[entry / Width] + (entry % Width))..];
        double sum = 0, square = tau * tau;
        int stride = rowLength, at = Order * stride;
        for (; at > 0; at -= 2 * stride)
        {
            sum = double.MultiplyAddEstimate(sum, square, double.MultiplyAddEstimate(terms[at], tau, terms[at - stride]));
        }

        return at == 0 ? double.MultiplyAddEstimate(sum, tau, terms[0]) : sum;
    }

    /// <summary>A bound on the change up to τ of the entries that begin at a place in the rows. The last row has only states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> MostChange(double tau, int group, int place)
    {
        ref double terms = ref memory.Span[(group * GroupLength) + place];
        Vector<double> sum = default, reach = Vector.Create(Math.Abs(tau));
        for (nint stride = rowLength, at = (Order - 1) * stride; at > 0; at -= stride)
        {
            sum = Vector.MultiplyAddEstimate(sum, reach, Vector.Abs(Vector.LoadUnsafe(in terms, (nuint)at)));
        }

        return sum * reach;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T>(double tau, Span<double> values, Span<double> slopes)
        where T : unmanaged, ISimd<T>
    {
        ref double table = ref MemoryMarshal.GetReference(memory.Span), sums = ref MemoryMarshal.GetReference(values[..Length]);
        ref double derivatives = ref MemoryMarshal.GetReference(slopes.IsEmpty ? slopes : slopes[..Length]);
        nint stride = rowLength, top = Order * stride;
        T t = T.Broadcast(tau), square = t * t;
        for (int i = 0, last = origins.Length - 1; i <= last; i += Together)
        {
            // The last series is repeated where fewer are left.
            int i1 = Math.Min(i + 1, last), i2 = Math.Min(i + 2, last), i3 = Math.Min(i + 3, last);
            ref double first = ref Unsafe.Add(ref table, origins[i]), second = ref Unsafe.Add(ref table, origins[i1]);
            ref double third = ref Unsafe.Add(ref table, origins[i2]), fourth = ref Unsafe.Add(ref table, origins[i3]);
            T a = default, b = default, c = default, d = default;
            nint at = top;

            // Values alone take two orders at a time, which halves the wait.
            for (; at > 0 && slopes.IsEmpty; at -= 2 * stride)
            {
                a = T.Fma(a, square, T.Fma(T.Load(in first, at), t, T.Load(in first, at - stride)));
                b = T.Fma(b, square, T.Fma(T.Load(in second, at), t, T.Load(in second, at - stride)));
                c = T.Fma(c, square, T.Fma(T.Load(in third, at), t, T.Load(in third, at - stride)));
                d = T.Fma(d, square, T.Fma(T.Load(in fourth, at), t, T.Load(in fourth, at - stride)));
            }

            T da = default, db = default, dc = default, dd = default;
            for (; at >= 0; at -= stride)
            {
                da = T.Fma(da, t, a);
                db = T.Fma(db, t, b);
                dc = T.Fma(dc, t, c);
                dd = T.Fma(dd, t, d);
                a = T.Fma(a, t, T.Load(in first, at));
                b = T.Fma(b, t, T.Load(in second, at));
                c = T.Fma(c, t, T.Load(in third, at));
                d = T.Fma(d, t, T.Load(in fourth, at));
            }

            a.Store(ref sums, i * T.Count);
            b.Store(ref sums, i1 * T.Count);
            c.Store(ref sums, i2 * T.Count);
            d.Store(ref sums, i3 * T.Count);
            if (!slopes.IsEmpty)
            {
                da.Store(ref derivatives, i * T.Count);
                db.Store(ref derivatives, i1 * T.Count);
                dc.Store(ref derivatives, i2 * T.Count);
                dd.Store(ref derivatives, i3 * T.Count);
            }
        }
    }
}
