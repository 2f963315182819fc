namespace DaruffGen;

/// <summary>
/// Measures the error of a map instead of trusting it. The particles with the highest scores are also integrated directly,
/// a batch at a time, and replaced, until a whole batch agrees with the map. Those across a branch are always replaced.
/// </summary>
internal sealed class Guard
{
    private const int Batch = ParticleSystem.Batch;
    private const double Settled = -1;

    // Errors are measured against the ensemble's own covariance, widened by this share of each σ. Without it, a direction
    // in which the ensemble is flat would turn the integrator's own error into an alarm.
    private const double Widening = 1e-3;

    private readonly DirectTransport direct;
    private readonly Moments moments;
    private readonly double tolerance;
    private readonly int[] order;
    private readonly double[] keys;
    private readonly double[] whitener;
    private readonly double[] metric;

    public Guard(int states, int particles, double tolerance, DirectTransport direct, Moments moments)
    {
        (this.direct, this.moments, this.tolerance) = (direct, moments, tolerance);
        (order, keys, whitener, metric) = (new int[particles], new double[particles], new double[states * states], new double[states * states]);
        Scores = new double[particles + Ensemble.Lanes];
        Branches = new BranchWatcher(Scores);
    }

    /// <summary>How much each particle is suspected, in no unit.</summary>
    public double[] Scores { get; }

    public BranchWatcher Branches { get; }

    /// <summary>Corrects the particles that a map has moved from one estimate to the next, and measures their moments.</summary>
    /// <param name="motion">What the map stands for.</param>
    /// <param name="source">The particles before it.</param>
    /// <param name="next">The particles after it.</param>
    /// <param name="missing">Covariance that the particles do not show yet, against which an error is small all the same.</param>
    public GuardReport Correct(Motion motion, Ensemble source, Estimate next, ReadOnlySpan<double> missing)
    {
        Ensemble target = next.Particles!;
        int done = 0, forced = 0;
        for (int p = 0; p < order.Length; p++)
        {
            if (!double.IsFinite(Scores[p]))
            {
                order[forced++] = p;
            }
        }

        bool sorted = false;
        for (int count = forced; ; count = Math.Min(Math.Max(Batch, (done - forced) / (8 * Batch) * Batch), order.Length - done))
        {
            Replace(motion, source, target, done, count);
            done += count;
            if (!sorted && done < order.Length)
            {
                sorted = done > forced;
                Rank(done, sorted);
            }

            // A wild particle inflates the covariance, so only a check against fresh moments can end the search.
            if (done == forced || done == order.Length)
            {
                Measure(next, missing);
            }

            double error = Probe(motion, source, target, done);
            if (error <= tolerance && done > forced && done < order.Length)
            {
                Measure(next, missing);
                error = Probe(motion, source, target, done);
            }

            if (error <= tolerance)
            {
                return new GuardReport(done, error);
            }
        }
    }

    private void Replace(Motion motion, Ensemble source, Ensemble target, int first, int count)
    {
        if (count > 0)
        {
            direct.Move(motion, source, target, order.AsMemory(first, count));
        }

        foreach (int particle in order.AsSpan(first, count))
        {
            Scores[particle] = Settled;
        }
    }

    // Puts the unsettled particles after the settled ones, highest score first: all of them, or just one batch.
    private void Rank(int done, bool all)
    {
        Span<int> ranked = order.AsSpan(done, all ? order.Length - done : Math.Min(Batch, order.Length - done));
        Span<double> sizes = keys.AsSpan(0, ranked.Length);
        int filled = 0;
        double threshold = Settled;
        for (int p = 0; p < order.Length; p++)
        {
            if (Scores[p] > threshold)
            {
                int place = filled < ranked.Length ? filled++ : filled - 1;
                (ranked[place], sizes[place]) = (p, -Scores[p]);
                if (filled == ranked.Length)
                {
                    sizes.Sort(ranked);
                    threshold = -sizes[^1];
                }
            }
        }
    }

    private void Measure(Estimate next, ReadOnlySpan<double> missing)
    {
        int n = next.Mean.Length;
        moments.Measure(next.Particles!, next.Mean, next.Covariance);
        Vectors.Combine(metric, 1, next.Covariance, 1, missing);
        for (int i = 0; i < n; i++)
        {
            double rounding = 1e-10 * next.Mean[i];
            metric[i * n + i] = metric[i * n + i] * (1 + Widening * Widening) + rounding * rounding + 1e-300;
        }

        if (!Matrices.Whiten(metric, n, whitener))
        {
            Array.Fill(whitener, double.NaN);
        }
    }

    // The largest Mahalanobis distance between the map and direct integration, over the next batch.
    private double Probe(Motion motion, Ensemble source, Ensemble target, int done)
    {
        int n = source.States, count = Math.Min(Batch, order.Length - done);
        if (count == 0)
        {
            return 0;
        }

        Span<double> states = stackalloc double[Batch * n], mapped = stackalloc double[n], whitened = stackalloc double[n];
        for (int lane = 0; lane < Batch; lane++)
        {
            source.Get(order[done + Math.Min(lane, count - 1)], states[(lane * n)..]);
        }

        direct.SystemOf(motion).Move(states);
        double worst = 0;
        for (int lane = 0; lane < count; lane++)
        {
            target.Get(order[done + lane], mapped);
            Vectors.AddScaled(mapped, -1, states[(lane * n)..]);
            Matrices.MultiplyTransposed(whitener, mapped, n, whitened);
            worst = Math.Max(worst, Math.Sqrt(Vectors.Dot(whitened, whitened)));
        }

        return worst;
    }
}
