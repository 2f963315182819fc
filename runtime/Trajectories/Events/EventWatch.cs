namespace DaruffGen;

/// <summary>
/// Keeps track of the side of zero on which one event's value is. It occurs when it comes from a side to zero. It then counts as zero
/// until it has clearly left, as it does at a start on the surface, so rounding makes no second occurrence.
/// </summary>
internal sealed class EventWatch
{
    /// <summary>A value that has been zero still counts as that within this share of its terms.</summary>
    public const double Vicinity = 1e-13;

    // A value has come to zero within this share of its terms. It may never cross, if the dynamics stop there.
    private const double Rounding = 4e-16;

    // A start is on the surface if it reaches that within this share of the first step, and of the time in which states change.
    private const double Instant = 1e-12;

    // Rounding may take an interpolated state back and forth across a jump, for this share of the way from the start of the step.
    private const double Jitter = 1e-12;

    // Below this a value has decayed past what the integrator follows, and has no sign.
    private const double Vanished = 1e-280;

    private const int MostStretches = 1_000_000;

    private readonly StepView view;
    private readonly TimedKernel function;
    private readonly SmoothStretches stretches;
    private readonly ZoneScan scan;
    private readonly RecentLargest recentSteps;
    private readonly RecentLargest recentValues = new();
    private readonly List<Arrival> arrivals = [];
    private Progress committed;
    private Progress tried;
    private double valueAtStart;

    public EventWatch(ModelEvent declared, StepView view, int states, RecentLargest recentSteps)
    {
        Event = declared;
        this.view = view;
        this.recentSteps = recentSteps;
        function = new TimedKernel(declared.Function, states);
        stretches = new SmoothStretches(declared.Function, function, view);
        scan = new ZoneScan(function, view);
    }

    public ModelEvent Event { get; }

    public static ArithmeticException Undefined(ModelEvent declared, ReadOnlySpan<double> point)
    {
        string state = string.Join(", ", point[..^1].ToArray().Select(value => FormattableString.Invariant($"{value:G4}")));
        return new ArithmeticException(FormattableString.Invariant(
            $"The event '{declared.Name}' is not a number at time {point[^1]}, in the state ({state}). It needs a value all the way."));
    }

    /// <summary>Takes the start of a trajectory.</summary>
    public void Begin(ReadOnlySpan<double> point, double interval)
    {
        function.Begin(point[^1], interval);
        recentValues.Clear();
        double value = function.Value(point);
        if (double.IsNaN(value))
        {
            throw Undefined(Event, point);
        }

        Zone zero = ZeroZone(function.Terms(point));
        Zone zone = Math.Abs(value) > zero.Edge ? new Zone(Math.Sign(value), 0) : zero;
        committed = new Progress(zone, double.PositiveInfinity);
    }

    /// <summary>Looks through the step in view. Nothing of it counts before <see cref="Commit"/>.</summary>
    /// <param name="kept">The fraction at which the step ends.</param>
    /// <param name="isExact">Whether it is so short that interpolation is exact.</param>
    /// <returns>Where a step that is not exact has to be cut, or nothing.</returns>
    public Finding Walk(double kept, bool isExact)
    {
        arrivals.Clear();
        valueAtStart = function.Value(view.At(0));
        tried = Math.Abs(valueAtStart) < Vanished && recentValues.Value < 1e20 * Vanished && view.Course.Done > 0
            ? committed with { Zone = ZeroZone(0) }
            : committed;
        double terms = isExact || kept < 1 ? function.Terms(view.At(kept)) : 0;
        double at = 0, smoothEnd = 0;
        for (int count = 0; at < kept && arrivals is not [.., { Value: double.NaN }]; count++)
        {
            if (count == MostStretches)
            {
                throw new ArithmeticException(FormattableString.Invariant(
                    $"The event '{Event.Name}' changes too often to be followed, near time {view.TimeAt(at)}."));
            }

            smoothEnd = at < smoothEnd ? smoothEnd : stretches.End(at, kept);
            Zone zone = tried.Zone.Side == 0 ? tried.Zone : tried.Zone with { Edge = EdgeOf(terms) };
            double reach = tried.Reach / view.Length;
            Finding exit = scan.FirstExit(zone, at, smoothEnd, ref reach, reportsGrazes: !isExact && zone.Side != 0);
            tried = tried with { Reach = reach * view.Length };
            at = exit.What == Found.Nothing ? smoothEnd : exit.Fraction;
            if (exit.What == Found.Nothing || (exit.What == Found.Crossing && zone.Side != 0 && IsShortOfZero(at, ref terms)))
            {
                continue;
            }

            if (exit.What == Found.Graze || !TryPass(at, isExact, terms))
            {
                return exit;
            }

            at = zone.Side == 0 ? Math.Min(kept, at * (1 + Jitter)) : at;
        }

        return Finding.Nothing;
    }

    /// <summary>Lets the last walk count, and adds its occurrences to a list.</summary>
    public void Commit(List<Arrival> occurrences)
    {
        committed = tried;
        recentValues.Add(Math.Abs(valueAtStart));
        occurrences.AddRange(arrivals);
    }

    private static Zone ZeroZone(double size) => new(0, (Vicinity * size) + Vanished);

    private static double EdgeOf(double terms) => double.Epsilon + (Rounding * terms);

    // The terms may be far smaller near the zero than where they were measured. They are then measured again.
    private bool IsShortOfZero(double fraction, ref double terms)
    {
        ReadOnlySpan<double> point = view.At(fraction);
        double own = terms > 0 ? function.Terms(point) : 0;
        bool isShort = own < terms / 2 && tried.Zone.Side * function.Value(point) > EdgeOf(own);
        terms = isShort ? own : terms;
        return isShort;
    }

    // Moves on to the next zone, which for zero has at least the given size. Returns false for an occurrence that needs a more exact step.
    private bool TryPass(double fraction, bool isExact, double least)
    {
        bool isStart = view.Course.Done == 0 && fraction <= Instant * view.Sluggishness();
        ReadOnlySpan<double> point = view.At(fraction);
        double value = function.Value(point);
        if (tried.Zone.Side == 0 && !double.IsNaN(value))
        {
            tried = tried with { Zone = new Zone(Math.Sign(value), 0) };
            return true;
        }

        EventDirection direction = tried.Zone.Side * view.Course.Direction < 0 ? EventDirection.Rising : EventDirection.Falling;
        bool counts = double.IsNaN(value) || (!isStart && (Event.Direction == EventDirection.Any || Event.Direction == direction));
        if (counts && !isExact && fraction > 0)
        {
            return false;
        }

        double size = function.Terms(point) + Math.Max(recentValues.Value, double.IsFinite(valueAtStart) ? Math.Abs(valueAtStart) : 0);
        if (counts)
        {
            double within = fraction * view.Length, step = Math.Max(recentSteps.Value, within);
            arrivals.Add(new Arrival(Event, direction, point.ToArray(), view.Course.Done + within, value, size, step));
        }

        tried = tried with { Zone = ZeroZone(Math.Max(size, least)) };
        return true;
    }

    /// <param name="Zone">Where the value is.</param>
    /// <param name="Reach">The time that the next scan may span.</param>
    private readonly record struct Progress(Zone Zone, double Reach);
}
