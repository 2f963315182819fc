using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The series of a map of order 1, whose point holds a value and its slopes for each state. Each group of the table repeats the
/// values in its first lane, and takes as many of the slopes as fit in the others.
/// </summary>
internal sealed class LinearMapSeries : ITrajectorySeries
{
    private readonly Recurrence recurrence;
    private readonly int states;
    private readonly SeriesTable table;
    private readonly SeriesKernel kernel;
    private readonly AlignedBuffer inputs;
    private readonly AlignedBuffer packedValues;
    private readonly AlignedBuffer packedSlopes;

    // For each entry of the point, its place in a sum of the table, or −1 for padding.
    private readonly int[] places;

    /// <summary>Makes room for polynomials that lie <paramref name="stride"/> apart.</summary>
    public LinearMapSeries(Recurrence recurrence, double[] uniforms, int states, int stride)
    {
        this.recurrence = recurrence;
        this.states = states;
        table = new SeriesTable(groups: (states + Width - 2) / (Width - 1), Width, states, recurrence.Signals);
        kernel = new SeriesKernel(recurrence, table, uniforms, dual: true);
        inputs = new AlignedBuffer(recurrence.Slopes.Inputs * Width);
        packedValues = new AlignedBuffer(table.Length);
        packedSlopes = new AlignedBuffer(table.Length);
        places = new int[states * stride];
        for (int entry = 0; entry < places.Length; entry++)
        {
            places[entry] = PlaceOf(entry / stride, entry % stride);
        }
    }

    private static int Width => Simd.Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(ReadOnlySpan<double> start, double time, double unit, int order)
    {
        for (int group = 0; group < table.Groups; group++)
        {
            Begin(group, start, time, unit);
        }

        kernel.Extend(order, unit);
    }

    public void CopyOrder(int order, Span<double> values)
    {
        table.CopyOrder(order, packedValues.Span);
        Unpack(packedValues.Span, values);
    }

    public void Sum(double tau, Span<double> values, Span<double> slopes)
    {
        table.Sum(tau, packedValues.Span, slopes.IsEmpty ? [] : packedSlopes.Span);
        Unpack(packedValues.Span, values);
        Unpack(packedSlopes.Span, slopes);
    }

    public double Sum(double tau, int entry) => places[entry] < 0 ? 0 : table.Sum(tau, places[entry]);

    public bool IsCalm(double tau) => kernel.KeepsDivisorsLarge(tau);

    private int PlaceOf(int state, int term)
    {
        (int group, int lane) = Math.DivRem(term - 1, Width - 1);
        return term == 0 ? state * Width : term > states ? -1 : (((group * states) + state) * Width) + 1 + lane;
    }

    // Writes orders 0 and 1. The kernel takes each value in all lanes, and its slopes apart with a zero in the first.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(int group, ReadOnlySpan<double> start, double time, double unit)
    {
        int half = recurrence.States * Width, stride = places.Length / states;
        int firstTerm = group * (Width - 1), lanes = Math.Min(Width, 1 + states - firstTerm);
        Span<double> x = inputs.Span, zeroth = table.Row(group, 0), first = table.Row(group, 1);
        x[(states * Width)..half].Fill(time);
        for (int state = 0; state < states; state++)
        {
            ReadOnlySpan<double> terms = start.Slice(state * stride, stride);
            int at = state * Width;
            for (int lane = 0; lane < Width; lane++)
            {
                double slope = lane > 0 && lane < lanes ? terms[firstTerm + lane] : 0;
                x[at + lane] = terms[0];
                x[half + at + lane] = slope;
                zeroth[at + lane] = slope;
            }

            zeroth[at] = terms[0];
        }

        Span<double> rates = kernel.Begin(group, x);
        Vectors.Scale(first[..half], unit, rates[half..]);
        for (int at = 0; at < half; at += Width)
        {
            first[at] = unit * rates[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unpack(ReadOnlySpan<double> packed, Span<double> values)
    {
        ReadOnlySpan<int> from = places;
        for (int entry = 0; entry < values.Length; entry++)
        {
            values[entry] = from[entry] < 0 ? 0 : packed[from[entry]];
        }
    }
}
