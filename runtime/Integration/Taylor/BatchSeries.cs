using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The series of a batch of particles, whose point holds groups of one vector for each state.</summary>
internal sealed class BatchSeries : ITrajectorySeries
{
    private readonly SeriesTable table;
    private readonly SeriesKernel kernel;
    private readonly int length;
    private readonly int lengthWithTime;

    public BatchSeries(Recurrence recurrence, double[] uniforms, int states, int groups, int width)
    {
        table = new SeriesTable(groups, width, states, recurrence.Signals);
        kernel = new SeriesKernel(recurrence, table, uniforms, dual: false);
        length = states * width;
        lengthWithTime = recurrence.States * width;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(ReadOnlySpan<double> start, double time, double unit, int order)
    {
        for (int group = 0; group < table.Groups; group++)
        {
            Span<double> x = table.Row(group, 0)[..lengthWithTime];
            Vectors.CopyShort(start.Slice(group * length, length), x);
            if (lengthWithTime > length)
            {
                x[length..].Fill(time);
            }

            Vectors.Scale(table.Row(group, 1)[..lengthWithTime], unit, kernel.Begin(group, x));
        }

        kernel.Extend(order, unit);
    }

    public void CopyOrder(int order, Span<double> values) => table.CopyOrder(order, values);

    public void Sum(double tau, Span<double> values, Span<double> slopes) => table.Sum(tau, values, slopes);

    public double Sum(double tau, int entry) => table.Sum(tau, entry);

    public bool IsCalm(double tau) => kernel.KeepsDivisorsLarge(tau);
}
