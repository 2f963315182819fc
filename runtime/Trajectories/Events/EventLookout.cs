namespace DaruffGen;

/// <summary>
/// Follows one state and finds its events. A step that holds a zero is cut just short of it, and the next is so short that
/// interpolating in it is exact. The system's own lookout reviews each step first, so switches end steps as they always do.
/// </summary>
internal sealed class EventLookout : ILookout, IStepObserver
{
    // A step stops this share short of a zero.
    private const double Approach = 2e-3;

    // A zero within this share of a step is looked for again in a shorter one.
    private const double Indistinct = 1e-7;

    // The shortest step is a fixed share of the interval, and is too coarse for a zero within this share of it.
    private const double Unresolved = 1e-20;

    // Zeros of two events are simultaneous within this share of the time since the start.
    private const double Simultaneous = 1e-13;

    private readonly Propagation motion;
    private readonly ParticleSystem system;
    private readonly StepView view;
    private readonly EventWatch[] watches;
    private readonly List<EventWatch> active = [];
    private readonly List<Arrival> inStep = [];
    private readonly RecentLargest recentSteps = new();
    private readonly double[] state;
    private Goal? goal;
    private int counted;
    private Waypoints? waypoints;
    private bool isReviewed;

    // The length of a step that closes in on a zero: this one, and the next. Zero for an ordinary step.
    private double closing;
    private double nextClosing;

    public EventLookout(Propagation motion, ModelEvent[] events)
    {
        this.motion = motion;
        system = new ParticleSystem(motion);
        view = new StepView(motion, system.Stride);
        watches = [.. events.Select(declared => new EventWatch(declared, view, motion.States, recentSteps))];
        state = new double[motion.States];
    }

    /// <summary>The occurrences on the last trajectory: all of them, or only that of the goal.</summary>
    public List<Arrival> Arrivals { get; } = [];

    /// <summary>The occurrence at which it ended, or null.</summary>
    public Arrival? Ending { get; private set; }

    public double LongestStep =>
        Math.Min(closing > 0 ? closing : double.PositiveInfinity, system.Lookout?.LongestStep ?? double.PositiveInfinity);

    /// <summary>Follows a state through the motion, up to a terminal event or the goal.</summary>
    /// <param name="start">The state.</param>
    /// <param name="goal">Null to find all occurrences.</param>
    /// <param name="waypoints">Receives the ends of the steps, or is null.</param>
    public void Follow(ReadOnlySpan<double> start, Goal? goal, Waypoints? waypoints)
    {
        this.goal = goal;
        this.waypoints = waypoints;
        counted = 0;
        Ending = null;
        Arrivals.Clear();
        recentSteps.Clear();
        Activate(view.Begin(start, motion.From));

        start.CopyTo(state);
        system.MoveObserved(state, this);
        waypoints?.Add(Ending?.Point[^1] ?? motion.To, Ending?.Point ?? state);
        this.waypoints = null;
    }

    public void Begin(Course course)
    {
        closing = nextClosing = 0;
        view.Course = course;
        system.Lookout?.Begin(course);
    }

    public void Refused() => system.Lookout?.Refused();

    public Sighting Review(IStepper stepper, double step)
    {
        isReviewed = false;
        Sighting own = system.Lookout?.Review(stepper, step) ?? Sighting.Clear;
        if (own.Verdict != Verdict.Keep)
        {
            return own;
        }

        view.Show(stepper, step);
        bool isExact = view.Length <= (1.01 * closing) + (1e3 * view.Course.Resolution);
        Finding first = Finding.Nothing;
        foreach (EventWatch watch in active)
        {
            first = first.OrEarlier(watch.Walk(own.Fraction, isExact));
        }

        isReviewed = first.What == Found.Nothing;
        return isReviewed ? own : new Sighting(Verdict.Shorten, first.What == Found.Crossing ? CloseIn(first.Fraction) : first.Fraction);
    }

    public bool Passed(Course course, IStepper stepper, double step, double fraction)
    {
        if (!isReviewed)
        {
            return true;
        }

        recentSteps.Add(Math.Abs(step) * fraction);
        inStep.Clear();
        foreach (EventWatch watch in active)
        {
            watch.Commit(inStep);
        }

        TakeArrivals();

        // A step that was cut ends on a switch, which is no place to start from.
        if (Ending is null && fraction == 1)
        {
            waypoints?.AddEnd(view);
        }

        return Ending is null;
    }

    public void Arrive()
    {
        closing = nextClosing;
        nextClosing = 0;
        system.Lookout?.Arrive();
    }

    // A search for one event needs only those others that may end it.
    private void Activate(ReadOnlySpan<double> start)
    {
        active.Clear();
        for (int i = 0; i < watches.Length; i++)
        {
            if (goal is null || goal.Value.Event == i || watches[i].Event.IsTerminal)
            {
                active.Add(watches[i]);
                watches[i].Begin(start, motion.To - motion.From);
            }
        }
    }

    // Returns the fraction to which the step is cut.
    private double CloseIn(double zero)
    {
        if (zero < Indistinct)
        {
            closing = nextClosing = 0;
            return 10 * Indistinct;
        }

        if (zero < 2 * Approach)
        {
            double share = Math.Min(3 * Approach, 2 * zero);
            closing = share * view.Length;
            nextClosing = 0;
            return share;
        }

        closing = 0;
        nextClosing = 3 * Approach * view.Length;
        return zero - Approach;
    }

    private void TakeArrivals()
    {
        if (inStep.Count == 0)
        {
            return;
        }

        foreach (Arrival arrival in inStep.OrderBy(arrival => arrival.Elapsed))
        {
            if (Ending is null || (arrival.Elapsed <= Ending.Elapsed * (1 + Simultaneous) && !double.IsNaN(arrival.Value)))
            {
                Take(arrival);
            }
        }
    }

    private void Take(Arrival arrival)
    {
        if (double.IsNaN(arrival.Value))
        {
            throw EventWatch.Undefined(arrival.Event, arrival.Point);
        }

        if (arrival.Elapsed < Unresolved * view.Course.Interval)
        {
            throw new ArithmeticException(
                $"{motion.Description} is too long to place the event '{arrival.Event.Name}' near its start. Let it end sooner.");
        }

        bool isGoal = goal is { } sought && arrival.Event == watches[sought.Event].Event && ++counted == sought.Number;
        if (goal is null || isGoal)
        {
            Arrivals.Add(arrival);
        }

        Ending ??= isGoal || arrival.Event.IsTerminal ? arrival : null;
    }
}
