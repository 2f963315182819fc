using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Measures the error of a map instead of trusting it. The most suspect particles are also integrated directly, a batch at a
/// time, and replaced, until a batch of each ranking agrees with the map. Those across a branch are always replaced.
/// </summary>
internal sealed class Guard(int states, int particles, double tolerance, DirectTransport direct, Moments moments)
{
    private readonly Discrepancy discrepancy = new(states, Suspects.LargestBatch(particles), tolerance);

    public Suspects Suspects { get; } = new(particles);

    /// <summary>Corrects the particles that a map has moved, and measures their moments.</summary>
    /// <param name="motion">What the map stands for.</param>
    /// <param name="next">The particles after it.</param>
    public GuardReport Correct(Motion motion, Cloud next)
    {
        ReadOnlyMemory<int> batch = Suspects.Certain();
        int forced = batch.Length;
        if (forced > 0)
        {
            direct.Move(motion, Suspects.Source, next.Particles, batch);
        }

        Measure(motion, next);
        (int replaced, double error) = Search(motion, next, particles - forced);

        // A function can have a local feature, such as a hill, that neither the centre nor the outermost particles see.
        if (motion.Kernel.CanFail && !(batch = Suspects.Ordinary()).IsEmpty)
        {
            Check(motion, next, batch);
            if (!(discrepancy.Largest <= 2 * discrepancy.Allowed))
            {
                direct.Move(motion, Suspects.Source, next.Particles);
                Measure(motion, next);
                return new GuardReport(particles, 0);
            }

            discrepancy.PutBack(next.Particles, batch.Span);
            error = Math.Max(error, discrepancy.Largest);
        }

        return new GuardReport(forced + replaced, error);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Replaced, double Error) Search(Motion motion, Cloud next, int candidates)
    {
        double? agreed = null;
        for (int replaced = 0; replaced < candidates;)
        {
            ReadOnlyMemory<int> batch = Suspects.Next(replaced, byErrors: agreed is not null);
            Check(motion, next, batch);
            if (discrepancy.Agrees && replaced == 0)
            {
                // The usual case. Putting the mapped particles back keeps the moments valid.
                discrepancy.PutBack(next.Particles, batch.Span);
                return (0, discrepancy.Largest);
            }

            // A wild particle inflates the covariance, so only a check against fresh moments can end the search.
            replaced += batch.Length;
            if (discrepancy.Agrees || replaced == batch.Length || replaced == candidates)
            {
                Measure(motion, next);
                discrepancy.Compare(motion.Centre, Suspects.Source, next, batch.Span);
            }

            if (discrepancy.Agrees && agreed is { } earlier)
            {
                return (replaced, Math.Max(earlier, discrepancy.Largest));
            }

            agreed = discrepancy.Agrees ? discrepancy.Largest : agreed;
            Suspects.Learn(motion.Spread, discrepancy.Errors);
        }

        return (candidates, 0);
    }

    private void Check(Motion motion, Cloud next, ReadOnlyMemory<int> batch)
    {
        discrepancy.Remember(next.Particles, batch.Span);
        direct.Move(motion, Suspects.Source, next.Particles, batch);
        discrepancy.Compare(motion.Centre, Suspects.Source, next, batch.Span);
    }

    private void Measure(Motion motion, Cloud next)
    {
        moments.Measure(next);
        discrepancy.SetMetric(next.Covariance, motion.Lacking);
    }
}
