using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <remarks>
/// A map through switches is right for the particles that meet the same ones in the same order as the centre. So the watcher is told
/// the margins where that is decided: at both ends of a leg, at each crossing, and wherever one comes closest to zero.
/// </remarks>
internal sealed partial class PolynomialSystem : IFollowed
{
    private readonly Follower? follower;
    private Crossing? crossing;
    private AlignedBuffer? between;
    private int[]? places;

    public override ILookout? Lookout => follower;

    int IFollowed.Stride => stride;

    ReadOnlySpan<int> IFollowed.Places => places ??= [.. Enumerable.Range(0, motion.Coordinates)];

    bool IFollowed.CanHalt => algebra.Order == 1 && watcher is null;

    private Arithmetic Polynomials => new(algebra);

    void IFollowed.Place(ReadOnlySpan<double> coordinates)
    {
        for (int row = 0; row < motion.Coordinates; row++)
        {
            Point[row * stride] = coordinates[row];
        }
    }

    void IFollowed.Cross(Regime before, int margin, Regime after, Course course)
    {
        using Scratch scratch = Pack(Point, course.Time, spare: 1);
        Span<double> point = scratch.Span[..^algebra.Length], lateness = scratch.Span[^algebra.Length..];
        LastCrossing = course.Time;
        crossing ??= new Crossing(algebra, motion.Coordinates);
        crossing.Arrive(before, margin, point, lateness);
        if (watcher is not null)
        {
            WatchMargins(before, point, atCrossing: true);
            WatchMargins(after, point, atCrossing: true);
            WatchPassage(before, margin, after, point);
            WatchInTime(lateness, course);
        }

        crossing.Return(after, point, lateness);
        Unpack(point, Point);
    }

    void IFollowed.Halt(double time)
    {
        Span<double> push = stackalloc double[motion.Coordinates];
        for (int m = 1; m < algebra.Length; m++)
        {
            for (int row = 0; row < push.Length; row++)
            {
                push[row] = Point[(row * stride) + m];
            }

            follower!.Project(follower.Read(Point, time), push);
            for (int row = 0; row < push.Length; row++)
            {
                Point[(row * stride) + m] = push[row];
            }
        }
    }

    void IFollowed.Inspect(Regime regime, double time, IStepper? stepper, double fraction)
    {
        if (watcher is null)
        {
            return;
        }

        Span<double> rows = stepper is null ? Point : (between ??= new AlignedBuffer(Point.Length)).Span;
        stepper?.Interpolate(fraction, 1, rows);
        using Scratch point = Pack(rows, time, spare: 0);
        WatchMargins(regime, point.Span, atCrossing: false);
    }

    // Writes the rates of the regime, unless the model's own kernel gives them or has to stand in past the edge of a domain.
    private bool TryEvaluateHeld(double time)
    {
        if (follower is not { IsHolding: true } || follower.IsAsWritten(follower.Read(Point, time)))
        {
            return false;
        }

        using Scratch scratch = Pack(Point, time, spare: motion.Coordinates);
        Span<double> rates = scratch.Span[((motion.Coordinates + 1) * algebra.Length)..];
        follower.Regime.Evaluate(Polynomials, scratch.Span, rates);
        Unpack(rates, Rate);
        return Vectors.IsFinite(rates);
    }

    // The coordinates and the time without padding, followed by room for more polynomials.
    private Scratch Pack(ReadOnlySpan<double> rows, double time, int spare)
    {
        var packed = new Scratch((motion.Coordinates + 1 + spare) * algebra.Length);
        packed.Span.Clear();
        for (int row = 0; row < motion.Coordinates; row++)
        {
            rows.Slice(row * stride, algebra.Length).CopyTo(Polynomials.At(packed.Span, row));
        }

        WriteClock(time, Polynomials.At(packed.Span, motion.Coordinates));
        return packed;
    }

    private void Unpack(ReadOnlySpan<double> packed, Span<double> rows)
    {
        for (int row = 0; row < motion.Coordinates; row++)
        {
            Polynomials.At(packed, row).CopyTo(rows[(row * stride)..]);
        }
    }

    // The linear part is watched too, since a particle may be past a zone that the centre has yet to reach.
    private void WatchMargins(Regime regime, ReadOnlySpan<double> point, bool atCrossing)
    {
        int length = algebra.Length, rates = motion.Coordinates * length;
        using var scratch = new Scratch(rates + (regime.Margins * length));
        regime.Evaluate(Polynomials, point, scratch.Span[..rates], scratch.Span[rates..]);
        for (int i = 0; i < regime.Margins; i++)
        {
            Span<double> margin = Polynomials.At(scratch.Span[rates..], i);
            if (double.IsFinite(regime.Offsets[i]) && !(atCrossing && IsRounding(margin, point)))
            {
                watcher!.Watch(margin);
                margin[(1 + motion.Coordinates)..].Clear();
                watcher.Watch(margin);
            }
        }
    }

    // A margin of the surface that is crossed is zero for every deviation.
    private bool IsRounding(ReadOnlySpan<double> margin, ReadOnlySpan<double> point)
    {
        double size = Math.Abs(margin[0]), extent = 0;
        for (int m = 0; m < algebra.Length; m++)
        {
            size += weights[m] * Math.Abs(margin[m]);
        }

        for (int row = 0; row < motion.Coordinates; row++)
        {
            extent = Math.Max(extent, Math.Abs(point[row * algebra.Length]) + motion.Spread[row]);
        }

        return size <= 1e-11 * extent;
    }

    // A particle that the old or the new rates push the other way at the surface does not do there what the centre does.
    private void WatchPassage(Regime before, int margin, Regime after, ReadOnlySpan<double> point)
    {
        int length = algebra.Length, size = (motion.Coordinates + 1) * length;
        using var scratch = new Scratch(size + (before.Piece.Margins * length));
        Span<double> direction = scratch.Span[..size], slopes = scratch.Span[size..];
        for (int side = 0; side < (after.Surfaces > before.Surfaces ? 1 : 2) && margin < before.Piece.Margins; side++)
        {
            direction.Clear();
            direction[size - length] = 1;
            (side == 0 ? before : after).Evaluate(Polynomials, point, direction);
            before.Piece.Slopes(Polynomials, point, direction, slopes);
            watcher!.Watch(Polynomials.At(slopes, margin));
        }
    }

    // The crossing has to come after the start of the integration, and before the end of the leg.
    private void WatchInTime(ReadOnlySpan<double> lateness, Course course)
    {
        using var time = new Scratch(lateness.Length);
        Vectors.Scale(time.Span, course.Direction, lateness);
        time.Span[0] = course.Done;
        watcher!.Watch(time.Span);
        time.Span[0] = -course.Left;
        watcher.Watch(time.Span);
    }
}
