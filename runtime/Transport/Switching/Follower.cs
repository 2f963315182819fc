using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Keeps one trajectory in one smooth regime over each step, ends steps exactly where the regime does, and chooses the next one there.
/// </summary>
internal sealed partial class Follower : ILookout, IMonitors
{
    // A step stops this share short of a crossing. The next is so short that interpolating in it is exact.
    private const double Approach = 2e-3;

    // Crossings closer than this share of the interval make no progress, and each makes the next need a deeper dip.
    private const double Chatter = 1e-11, MostSlack = 1e7;

    // A margin that is this many times its offset has left its surface.
    private const double Clear = 16;

    private readonly IFollowed followed;
    private readonly TimedUniforms uniforms;
    private readonly Scanner scanner = new();
    private readonly Rattle rattle = new();
    private readonly double[] point;
    private readonly double[] entries;
    private readonly int coordinates;

    // The margins that were exactly zero at the start, and have not been positive since.
    private readonly List<int> resting = [];
    private Regime spare;
    private Junction junction;
    private Course? course;
    private IStepper? stepper;
    private double step;

    // The length of a step that closes in on a crossing: this one, and the next. Zero for an ordinary step.
    private double closing;
    private double nextClosing;
    private double lastCrossing;
    private double slack;
    private int ended;
    private bool isBesideSwitch;
    private bool isInDoubt;
    private bool wasRefused;

    // Whether some margin still has the offset that it was given at the last crossing.
    private bool isLifted;

    public Follower(IFollowed followed, Piece piece, TimedUniforms uniforms)
    {
        this.followed = followed;
        this.uniforms = uniforms;
        coordinates = followed.Places.Length;
        Regime = new Regime(piece, coordinates);
        spare = new Regime(piece.Twin(), coordinates);
        junction = new Junction(piece.Twin(), coordinates);
        point = new double[coordinates + 1];
        entries = new double[followed.Places.ToArray().Max() + 1];
    }

    public Regime Regime { get; private set; }

    /// <summary>Whether it has begun on the present integration, and there is any switch to hold.</summary>
    public bool IsHolding => uniforms.Course is not null && Regime.Margins > 0;

    /// <summary>Whether other trajectories share the steps. It then gives up at anything of note, which they would meet elsewhere.</summary>
    public bool IsForOthers { get; set; }

    public double LongestStep => closing > 0 ? closing : double.PositiveInfinity;

    public bool MayStopAtZero => true;

    public bool HasSwitches => Regime.Margins > 0;

    public bool IsSliding => Regime.Surfaces > 0 || IsResting;

    public ReadOnlySpan<MonitorKind> Kinds => Regime.Kinds;

    /// <summary>A follower for the dynamics, or null if they have nothing to watch.</summary>
    public static Follower? For(Equations? dynamics, IFollowed followed)
    {
        if (dynamics?.Motion is RoutineKernel)
        {
            var shared = TimedUniforms.OfRoutine(dynamics);
            return new Follower(followed, new RoutinePiece(shared), shared);
        }

        if (dynamics?.StatePieces is not { } pieces)
        {
            return null;
        }

        var uniforms = new TimedUniforms(dynamics);
        return new Follower(followed, new UnrolledPiece(pieces, uniforms), uniforms);
    }

    /// <summary>Takes the uniforms for an integration that is about to start.</summary>
    public void Prepare(ReadOnlySpan<double> prepared, double from, double to)
    {
        uniforms.Begin(prepared, from, to);
        Obstacle = null;
        rattle.Forget();
        EndRest();
    }

    public void Prepare(Propagation motion) => Prepare(motion.Prepared, motion.From, motion.To);

    /// <summary>The central coordinates in a point of the system, and then a time.</summary>
    public ReadOnlySpan<double> Read(ReadOnlySpan<double> whole, double time) => Gather(whole, followed.Stride, time);

    /// <summary>Whether the model's own kernels give the regime's rates at a point that has been read.</summary>
    /// <remarks>Where asking is costly, they are taken to until a step gives cause for doubt. It is then taken again.</remarks>
    public bool IsAsWritten(ReadOnlySpan<double> central) =>
        !isBesideSwitch && !IsSliding && ((Regime.Piece.IsCostly && !isInDoubt) || Regime.Piece.Contains(central));

    /// <summary>Whether numbers are best taken from the regime.</summary>
    public bool PrefersRegime => isBesideSwitch || isInDoubt || IsSliding || !Regime.Piece.IsCostly;

