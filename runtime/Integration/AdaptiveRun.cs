using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Chooses the steps of an integration by their error, ends them at its stops, and shows them to a lookout.</summary>
internal sealed class AdaptiveRun
{
    /// <summary>The most steps that one leg of a course may try.</summary>
    public const int MaxAttempts = 2_000_000;

    // From this many attempts on, a leg that would need far more than are allowed is given up.
    private const int Patience = 100_000;

    private const double Safety = 0.9, MostShrinking = 0.1, MostGrowth = 5;

    private readonly OdeSystem system;
    private readonly Steppers steppers;
    private readonly AlignedBuffer kept;
    private ILookout? lookout;
    private double longest;
    private double wanted;
    private int attempts;
    private (double Length, double Share) refused;

    public AdaptiveRun(OdeSystem system)
    {
        this.system = system;
        Course = new Course(system);
        steppers = new Steppers(Course);
        kept = new AlignedBuffer(system.Point.Length);
    }

    private enum Outcome
    {
        Moved,
        Ended,
        Failed,
    }

    public Course Course { get; }

    public IStepObserver? Observer { get; set; }

    /// <summary>Whether the last step that was refused met a value that is not finite, rather than too large an error.</summary>
    public bool MetNaN { get; private set; }

    /// <summary>Returns false if it could not get past the time of the <see cref="Course"/>.</summary>
    public bool Cover(double from, double to, double maxStep, Timetable? timetable)
    {
        Course.Begin(from, to);
        steppers.Restart();
        lookout = Observer as ILookout ?? system.Lookout;
        wanted = longest = Math.Min(maxStep, timetable?.LongestStep ?? maxStep);
        MetNaN = false;

        Stop last = Stop.Smooth(from);
        Outcome outcome = Outcome.Moved;
        for (int leg = 0, stops = timetable?.Count ?? 0; leg <= stops && outcome == Outcome.Moved; leg++)
        {
            Stop next = leg < stops ? timetable![leg] : Stop.Smooth(to);
            Course.Enter(last, next);
            outcome = Course.Left > 0 ? CoverLeg() : outcome;
            last = next;
        }

        return outcome != Outcome.Failed && Course.IsSound();
    }

    /// <summary>The allowance keeps 2 / 0.01 at 200 steps when rounding makes it a hair more, so that machines agree on the count.</summary>
    public static double StepsFor(double interval, double step) => Math.Max(1, Math.Ceiling(interval / step * (1 - 1e-9)));

    private Outcome CoverLeg()
    {
        double leg = Course.Left;
        attempts = 0;
        lookout?.Begin(Course);
        while (Course.Left > 0)
        {
            bool isHopeless = attempts > Patience && (leg - Course.Left) / attempts < 0.01 * leg / MaxAttempts;
            system.Point.CopyTo(Course.Start);
            Outcome outcome = isHopeless ? Fail() : Step();
            if (outcome != Outcome.Moved)
            {
                return outcome;
            }
        }

        return Outcome.Moved;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Outcome Step()
    {
        IStepper stepper = steppers.Current;
        double proposed = stepper.Begin();
        wanted = double.IsFinite(proposed) ? proposed : wanted;
        double limit = lookout?.LongestStep ?? double.PositiveInfinity;
        double shortest = Course.Resolution;
        for (int refusals = 0; !double.IsNaN(proposed) && wanted > shortest && attempts++ < MaxAttempts;)
        {
            double length = Length(Math.Max(limit, shortest));
            double share = stepper.Try(Course.Direction * length);
            if (!(share <= 1))
            {
                Refuse(stepper, length, share, ++refusals);
                if (steppers.Hasten(wanted, Math.Min(longest, limit)))
                {
                    return Outcome.Moved;
                }

                continue;
            }

            Sighting sighting = lookout?.Review(stepper, Course.Direction * length) ?? Sighting.Clear;
            if (sighting.Verdict == Verdict.Abandon)
            {
                return Outcome.Failed;
            }

            if (sighting.Verdict == Verdict.Shorten && length > 4 * shortest)
            {
                // A cut of less than the resolution would be rounded away.
                limit = sighting.Fraction < 1 ? Math.Min(length * sighting.Fraction, length - shortest) : length;
                continue;
            }

            // A step that was cut short says little about how long one can be, and one that was aimed at a switch says nothing.
            double proposal = length * Factor(stepper, share, refusals > 0 ? 1 : MostGrowth);
            bool wasCut = length < 0.5 * Math.Min(wanted, longest);
            bool wasAimed = wasCut && limit < wanted && lookout is { HasSwitches: true };
            double credible = wasAimed ? wanted : wasCut ? Math.Min(wanted, length * Factor(stepper, share, 1e6, 1)) : 0;
            wanted = refusals == 0 || wasAimed ? Math.Max(proposal, credible) : proposal;
            return Keep(stepper, length, sighting.Verdict == Verdict.Keep ? sighting.Fraction : 1);
        }

        return StartAgain();
    }

    // Equal steps to the end of the leg, so that no sliver is left. Their sum is exact.
    private double Length(double limit)
    {
        double left = Course.Left;
        double pieces = StepsFor(left, Math.Min(wanted, longest));
        double length = Math.Min(left / pieces, limit);
        return length == left ? left : Course.Done + length - Course.Done;
    }

    private static double Factor(IStepper stepper, double share, double most, double safety = Safety) =>
        share <= 1e-12 && most > MostGrowth ? most : Math.Clamp(safety * Math.Pow(share, -1.0 / stepper.Order), MostShrinking, most);

    private void Refuse(IStepper stepper, double length, double share, int refusals)
    {
        lookout?.Refused();
        MetNaN = double.IsNaN(share);
        wanted = length * (MetNaN ? MostShrinking : Factor(stepper, share, 1));

        // Truncation error falls with a high power of the step. An error that does not may be rounding.
        bool isStubborn = refusals > 1 && (share < 1e6 || system.IsRelative) && share / refused.Share > Math.Pow(length / refused.Length, 3);
        Course.Refused(length, isStubborn);
        if (isStubborn || (refusals == 1 && Course.IsNoisy && (share < 1e3 || system.IsRelative)))
        {
            Course.MeasureNoise();
        }

        refused = (length, share);
    }

    private Outcome Keep(IStepper stepper, double length, double fraction)
    {
        if (fraction < 1)
        {
            stepper.Interpolate(fraction, 1, kept.Span);
            kept.Span.CopyTo(system.Point);
        }

        bool goesOn = Observer?.Passed(Course, stepper, Course.Direction * length, fraction) ?? true;
        Course.Advance(length * fraction);
        lookout?.Arrive();
        wanted = Course.Left > 0 ? steppers.Passed(length, wanted) : wanted;
        return goesOn ? Outcome.Moved : Outcome.Ended;
    }

    private Outcome StartAgain()
    {
        if (attempts >= MaxAttempts || !steppers.FallBack())
        {
            return Fail();
        }

        Course.Start.CopyTo(system.Point);
        wanted = longest;
        return Outcome.Moved;
    }

    // Leaves the rate at the last good point, which shows whether the equations themselves failed there.
    private Outcome Fail()
    {
        Course.Start.CopyTo(system.Point);
        system.Evaluate(Course.Time);
        return Outcome.Failed;
    }
}
