using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <remarks>
/// No margin turns negative at an <see cref="Apex"/>. The steps shrink on the way to one, so it is looked for after each very short step.
/// </remarks>
internal sealed partial class Follower
{
    /// <summary>A step of less than this share of the way so far may be closing in on an apex.</summary>
    public const double ShortStep = 1e-8;

    // What happens within this share of the way so far does not matter.
    private const double Instant = 1e-13;

    // After so many short steps in a row, error control is letting the state rattle about the apex.
    private const int Rattling = 64;

    // A map that cannot pass an apex loses its digits on the way there, so it is given up at this share of the way.
    private const double Early = 1e-4;

    private const string NoMap =
        "the rates take the direction of speeds that are zero, as dry friction in a plane does at rest. Only a map of order 1 passes that";

    private Apex? apex;

    // The regimes and the junction of whichever is not in use: motion or rest.
    private (Regime Regime, Regime Spare, Junction Junction)? idle;
    private int shortSteps;

    /// <summary>Why it has given up the integration, or null.</summary>
    public string? Obstacle { get; private set; }

    private bool IsResting => Regime.Piece is RestingPiece;

    private double Moment => Instant * Math.Max(course!.Done, 1e-6 * course.Interval);

    /// <summary>Turns a push on the coordinates into what is left of it once whatever holds the state has resisted.</summary>
    public void Project(ReadOnlySpan<double> central, Span<double> push)
    {
        (Regime.Piece as RestingPiece)?.Resist(central, push);
        if (Regime.Surfaces > 0)
        {
            Regime.Project(central, push);
        }
    }

    private void WatchForApex()
    {
        double length = Math.Abs(step);
        shortSteps = length < (followed.CanHalt ? ShortStep : Early) * course!.Done ? shortSteps + 1 : 0;
        if (shortSteps > 0 && !IsResting && course.Left > 0)
        {
            TryRest(followed.CanHalt && shortSteps < Rattling ? Moment : Math.Min(Math.Max(Moment, 4 * length), course.Left));
        }
    }

    // Is called where a regime has been chosen anew.
    private void ReviewRest(bool hasLostGrip)
    {
        ReadOnlySpan<double> central = Read(course!.System.Point, course.Time);
        if (!IsResting && central[..coordinates].Count(0.0) > 1)
        {
            TryRest(Moment);
        }
        else if (IsResting && (hasLostGrip || !HasGrip()))
        {
            BreakAway();
        }
    }

    private void TryRest(double instant)
    {
        Span<double> rates = stackalloc double[coordinates];
        Regime.Evaluate(Arithmetic.Numbers, Read(course!.System.Point, course.Time), rates);
        apex ??= new Apex(Regime.Piece.Twin(), coordinates);
        if (!apex.IsNear(point, rates, course.Direction * instant) || IsLeaving(rates))
        {
            return;
        }

        if (!followed.CanHalt)
        {
            Obstacle = NoMap;
            return;
        }

        Exchange();
        Regime.Choose(point);
        if (!HasGrip())
        {
            BreakAway();
            return;
        }

        ((RestingPiece)Regime.Piece).Resist(point, point.AsSpan(0, coordinates));
        followed.Place(point);
        followed.Halt(course.Time);
        resting.Clear();
        Settle();
    }

    private bool IsLeaving(ReadOnlySpan<double> rates)
    {
        double growth = 0;
        for (int j = 0; j < apex!.Speeds.Count; j++)
        {
            growth += course!.Direction * point[apex.Speeds[j]] * rates[apex.Speeds[j]];
        }

        return growth > 0 && shortSteps < Rattling;
    }

    private bool HasGrip()
    {
        using var values = new Scratch(Regime.Piece.Kinds.Length);
        Regime.Piece.Monitor(point, values.Span);
        return values.Span[RestingPiece.Grip] >= 0;
    }

    private void BreakAway()
    {
        apex!.Put(Arithmetic.Numbers, point, 0, 0);
        if (!apex.IsHeldByModel(point))
        {
            double least = apex.Friction * Moment;
            ((RestingPiece)Regime.Piece).Launch(point, Math.Clamp(2 * apex.Radius, least, 3 * least));
        }

        EndRest();
        followed.Place(point);
        Regime.Choose(point);
        resting.Clear();
    }

    private void EndRest()
    {
        shortSteps = 0;
        if (IsResting)
        {
            Exchange();
        }
    }

    private void Exchange()
    {
        if (idle is null)
        {
            var piece = new RestingPiece(Regime.Piece.Twin(), apex!, coordinates);
            idle = (new Regime(piece, coordinates), new Regime(piece.Twin(), coordinates), new Junction(piece.Twin(), coordinates));
        }

        (Regime Regime, Regime Spare, Junction Junction) active = (Regime, spare, junction);
        (Regime, spare, junction) = idle.Value;
        idle = active;
    }
}
