using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>The mean and covariance (divided by the count) of an ensemble, in one pass about its first particle.</summary>
internal sealed class Moments(int states, Workers workers) : IJob
{
    private const int Lanes = Ensemble.Lanes;

    // For each state: the sum of its deviations, then of their products with those of states 0 to itself.
    private readonly int sumCount = states * (states + 3) / 2;
    private readonly double[] origin = new double[states];
    private double[] sums = [];
    private Ensemble? particles;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Ensemble ensemble, Span<double> mean, Span<double> covariance)
    {
        (particles = ensemble).Pad();
        ensemble.Get(0, origin);
        sums = sums.Length == ensemble.Chunks * sumCount ? sums : new double[ensemble.Chunks * sumCount];
        workers.Run(this, ensemble.Chunks);
        for (int chunk = 1; chunk < ensemble.Chunks; chunk++)
        {
            Vectors.AddScaled(sums.AsSpan(0, sumCount), 1, sums.AsSpan(chunk * sumCount));
        }

        for (int i = 0, next = 0; i < states; i++)
        {
            mean[i] = sums[next++] / ensemble.Count;
            for (int j = 0; j <= i; j++)
            {
                covariance[i * states + j] = covariance[j * states + i] = sums[next++] / ensemble.Count - mean[i] * mean[j];
            }
        }

        Vectors.AddScaled(mean, 1, origin);
    }

    public void Execute(int item, int worker)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Sum<WideSimd>(particles!, item);
        }
        else
        {
            Sum<NativeSimd>(particles!, item);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T>(Ensemble ensemble, int chunk)
        where T : unmanaged, ISimd<T>
    {
        int w = T.Count;
        using var scratch = new Scratch((4 * states + sumCount) * w);
        scratch.Span.Clear();
        ref double deviations = ref scratch.Span[0];
        ref double totals = ref scratch.Span[4 * states * w];
        (int first, int end) = ensemble.BlocksOf(chunk);
        for (int block = first; block < end; block++)
        {
            ref double values = ref ensemble.Block(block)[0];
            for (int lane = 0; lane < Lanes; lane += 4 * w)
            {
                ref double total = ref totals;
                for (int i = 0; i < origin.Length; i++)
                {
                    ref double row = ref Unsafe.Add(ref values, i * Lanes + lane);
                    ref double own = ref Unsafe.Add(ref deviations, 4 * i * w);
                    T centre = T.Broadcast(origin[i]);
                    T a = T.Load(in row, 0) - centre, b = T.Load(in row, w) - centre, c = T.Load(in row, 2 * w) - centre, d = T.Load(in row, 3 * w) - centre;
                    a.Store(ref own, 0);
                    b.Store(ref own, w);
                    c.Store(ref own, 2 * w);
                    d.Store(ref own, 3 * w);
                    (T.Load(in total, 0) + (a + b + (c + d))).Store(ref total, 0);
                    total = ref Unsafe.Add(ref total, w);
                    ref double other = ref deviations;
                    for (int j = 0; j <= i; j++, total = ref Unsafe.Add(ref total, w), other = ref Unsafe.Add(ref other, 4 * w))
                    {
                        T near = T.Fma(a, T.Load(in other, 0), T.Fma(b, T.Load(in other, w), T.Load(in total, 0)));
                        (near + T.Fma(c, T.Load(in other, 2 * w), d * T.Load(in other, 3 * w))).Store(ref total, 0);
                    }
                }
            }
        }

        for (int i = 0; i < sumCount; i++)
        {
            sums[chunk * sumCount + i] = T.Load(in totals, i * w).Sum();
        }
    }
}
