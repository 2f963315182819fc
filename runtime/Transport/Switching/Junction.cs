namespace DaruffGen;

/// <summary>Decides how a trajectory goes on where a margin ends: across the surface, along it, or at rest in a branch of its own.</summary>
internal sealed class Junction(Piece trial, int coordinates)
{
    // A margin within this many times its rounding of zero meets the others here.
    private const double Meeting = 1e3;

    private readonly int planeSize = coordinates + 2;
    private readonly Walls walls = new(coordinates);
    private readonly double[] probe = new double[coordinates + 1];
    private readonly double[] nearRates = new double[coordinates];
    private readonly double[] ownRates = new double[coordinates];
    private double[] planes = [];
    private double[] farRates = [];
    private Wall? last;
    private double direction;
    private double looseness;

    /// <summary>Whether the last margin had come to zero, rather than leapt past it.</summary>
    public bool WasReached { get; private set; }

    /// <summary>Whether the trajectory now stays on the surface that it met.</summary>
    public bool Stays { get; private set; }

    /// <summary>Whether the motion led off that surface, rather than along it.</summary>
    public bool IsMoving { get; private set; }

    /// <summary>Chooses the regime that follows another.</summary>
    /// <param name="before">The regime that ends.</param>
    /// <param name="margin">Its margin that does.</param>
    /// <param name="point">Where. It is put exactly onto surfaces that the trajectory stays on.</param>
    /// <param name="course">The integration.</param>
    /// <param name="slack">How many times its rounding a margin must fall below zero to count as crossed.</param>
    /// <param name="after">Receives the result.</param>
    public void Resolve(Regime before, int margin, Span<double> point, Course course, double slack, Regime after)
    {
        direction = course.Direction;
        looseness = slack;
        before.Evaluate(Arithmetic.Numbers, point, nearRates);
        nearRates.CopyTo(ownRates, 0);
        Wall met = last = Gather(before, margin, point, course.Interval);
        IsMoving = met.Pace(ownRates) != 0;
        WasReached = Math.Abs(met.Plane[0]) <= 1e6 * slack * met.Blur || !met.IsOpen;
        Share(met, point);
        Stays = met.Slides || TryRest(met, point);
        Build(after, point);
        Snap(after, point);
        SetOffsets(after, point);
    }

    /// <summary>Builds the regime on the near side of the surface that is now slid on, and returns its margin that ends there.</summary>
    public int Approach(Regime near, ReadOnlySpan<double> point)
    {
        last!.Share = 0;
        Build(near, point);
        ProbeBeyond(last);
        using var margins = new Scratch(near.Piece.Kinds.Length);
        near.Piece.Monitor(probe, margins.Span);
        return Math.Max(0, FirstNegative(margins.Span[..near.Piece.Margins]));
    }

    private Span<double> Plane(int margin) => planes.AsSpan(margin * planeSize, planeSize);

    private void Linearize(Piece piece, int first)
    {
        if (planes.Length < (first + piece.Margins) * planeSize)
        {
            Array.Resize(ref planes, (first + piece.Margins) * planeSize);
        }

        walls.Linearize(piece, planes.AsSpan(first * planeSize));
    }

    // The walls that must hold exactly come first, since each later one is steered without moving them.
    private Wall Gather(Regime before, int margin, ReadOnlySpan<double> point, double interval)
    {
        Piece piece = before.Piece;
        int surface = -1;
        while (surface + 1 < before.Surfaces && margin >= before.FirstOf(surface + 1))
        {
            surface++;
        }

        int place = surface < 0 ? -1 : margin - before.FirstOf(surface);
        bool isShare = place is >= 0 and < Regime.Shares;
        walls.Begin(point, Travel(piece, point), interval);
        Linearize(piece, 0);
        int plane = surface < 0 ? margin : isShare ? before.Edge(surface) : piece.Margins + place - Regime.Shares;
        if (surface >= 0 && !isShare)
        {
            Linearize(before.FarSide(surface), piece.Margins);
        }

        AddBystanders(before, plane, exact: true);
        Wall? met = null;
        for (int i = 0; i < before.Surfaces; i++)
        {
            bool isLeft = isShare && i == surface;
            Wall wall = walls.Add(piece, before.Edge(i), Plane(before.Edge(i)), isLeft && place == 1 ? Walls.Far : Walls.Near);
            wall.IsOpen = !isLeft;
            met = isLeft ? wall : met;
        }

        if (met is null)
        {
            met = walls.Add(surface < 0 ? piece : before.FarSide(surface), surface < 0 ? margin : place - Regime.Shares, Plane(plane), Walls.Near);
            met.IsOpen = true;
        }

        AddBystanders(before, plane, exact: false);
        return met;
    }

