using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A line through the point. A step of 1 is about the distance over which the function changes its course.</summary>
/// <param name="Direction">The move of each coordinate for that step.</param>
/// <param name="HasScale">False if no operation told that distance, as in a quotient of polynomials.</param>
internal sealed record Line(double[] Direction, bool HasScale);

/// <summary>Finds the ways that lead off a singular point, by expanding a kernel along single lines and watching its operations.</summary>
internal sealed class Survey : ISeriesObserver
{
    // Far enough to leave a guard, and near enough to see the singular point inside it.
    private const double OutsideGuard = 4e-3, MaxRatio = 25;

    // A slope that is all but zero, as that of w² is, tells nothing of the scale.
    private const double MaxScale = 1e12;

    // The least rate, times the step, of an operation that is singular at the start of a line.
    private const double AtStart = 0.3;

    // How far a step of 1 should turn the fastest operation.
    private const double LeastTurning = 0.1, MostTurning = 4;

    private const int MaxRescalings = 24;

    private static readonly LoopAlgebra Cubics = new(1, 3);

    private readonly List<(Reach Reach, double Rate)> operations = [];
    private readonly Trials trials;
    private readonly double[] sizes;
    private readonly double ratio;
    private readonly double entireRatio;
    private readonly List<(int Coordinate, double Scale)> involved = [];
    private double[] offset = [];
    private double spoiledRate = double.PositiveInfinity;

    public Survey(SingularKernel kernel, int order, double[] uniforms, double[] point)
    {
        trials = new Trials(kernel, Cubics.ObservedBy(this), uniforms, point, constantInputs: true);
        sizes = [.. point.Take(kernel.Coordinates).Select(value => Math.Max(1, Math.Abs(value)))];
        (ratio, entireRatio) = Proximity.HarmlessRatios(order);
        (ratio, entireRatio) = (Math.Min(ratio, MaxRatio), Math.Min(entireRatio, MaxRatio));
    }

    /// <summary>How many coordinates move a singular point that is near.</summary>
    public int Involved => involved.Count;

    /// <summary>Looks for singular points beside the point itself.</summary>
    public bool Search() => Search([]);

    /// <summary>Looks for a singular point that a guard hides, or that the point is exactly on, from a little way off.</summary>
    public bool SearchOutsideGuard()
    {
        double[] away = [.. sizes.Select((size, i) => OutsideGuard * size * Weight(i, variant: 0))];
        Expand(away, 1, away);
        return SteepestSingular() > MaxRatio * OutsideGuard && Search(away);
    }

    /// <summary>A line on which all the coordinates involved move. The variants differ in direction.</summary>
    public Line Across(int variant)
    {
        double[] direction = new double[sizes.Length];
        foreach ((int coordinate, double scale) in involved)
        {
            direction[coordinate] = scale * Weight(coordinate, variant);
        }

        return Scaled(direction);
    }

    /// <summary>A line on which just one of the coordinates involved moves.</summary>
    public Line Along(int index) => Scaled(Axis(involved[index].Coordinate, involved[index].Scale));

    /// <summary>The distance in steps from a point of a line to the nearest singular point, as its slope gives it.</summary>
    public double Distance(Line line, double step)
    {
        Expand(line.Direction, step, line.Direction);
        return 1 / SteepestSingular();
    }

    /// <summary>The largest move of a coordinate in one step, relative to its size or to 1.</summary>
    public double InputRate(double[] direction) => direction.Select((move, i) => Math.Abs(move) / sizes[i]).Max();

    /// <summary>Whether the method has an expansion at a point of a line.</summary>
    public bool IsDefined(Line line, double step)
    {
        Expand(line.Direction, step, line.Direction);
        return Vectors.IsFinite(trials.Outputs);
    }

    /// <summary>Whether, at a point of a line, an output comes from an operation that is singular at about the line's start.</summary>
    public bool IsSingularAtStart(int output, Line line, double step)
    {
        spoiledRate = AtStart / Math.Abs(step);
        Expand(line.Direction, step, line.Direction);
        spoiledRate = double.PositiveInfinity;
        return !Vectors.IsFinite(trials.Outputs.AsSpan(output * Cubics.Length, Cubics.Length));
    }

