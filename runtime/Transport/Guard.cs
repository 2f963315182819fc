using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Measures the error of a map instead of trusting it. The most suspect particles are also integrated directly, a batch at a
/// time, and replaced, until a batch of each ranking agrees with the map. Those across a branch are always replaced.
/// </summary>
internal sealed class Guard(int states, int particles, double tolerance, DirectTransport direct, Moments moments)
{
    // Errors are measured against the ensemble's own covariance, widened by this share of each σ. Without it, a direction
    // in which the ensemble is flat would turn the integrator's own error into an alarm.
    private const double Widening = 1e-3;

    private readonly double[] whitener = new double[states * states];
    private readonly double[] metric = new double[states * states];
    private readonly double[] mapped = new double[Suspects.LargestBatch(particles) * states];
    private readonly double[] errors = new double[Suspects.LargestBatch(particles)];

    public Suspects Suspects { get; } = new(particles);

    /// <summary>Corrects the particles that a map has moved, and measures their moments.</summary>
    /// <param name="motion">What the map stands for.</param>
    /// <param name="next">The particles after it.</param>
    /// <param name="missing">Covariance that the particles do not show yet, against which an error is small all the same.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GuardReport Correct(Motion motion, Estimate next, ReadOnlySpan<double> missing)
    {
        (Ensemble source, Ensemble target) = (Suspects.Source, next.Particles!);
        ReadOnlyMemory<int> batch = Suspects.Certain();
        int forced = batch.Length, replaced = 0;
        if (forced > 0)
        {
            direct.Move(motion, source, target, batch);
        }

        Measure(next, missing);
        double? agreed = null;
        while (!(batch = Suspects.Next(replaced, byErrors: agreed is not null)).IsEmpty)
        {
            for (int i = 0; i < batch.Length; i++)
            {
                target.Get(batch.Span[i], mapped.AsSpan(i * states));
            }

            direct.Move(motion, source, target, batch);
            double error = Compare(target, batch.Span);
            if (error <= tolerance && replaced == 0)
            {
                // The usual case. Putting the mapped particles back keeps the moments valid.
                for (int i = 0; i < batch.Length; i++)
                {
                    target.Set(batch.Span[i], mapped.AsSpan(i * states));
                }

                return new GuardReport(forced, error);
            }

            // A wild particle inflates the covariance, so only a check against fresh moments can end the search.
            replaced += batch.Length;
            if (error <= tolerance || replaced == batch.Length || forced + replaced == particles)
            {
                Measure(next, missing);
                error = Compare(target, batch.Span);
            }

            if (error <= tolerance && agreed is { } earlier)
            {
                return new GuardReport(forced + replaced, Math.Max(earlier, error));
            }

            agreed = error <= tolerance ? error : agreed;
            Suspects.Learn(motion.Spread, errors);
        }

        return new GuardReport(particles, 0);
    }

    private void Measure(Estimate next, ReadOnlySpan<double> missing)
    {
        moments.Measure(next.Particles!, next.Mean, next.Covariance);
        Vectors.Combine(metric, 1, next.Covariance, 1, missing);
        for (int i = 0; i < states; i++)
        {
            double rounding = 1e-10 * next.Mean[i];
            metric[i * states + i] = metric[i * states + i] * (1 + Widening * Widening) + rounding * rounding + 1e-300;
        }

        if (!Matrices.Whiten(metric, states, whitener))
        {
            Array.Fill(whitener, double.NaN);
        }
    }

    // The Mahalanobis distances between the map and direct integration. Returns the largest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Compare(Ensemble target, ReadOnlySpan<int> batch)
    {
        Span<double> difference = stackalloc double[states], whitened = stackalloc double[states];
        double worst = 0;
        for (int i = 0; i < batch.Length; i++)
        {
            target.Get(batch[i], difference);
            Vectors.AddScaled(difference, -1, mapped.AsSpan(i * states));
            Matrices.MultiplyTransposed(whitener, difference, states, whitened);
            worst = Math.Max(worst, errors[i] = Math.Sqrt(Vectors.Dot(whitened, whitened)));
        }

        return worst;
    }
}
