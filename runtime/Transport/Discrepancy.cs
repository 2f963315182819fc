using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>How far a map put a batch of particles from where integration puts them, in Mahalanobis distance.</summary>
internal sealed class Discrepancy(int states, int largestBatch, double tolerance)
{
    // The ensemble's covariance is widened by this share of each σ. Without it, a direction in which the ensemble is flat
    // would turn the integrator's own error into an alarm.
    private const double Widening = 1e-3;

    private const double Rounding = 1e-13;
    private const double LeastMove = 1e-5;

    private readonly double[] metric = new double[states * states];
    private readonly double[] whitener = new double[states * states];
    private readonly double[] mapped = new double[largestBatch * states];

    /// <summary>The distance for each particle of the batch.</summary>
    public double[] Errors { get; } = new double[largestBatch];

    public double Largest { get; private set; }

    /// <summary>
    /// The tolerance, or less if the batch moved by less than one σ within the ensemble. The errors of many short steps add up,
    /// so each may only be wrong by a share of what it does.
    /// </summary>
    public double Allowed { get; private set; }

    public bool Agrees => Largest <= Allowed;

    public void SetMetric(ReadOnlySpan<double> covariance, ReadOnlySpan<double> lacking)
    {
        Vectors.Combine(metric, 1, covariance, 1, lacking);
        for (int i = 0; i < states; i++)
        {
            metric[i * states + i] = metric[i * states + i] * (1 + Widening * Widening) + 1e-300;
        }

        if (!Matrices.Whiten(metric, states, whitener))
        {
            Array.Fill(whitener, double.NaN);
        }
    }

    /// <summary>Notes where the map put the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remember(Ensemble target, ReadOnlySpan<int> batch)
    {
        for (int i = 0; i < batch.Length; i++)
        {
            target.Get(batch[i], mapped.AsSpan(i * states));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PutBack(Ensemble target, ReadOnlySpan<int> batch)
    {
        for (int i = 0; i < batch.Length; i++)
        {
            target.Set(batch[i], mapped.AsSpan(i * states));
        }
    }

    /// <summary>Compares the remembered batch with where it is now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(ReadOnlySpan<double> centre, Ensemble source, Cloud next, ReadOnlySpan<int> batch)
    {
        Span<double> error = stackalloc double[states], move = stackalloc double[states];
        double largest = 0, furthest = LeastMove;
        for (int p = 0; p < batch.Length; p++)
        {
            for (int i = 0; i < states; i++)
            {
                double before = source[batch[p], i], after = next.Particles[batch[p], i], noise = Rounding * (Math.Abs(before) + Math.Abs(after));
                error[i] = after - mapped[p * states + i];
                error[i] = Math.Abs(error[i]) <= noise ? 0 : error[i];
                move[i] = after - next.Mean[i] - (before - centre[i]);
            }

            largest = Math.Max(largest, Errors[p] = Length(error));
            furthest = furthest < 1 ? Math.Max(furthest, Length(move)) : furthest;
        }

        (Largest, Allowed) = (largest, tolerance * Math.Min(1, furthest));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Length(ReadOnlySpan<double> difference)
    {
        double square = 0;
        for (int i = 0; i < states; i++)
        {
            double whitened = Vectors.Dot(whitener.AsSpan(i * states, i + 1), difference);
            square += whitened * whitened;
        }

        return Math.Sqrt(square);
    }
}