    // While it slides a coordinate may be at rest, and only the rate of the piece itself gives it a scale.
    private double[] Travel(Piece piece, ReadOnlySpan<double> point)
    {
        using var scratch = new Scratch(coordinates + piece.Margins);
        piece.Evaluate(Arithmetic.Numbers, point, scratch.Span[..coordinates], scratch.Span[coordinates..]);
        for (int i = 0; i < coordinates; i++)
        {
            nearRates[i] = Math.Max(Math.Abs(nearRates[i]), Math.Abs(scratch.Span[i]));
        }

        return nearRates;
    }

    // Other margins that are at zero here keep their side. Each is crossed in its turn, with a shift of its own time.
    private void AddBystanders(Regime before, int met, bool exact)
    {
        for (int margin = 0; margin < before.Piece.Margins; margin++)
        {
            Span<double> plane = Plane(margin);
            bool meets = exact ? plane[0] == 0 : plane[0] != 0 && plane[0] <= Meeting * looseness * walls.Blur(plane);
            if (meets && double.IsFinite(before.Offsets[margin]) && !walls.AreParallel(plane, Plane(met)))
            {
                walls.Add(before.Piece, margin, plane, exact ? Walls.On : Walls.Near);
            }
        }
    }

    private void RatesBeside(ReadOnlySpan<double> point, Span<double> rates)
    {
        walls.Probe(probe, looseness);
        trial.Choose(probe);
        using var margins = new Scratch(trial.Margins);
        trial.Evaluate(Arithmetic.Numbers, point, rates, margins.Span);
    }

    // Each open wall takes the share of its far side at which it is not pushed either way, or else the side that it is pushed to.
    private void Share(Wall met, ReadOnlySpan<double> point)
    {
        farRates = farRates.Length < walls.Count * coordinates ? new double[walls.Count * coordinates] : farRates;
        RatesBeside(point, nearRates);
        for (int i = 0; i < walls.Count; i++)
        {
            if (walls[i].IsOpen)
            {
                walls[i].Side = Walls.Far;
                RatesBeside(point, Difference(i));
                Vectors.AddScaled(Difference(i), -1, nearRates);
                walls[i].Side = Walls.Near;
            }
        }

        for (int sweep = 0; sweep < 200 && Relax(met) > 1e-15; sweep++)
        {
        }

        for (int i = 0; i < walls.Count; i++)
        {
            walls[i].Side = walls[i].IsOpen && !walls[i].Slides && walls[i].Share > 0.5 ? Walls.Far : walls[i].Side;
        }
    }

    private Span<double> Difference(int wall) => farRates.AsSpan(wall * coordinates, coordinates);

    // One sweep of projected Gauss-Seidel, which keeps the blend in nearRates. It returns the largest change.
    private double Relax(Wall met)
    {
        double largest = 0;
        for (int i = 0; i < walls.Count; i++)
        {
            Wall wall = walls[i];
            if (!wall.IsOpen)
            {
                continue;
            }

            double push = direction * wall.Pace(nearRates);
            double resistance = direction * Vectors.Dot(wall.Gradient[..^1], Difference(i));
            bool resists = wall.CanBeSteered && resistance > 1e-12 * Math.Abs(push) && resistance > 0;
            double share = resists ? Math.Clamp(wall.Share - (push / resistance), 0, 1) : wall == met || push < 0 ? 1 : wall.Share;
            if (share != wall.Share && Vectors.IsFinite(Difference(i)))
            {
                Vectors.AddScaled(nearRates, share - wall.Share, Difference(i));
            }

            largest = Math.Max(largest, Math.Abs(share - wall.Share));
            wall.Share = double.IsNaN(share) ? 1 : share;
        }

        return largest;
    }