    /// <summary>Whether one trajectory tells where to look for all that start near it, since the dynamics have only poles to watch.</summary>
    public bool SpeaksForOthers(ReadOnlySpan<double> whole, double time)
    {
        Regime.Choose(Read(whole, time));
        for (int i = 0; i < Regime.Kinds.Length; i++)
        {
            if (Regime.Kinds[i] != MonitorKind.Divisor)
            {
                return false;
            }
        }

        return true;
    }

    public void Refused() => isInDoubt = wasRefused = true;

    public void Begin(Course course)
    {
        this.course = uniforms.Course = course;
        closing = nextClosing = 0;
        slack = 1;
        ended = -1;
        lastCrossing = double.NegativeInfinity;
        isBesideSwitch = isInDoubt = wasRefused = isLifted = false;
        EndRest();
        Regime.Choose(Read(course.System.Point, course.Time));
        if (Regime.Margins > 0)
        {
            followed.Inspect(Regime, course.Time, null, 0);
            Settle();
            ReviewRest(hasLostGrip: false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double fraction, Span<double> values)
    {
        double time = course!.TimeAt(fraction * step);
        if (fraction is 0 or 1)
        {
            Read(fraction == 0 ? course.Start : course.System.Point, time);
        }
        else
        {
            stepper!.Interpolate(fraction, followed.Stride, entries);
            Gather(entries, 1, time);
        }

        Regime.Monitor(point, values);
    }

    public Sighting Review(IStepper stepper, double step)
    {
        if (Obstacle is not null)
        {
            return new Sighting(Verdict.Abandon, 0);
        }

        this.stepper = stepper;
        this.step = step;
        double length = Math.Abs(step);
        bool isShort = length <= (1.01 * closing) + (1e3 * course!.Resolution);
        bool isExact = isShort || (HasSwitches && stepper.InterpolatesExactly());
        Finding finding = scanner.Scan(this, isExact ? 0 : 1e-5, course!, stepper, step);
        if (finding.What == Found.Feature && rattle.IsEndless(finding, this, course!))
        {
            Obstacle = Rattle.Cause;
            return new Sighting(Verdict.Abandon, 0);
        }

        if (IsSliding && !isShort && finding.What != Found.Feature && HasRoughShare())
        {
            finding = new Finding(Found.Feature, Math.Min(0.5, finding.Fraction + Approach), -1);
        }

        if (finding.What != Found.Nothing && IsForOthers)
        {
            return new Sighting(Verdict.Abandon, 0);
        }

        if (finding.What == Found.Crossing && !PrefersRegime)
        {
            isInDoubt = true;
            return new Sighting(Verdict.Shorten, 1);
        }

        bool ends = finding.What == Found.Crossing && (isExact || finding.Fraction == 0);
        if (ends && finding.Fraction > 0 && IsClearAt(finding.Fraction / 2, finding.Monitor))
        {
            nextClosing = finding.Fraction * length;
            return new Sighting(Verdict.Shorten, finding.Fraction / 2);
        }

        if (finding.What == Found.Nothing || ends || (isExact && finding.What == Found.Graze))
        {
            ended = ends ? finding.Monitor : -1;
            double kept = ends ? finding.Fraction : 1;
            InspectTroughs(kept);
            return new Sighting(Verdict.Keep, kept);
        }

        if (finding.What != Found.Crossing)
        {
            return new Sighting(Verdict.Shorten, finding.Fraction);
        }

        // A whole arc from one crossing to the next is too long to be interpolated without rounding.
        bool isAtHand = finding.Fraction < 2 * Approach;
        if (isAtHand && IsClearAt(finding.Fraction / 2, finding.Monitor))
        {
            closing = nextClosing = 0;
            return new Sighting(Verdict.Shorten, 2 * finding.Fraction);
        }

        double shortStep = 3 * Approach * length;
        closing = isAtHand ? shortStep : 0;
        nextClosing = isAtHand ? 0 : shortStep;
        return new Sighting(Verdict.Shorten, isAtHand ? 3 * Approach : finding.Fraction - Approach);
    }

    public void Arrive()
    {
        closing = nextClosing;
        nextClosing = 0;
        isBesideSwitch = closing > 0;

        // The switch that a refused step met may still lie ahead, and each step towards it would be refused in turn.
        isInDoubt = wasRefused && HasSwitches;
        wasRefused = false;
        if (Regime.Margins == 0)
        {
            return;
        }

        if (ended >= 0)
        {
            bool hasLostGrip = IsResting && ended == RestingPiece.Grip;
            if (!hasLostGrip)
            {
                Switch(ended);
            }

            ReviewRest(hasLostGrip);
        }
        else if (resting.Count > 0 || isLifted)
        {
            ForgetRisen();
        }

        ended = -1;
        WatchForApex();
        if (course!.Left == 0)
        {
            followed.Inspect(Regime, course.Time, null, 1);
        }
    }

    private double[] Gather(ReadOnlySpan<double> values, int stride, double time)
    {
        ReadOnlySpan<int> places = followed.Places;
        for (int i = 0; i < places.Length; i++)
        {
            point[i] = values[places[i] * stride];
        }

        point[coordinates] = time;
        return point;
    }

    private bool HasRoughShare()
    {
        for (int surface = 0; surface < Regime.Surfaces; surface++)
        {
            if (ShareSamples.AreRough(scanner.Samples, Regime.Kinds.Length, Regime.FirstOf(surface)))
            {
                return true;
            }
        }

        return IsResting && ShareSamples.AreRough(scanner.Samples, Regime.Kinds.Length, RestingPiece.Grip);
    }

    // Whether a margin has an offset that it would lose if the step ended at a fraction.
    private bool IsClearAt(double fraction, int margin)
    {
        if (Regime.Offsets[margin] == 0 || fraction * Math.Abs(step) < 1e3 * course!.Resolution)
        {
            return false;
        }

        using var values = new Scratch(Regime.Kinds.Length);
        Sample(fraction, values.Span);
        return values.Span[margin] > 2 * Clear * Regime.Offsets[margin];
    }

    private void InspectTroughs(double kept)
    {
        for (int i = 0; i < scanner.Troughs.Count; i++)
        {
            if (scanner.Troughs[i] < kept)
            {
                followed.Inspect(Regime, course!.TimeAt(scanner.Troughs[i] * step), stepper, scanner.Troughs[i]);
            }
        }
    }

    // A start exactly on a surface may already be held there. Otherwise it counts as on the side that it moves to.
    private void Settle()
    {
        for (int tried = 0; ; tried++)
        {
            FindResting();
            if (tried >= resting.Count)
            {
                return;
            }

            int margin = resting[tried];
            junction.Resolve(Regime, margin, point, course!, slack, spare);
            isBesideSwitch |= junction.IsMoving;
            if (spare.Surfaces > Regime.Surfaces)
            {
                // Deviations are drawn onto the surface as if they had just met it, from the side of its piece.
                followed.Place(point);
                followed.Cross(Regime, junction.Approach(Regime, point), spare, course!);
                (Regime, spare) = (spare, Regime);
                tried = -1;
            }
        }
    }

    private void FindResting()
    {
        using var values = new Scratch(Regime.Kinds.Length);
        Regime.Monitor(Read(course!.System.Point, course.Time), values.Span);
        resting.Clear();
        for (int margin = 0; margin < Regime.Piece.Margins; margin++)
        {
            if (values.Span[margin] == Regime.Offsets[margin])
            {
                resting.Add(margin);
            }
        }
    }

    private void ForgetRisen()
    {
        using var values = new Scratch(Regime.Kinds.Length);
        Regime.Monitor(Read(course!.System.Point, course.Time), values.Span);
        for (int i = resting.Count - 1; i >= 0; i--)
        {
            if (values.Span[resting[i]] > Regime.Offsets[resting[i]])
            {
                resting.RemoveAt(i);
            }
        }

        // An offset that stayed would put each later crossing late, and those errors all have one sign.
        isLifted = false;
        for (int margin = 0; margin < Regime.Margins; margin++)
        {
            ref double offset = ref Regime.Offsets[margin];
            offset = values.Span[margin] > Clear * offset ? 0 : offset;
            isLifted |= offset > 0 && double.IsFinite(offset);
        }
    }

    private void Switch(int margin)
    {
        bool chatters = course!.Done - lastCrossing < Chatter * course.Interval;
        slack = chatters ? Math.Min(2 * slack, MostSlack) : 1;
        lastCrossing = course.Done;
        Read(course.System.Point, course.Time);
        junction.Resolve(Regime, margin, point, course, slack, spare);
        followed.Place(point);
        if (junction.WasReached && (junction.Stays || !resting.Contains(margin)))
        {
            followed.Cross(Regime, margin, spare, course);
        }

        (Regime, spare) = (spare, Regime);
        resting.Clear();
        isBesideSwitch = isLifted = true;
    }
}
