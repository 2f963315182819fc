using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Moves the point of one system, whose length is whole vectors. A fixed step reports no failure: check the result.</summary>
internal sealed class Integrator(OdeSystem system)
{
    public const int MaxAdaptiveSteps = 100_000;
    public const int MaxFixedSteps = 1_000_000_000;

    private readonly AlignedBuffer start = new(system.Point.Length);
    private readonly AlignedBuffer sum = new(system.Point.Length);
    private AlignedBuffer? stages;

    /// <summary>Where the last adaptive integration ended.</summary>
    public double Reached { get; private set; }

    /// <summary>Whether the last adaptive step that was refused met a value that is not finite, rather than too large an error.</summary>
    public bool MetNaN { get; private set; }

    private Span<double> Stages => (stages ??= new AlignedBuffer(DormandPrince.Stages * start.Span.Length)).Span;

    /// <summary>RK4 in equal steps of at most <paramref name="step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fixed(double from, double to, double step)
    {
        double count = StepsFor(Math.Abs(to - from), step);
        if (count > MaxFixedSteps)
        {
            throw new ArgumentException(FormattableString.Invariant($"A step of {step} from {from} to {to} makes more than {MaxFixedSteps} steps."));
        }

        system.Point.CopyTo(start.Span);
        for (int i = 0; i < count; i++)
        {
            Classical(from + (to - from) * (i / count), (to - from) / count);
        }
    }

    /// <summary>RK4 from each time to the next.</summary>
    public void Scheduled(ReadOnlySpan<double> times)
    {
        system.Point.CopyTo(start.Span);
        for (int i = 1; i < times.Length; i++)
        {
            Classical(times[i - 1], times[i] - times[i - 1]);
        }
    }

    /// <summary>One step of Runge-Kutta 4/5, at half the cost of 7/8. If its error is too large, returns false and leaves the point as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryShortStep(double from, double to)
    {
        Span<double> point = system.Point, x = start.Span, error = sum.Span, k = Stages;
        point.CopyTo(x);
        for (int stage = 0; stage < DormandPrince54.Stages; stage++)
        {
            Stage(from, to - from, DormandPrince54.Nodes[stage], DormandPrince54.Row(stage));
        }

        StageSums.Weighted(error, 0, x, to - from, DormandPrince54.Difference, k);
        if (system.Error(x, error, 1) <= 1)
        {
            return true;
        }

        x.CopyTo(point);
        return false;
    }

    /// <summary>Runge-Kutta 7/8 with error control. Returns false if it could not get past <see cref="Reached"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Adaptive(double from, double to, double maxStep = double.PositiveInfinity)
    {
        Span<double> point = system.Point, rate = system.Rate, x = start.Span, error = sum.Span, k = Stages;

        // Progress is counted from the start, so that a late epoch does not limit how small a step can be.
        double interval = Math.Abs(to - from), direction = to < from ? -1 : 1, done = 0, wanted = maxStep;
        bool rejected = MetNaN = false;
        for (int attempt = 0; attempt < MaxAdaptiveSteps && wanted > 1e-15 * interval && done < interval; attempt++)
        {
            double pieces = StepsFor(interval - done, wanted), size = (interval - done) / pieces, step = direction * size;
            Reached = from + direction * done;
            if (!rejected)
            {
                point.CopyTo(x);
                system.Evaluate(Reached);
                rate.CopyTo(k);
            }

            for (int stage = 1; stage < DormandPrince.Stages; stage++)
            {
                Stage(Reached, step, DormandPrince.Nodes[stage], DormandPrince.Row(stage));
            }

            StageSums.Weighted(point, 1, x, step, DormandPrince.Eighth, k);
            StageSums.Weighted(error, 0, x, step, DormandPrince.Difference, k);
            DiscountClock(error, k, size);
            double share = system.Error(x, error, interval / size);
            double factor = double.IsNaN(share) ? 0.1 : Math.Clamp(0.9 * Math.Pow(share, -1.0 / 8), 0.1, rejected ? 1 : 5);
            wanted = Math.Min(maxStep, size * factor);
            rejected = !(share <= 1);
            MetNaN = rejected ? double.IsNaN(share) : MetNaN;
            done = rejected ? done : pieces == 1 ? interval : done + size;
        }

        if (rejected)
        {
            // Leaves the rate at the last good point, which shows whether the equations themselves failed there.
            x.CopyTo(point);
            system.Evaluate(Reached);
        }

        return done >= interval;
    }

    // The allowance keeps 2 / 0.01 at 200 steps when rounding makes it a hair more, so that machines agree on the count.
    private static double StepsFor(double interval, double step) => Math.Max(1, Math.Ceiling(interval / step * (1 - 1e-9)));

    // Takes the rate that follows those which the weights combine.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stage(double time, double step, double node, ReadOnlySpan<double> weights)
    {
        Span<double> x = start.Span, k = Stages;
        StageSums.Weighted(system.Point, 1, x, step, weights, k);
        system.Evaluate(time + step * node);
        system.Rate.CopyTo(k[(weights.Length * x.Length)..]);
    }

    // At a late epoch the times of the stages are rounded. No smaller step removes the error that this puts into the rates.
    private void DiscountClock(Span<double> error, ReadOnlySpan<double> rates, double size)
    {
        const int Middle = 7, Last = DormandPrince.Stages - 1;
        double tick = Math.BitIncrement(Math.Abs(Reached)) - Math.Abs(Reached);
        for (int i = 0, n = error.Length; i < n && tick > 1e-12 * size; i++)
        {
            double change = Math.Abs(rates[Middle * n + i] - rates[i]) + Math.Abs(rates[Last * n + i] - rates[i]);
            error[i] = Math.Max(0, Math.Abs(error[i]) - 16 * tick * change);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Classical(double time, double step)
    {
        Span<double> point = system.Point, rate = system.Rate, x = start.Span, next = sum.Span;
        system.Evaluate(time);
        StageSums.Pair(rate, point, x, step / 2, next, x, step / 6);
        system.Evaluate(time + step / 2);
        StageSums.Pair(rate, point, x, step / 2, next, next, step / 3);
        system.Evaluate(time + step / 2);
        StageSums.Pair(rate, point, x, step, next, next, step / 3);
        system.Evaluate(time + step);
        StageSums.Pair(rate, point, next, step / 6, x, next, step / 6);
    }
}