    // A model may have a branch for the surface itself, as static friction has for a speed of exactly zero.
    private bool TryRest(Wall met, ReadOnlySpan<double> point)
    {
        int side = met.Side;
        met.Side = Walls.On;
        RatesBeside(point, nearRates);
        bool rests = met.CanBeSteered && met.Pace(nearRates) == 0;
        for (met.Side = Walls.Near; rests && met.Side >= Walls.Far; met.Side -= 2)
        {
            walls.Probe(probe, looseness);
            rests = !trial.Contains(probe);
        }

        met.Side = rests ? Walls.On : side;
        return rests;
    }

    private void Build(Regime regime, ReadOnlySpan<double> point)
    {
        Span<double> inside = stackalloc double[point.Length];
        walls.Probe(inside, looseness);
        regime.Choose(inside);
        using var margins = new Scratch(regime.Piece.Kinds.Length);
        for (int i = 0; i < walls.Count; i++)
        {
            if (walls[i].Slides)
            {
                ProbeBeyond(walls[i]);
                regime.Piece.Monitor(probe, margins.Span);
                int edge = FirstNegative(margins.Span[..regime.Piece.Margins]);
                walls[i].Share = edge < 0 ? 0 : walls[i].Share;
                if (edge >= 0)
                {
                    regime.FarSide(regime.Surfaces).Choose(probe);
                    regime.SlideOn(edge);
                }
            }
        }

        // The margins of the surfaces themselves are not watched, on either side.
        IgnoreCrossed(regime, inside);
        for (int i = 0; i < walls.Count; i++)
        {
            if (walls[i].Slides)
            {
                ProbeBeyond(walls[i]);
                IgnoreCrossed(regime, probe);
            }
        }
    }

    private void ProbeBeyond(Wall wall)
    {
        wall.Side = Walls.Far;
        walls.Probe(probe, looseness);
        wall.Side = Walls.Near;
    }

    private static int FirstNegative(ReadOnlySpan<double> values)
    {
        int index = 0;
        while (index < values.Length && !(values[index] < 0))
        {
            index++;
        }

        return index < values.Length ? index : -1;
    }

    private static void IgnoreCrossed(Regime regime, ReadOnlySpan<double> point)
    {
        for (int surface = -1; surface < regime.Surfaces && regime.Surfaces > 0; surface++)
        {
            Piece piece = surface < 0 ? regime.Piece : regime.FarSide(surface);
            Span<double> offsets = regime.Offsets[(surface < 0 ? 0 : regime.FirstOf(surface) + Regime.Shares)..];
            using var margins = new Scratch(piece.Kinds.Length);
            piece.Monitor(point, margins.Span);
            for (int i = 0; i < piece.Margins; i++)
            {
                offsets[i] = margins.Span[i] < 0 ? double.PositiveInfinity : offsets[i];
            }
        }
    }

    // A routine that divides a speed by its size has no rates exactly on the surface, and is left just beside it.
    private void Snap(Regime regime, Span<double> point)
    {
        point.CopyTo(probe);
        for (int i = 0; i < walls.Count; i++)
        {
            if (walls[i].Slides || walls[i].Side == Walls.On)
            {
                walls[i].Steer(probe, point, 0);
            }
        }

        point[coordinates] = probe[coordinates];
        if (regime.Surfaces > 0)
        {
            regime.Evaluate(Arithmetic.Numbers, point, nearRates);
            if (!Vectors.IsFinite(nearRates))
            {
                walls.Probe(point, looseness);
                point[coordinates] = probe[coordinates];
            }
        }
    }

    private void SetOffsets(Regime regime, ReadOnlySpan<double> point)
    {
        using var margins = new Scratch(regime.Kinds.Length);
        regime.Monitor(point, margins.Span);
        Linearize(regime.Piece, 0);
        for (int i = 0; i < regime.Margins; i++)
        {
            double blur = i < regime.Piece.Margins ? walls.Blur(Plane(i)) : 1e-15;
            double value = margins.Span[i];
            regime.Offsets[i] += value <= Meeting * looseness * blur ? Math.Max(0, -value) + (looseness * blur) : 0;
        }
    }
}
