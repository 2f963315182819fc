using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Moves the point of one system, whose length is whole vectors. A fixed step reports no failure: check the result.</summary>
internal sealed class Integrator(OdeSystem system)
{
    public const int MaxFixedSteps = 1_000_000_000;

    private readonly AlignedBuffer start = new(system.Point.Length);
    private readonly AlignedBuffer sum = new(system.Point.Length);
    private AlignedBuffer? stages;

    /// <summary>Where the last adaptive integration ended.</summary>
    public double Reached => Run.Course.Time;

    /// <inheritdoc cref="AdaptiveRun.MetNaN"/>
    public bool MetNaN => Run.MetNaN;

    /// <summary>Is shown the steps of adaptive integrations.</summary>
    public IStepObserver? Observer { get => Run.Observer; set => Run.Observer = value; }

    private AdaptiveRun Run => field ??= new AdaptiveRun(system);

    /// <summary>RK4 in equal steps of at most <paramref name="step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fixed(double from, double to, double step)
    {
        double count = AdaptiveRun.StepsFor(Math.Abs(to - from), step);
        if (count > MaxFixedSteps)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"A step of {step} from {from} to {to} makes more than {MaxFixedSteps} steps."));
        }

        system.Point.CopyTo(start.Span);
        double time = from;
        for (int i = 1; i <= count; i++)
        {
            double next = i == count ? to : from + ((to - from) * (i / count));
            Classical(time, (to - from) / count, next);
            time = next;
        }
    }

    /// <summary>RK4 from each time to the next.</summary>
    public void Scheduled(ReadOnlySpan<double> times)
    {
        system.Point.CopyTo(start.Span);
        for (int i = 1; i < times.Length; i++)
        {
            Classical(times[i - 1], times[i] - times[i - 1], times[i]);
        }
    }

    /// <summary>
    /// One step of Runge-Kutta 4/5, at half the cost of 7/8. If its error is too large, returns false and leaves the point as it was.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryShortStep(double from, double to)
    {
        Span<double> point = system.Point, x = start.Span, error = sum.Span;
        Span<double> rates = (stages ??= new AlignedBuffer(DormandPrince54.Stages * x.Length)).Span;
        point.CopyTo(x);
        for (int stage = 0; stage < DormandPrince54.Stages; stage++)
        {
            double node = DormandPrince54.Nodes[stage];
            StageSums.Weighted(point, 1, x, to - from, DormandPrince54.Row(stage), rates);
            system.Evaluate(node == 1 ? to : from + ((to - from) * node));
            system.Rate.CopyTo(rates[(stage * x.Length)..]);
        }

        StageSums.Weighted(error, 0, x, to - from, DormandPrince54.Difference, rates);
        if (system.Error(x, error, 1) <= 1)
        {
            return true;
        }

        x.CopyTo(point);
        return false;
    }

    /// <summary>Steps with error control. Returns false if it could not get past <see cref="Reached"/>.</summary>
    public bool Adaptive(double from, double to, double maxStep = double.PositiveInfinity, Timetable? timetable = null) =>
        Run.Cover(from, to, maxStep, timetable);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Classical(double time, double step, double end)
    {
        Span<double> point = system.Point, rate = system.Rate, x = start.Span, next = sum.Span;
        double middle = time + ((end - time) / 2);
        system.Evaluate(time);
        StageSums.Pair(rate, point, x, step / 2, next, x, step / 6);
        system.Evaluate(middle);
        StageSums.Pair(rate, point, x, step / 2, next, next, step / 3);
        system.Evaluate(middle);
        StageSums.Pair(rate, point, x, step, next, next, step / 3);
        system.Evaluate(end);
        StageSums.Pair(rate, point, next, step / 6, x, next, step / 6);
    }
}