    public void Observe(ReadOnlySpan<double> terms, double unit, ReadOnlySpan<double> x, Span<double> result) =>
        Note(Reach.Of(terms, unit, x[0]), x, result);

    public void ObserveQuotient(ReadOnlySpan<double> divisor, Span<double> result) => Note(Reach.ToZero(divisor[0]), divisor, result);

    // Numbers from 0.6 to 1 in no simple ratio, so that a line lies in no plane such as x = y.
    private static double Weight(int coordinate, int variant) =>
        0.6 + 0.4 * ((coordinate + 1) * (variant == 0 ? 0.6180339887498949 : 0.41421356237309515) % 1);

    private void Note(Reach reach, ReadOnlySpan<double> x, Span<double> result)
    {
        double rate = Math.Abs(x[1]) / reach.Distance;
        if (rate > 0 && (reach.IsSingular || reach.IsEntire))
        {
            operations.Add((reach, rate));
        }

        if (reach.IsSingular && rate > spoiledRate)
        {
            result[1..Cubics.Length].Fill(double.NaN);
        }
    }

    private bool Search(double[] from)
    {
        offset = from;
        for (int i = 0; i < sizes.Length; i++)
        {
            Expand(offset, 1, Axis(i, sizes[i]));
            if (SteepestSingular() > HarmlessRate(inputRate: 1))
            {
                involved.Add((i, sizes[i] * (Scale(inputRate: 1) ?? 1)));
            }
        }

        return involved.Count > 0;
    }

    private Line Scaled(double[] direction)
    {
        Expand(offset, 1, direction);
        double inputRate = InputRate(direction);
        if (Scale(inputRate) is not { } scale)
        {
            return new Line(direction, HasScale: false);
        }

        // A function of a spoiled quotient only seems to turn as fast as the singular point is near.
        double distance = 1 / SteepestSingular();
        bool doubted = scale < 100 * distance;
        for (double further = 1e4 * scale; doubted && further * inputRate < 1; further *= 1e4)
        {
            scale = Turning(direction, further, distance) < LeastTurning ? further : scale;
        }

        // An argument such as w² gathers speed on the way, and one such as √w loses it.
        for (int turn = 0; turn < MaxRescalings && scale * inputRate <= MaxScale; turn++)
        {
            double turning = Turning(direction, scale, distance);
            if (turning is not (> MostTurning or (> 0 and < LeastTurning)) || double.IsInfinity(turning))
            {
                break;
            }

            scale /= Math.Min(Math.Sqrt(turning), 16);
        }

        return new Line([.. direction.Select(move => move * scale)], HasScale: true);
    }

    /// <summary>How far a step turns the operations at its end. Those singular at that distance from its start are left out.</summary>
    private double Turning(double[] direction, double step, double distance)
    {
        double OnSide(int side)
        {
            Expand(direction, side * step, direction);
            return step * Steepest(operation => operation.Reach.IsEntire || operation.Rate * (step + 4 * distance) < AtStart);
        }

        return Math.Max(OnSide(1), OnSide(-1));
    }

    /// <summary>The distance over which the operations of the last run change, leaving out those whose singular point is near.</summary>
    private double? Scale(double inputRate)
    {
        double harmless = HarmlessRate(inputRate), nearest = SteepestSingular();
        double rate = Steepest(operation => !operation.Reach.IsSingular || (operation.Rate <= harmless && operation.Rate < nearest / 2));
        return rate > 0 ? Math.Min(1 / rate, MaxScale / inputRate) : null;
    }

    private double HarmlessRate(double inputRate) =>
        operations.Select(operation => operation.Rate * (operation.Reach.IsEntire ? entireRatio : ratio)).Append(ratio * inputRate).Min();

    private double SteepestSingular() => Steepest(operation => operation.Reach.IsSingular);

    private double Steepest(Func<(Reach Reach, double Rate), bool> counts) =>
        operations.Where(counts).Select(operation => operation.Rate).Append(0).Max();

    private double[] Axis(int coordinate, double length)
    {
        double[] direction = new double[sizes.Length];
        direction[coordinate] = length;
        return direction;
    }

    private void Expand(double[] move, double step, double[] direction)
    {
        operations.Clear();
        trials.MoveTo(move, step);
        for (int i = 0; i < direction.Length; i++)
        {
            trials.Input(i)[1] = direction[i];
        }

        trials.Run();
    }
}
