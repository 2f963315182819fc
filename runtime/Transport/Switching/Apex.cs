using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A point at which several speeds are zero together, and near which the rates are f + B·u for their direction u, as under dry friction
/// in a plane. The state rests there while some u shorter than 1 cancels their rates. That is Filippov's rule for such a point.
/// </summary>
/// <param name="trial">A piece that it may choose as it likes.</param>
/// <param name="coordinates">Their number.</param>
internal sealed class Apex(Piece trial, int coordinates)
{
    /// <summary>A speed that has a direction and no other effect.</summary>
    public const double Creep = 1e-60;

    // A rate below this is the effect of the creep.
    private const double Nothing = 1e-45;

    // The share of their size by which the rates in an oblique direction may differ from f + B·u.
    private const double Round = 1e-10;

    private readonly List<int> speeds = [];
    private readonly double[] centre = new double[coordinates + 1];
    private readonly double[] probe = new double[coordinates + 1];

    /// <summary>The coordinates that are zero.</summary>
    public IReadOnlyList<int> Speeds => speeds;

    /// <summary>A speed that is as good as zero. A threshold below it is passed over.</summary>
    public double Radius { get; private set; }

    /// <summary>The size of B.</summary>
    public double Friction { get; private set; }

    /// <summary>Looks for an apex that a point is at, or reaches within a time that does not matter.</summary>
    /// <param name="point">The coordinates and the time.</param>
    /// <param name="rates">The motion there.</param>
    /// <param name="instant">That time. It is negative on a course that runs backwards.</param>
    public bool IsNear(ReadOnlySpan<double> point, ReadOnlySpan<double> rates, double instant)
    {
        speeds.Clear();
        point.CopyTo(centre);
        for (int i = 0; i < coordinates; i++)
        {
            if (point[i] == 0 || Math.Abs(point[i]) <= Math.Abs(rates[i] * instant))
            {
                speeds.Add(i);
                centre[i] = 0;
            }
        }

        for (int j = speeds.Count - 1; j >= 0 && speeds.Count > 1; j--)
        {
            if (!IsDividedBy(speeds[j], Reach(point, rates, instant)))
            {
                speeds.RemoveAt(j);
            }
        }

        if (speeds.Count < 2)
        {
            return false;
        }

        Radius = Reach(point, rates, instant);
        Choose(trial, point);
        return IsCone(point, Math.Sign(instant));
    }

    /// <summary>Makes a piece the one in which the state moves beside the apex.</summary>
    public void Choose(Piece piece, ReadOnlySpan<double> point) => piece.Choose(Beside(point, Radius));

    /// <summary>A point with its first speed as given, and the others zero. It holds until the next call.</summary>
    public ReadOnlySpan<double> Beside(ReadOnlySpan<double> point, double speed)
    {
        point[..probe.Length].CopyTo(probe);
        Put(Arithmetic.Numbers, probe, 0, speed);
        return probe;
    }

    /// <summary>Sets one of the speeds in a point, and clears the others.</summary>
    public void Put(Arithmetic arithmetic, Span<double> point, int which, double speed)
    {
        foreach (int coordinate in speeds)
        {
            arithmetic.At(point, coordinate).Clear();
        }

        arithmetic.At(point, speeds[which])[0] = speed;
    }

    /// <summary>Writes f, and then each column of B.</summary>
    public void Split(Piece piece, Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> parts)
    {
        int rows = coordinates * arithmetic.Length;
        using var moved = new Scratch(rows + arithmetic.Length);
        point[..moved.Span.Length].CopyTo(moved.Span);
        for (int part = 0; part <= speeds.Count; part++)
        {
            Put(arithmetic, moved.Span, Math.Max(0, part - 1), part == 0 ? -Creep : Creep);
            piece.Evaluate(arithmetic, moved.Span, parts.Slice(part * rows, rows), []);
        }

        for (int i = 0; i < rows; i++)
        {
            parts[i] = (parts[i] + parts[rows + i]) / 2;
            for (int part = speeds.Count; part >= 0; part--)
            {
                double value = parts[(part * rows) + i] - (part > 0 ? parts[i] : 0);
                parts[(part * rows) + i] = Math.Abs(value) < Nothing ? 0 : value;
            }
        }
    }

    /// <summary>Adds to a motion the B·u that cancels it in the speeds, and writes that u.</summary>
    public void Cancel(Arithmetic arithmetic, ReadOnlySpan<double> parts, Span<double> motion, Span<double> direction)
    {
        int count = speeds.Count, width = count + 1;
        using var system = new Scratch(count * width * arithmetic.Length);
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column < count; column++)
            {
                arithmetic.At(parts, ((column + 1) * coordinates) + speeds[row]).CopyTo(arithmetic.At(system.Span, (row * width) + column));
            }

            Vectors.Scale(arithmetic.At(system.Span, (row * width) + count), -1, arithmetic.At(motion, speeds[row]));
        }

        arithmetic.Solve(system.Span, count);
        for (int column = 0; column < count; column++)
        {
            Span<double> share = arithmetic.At(direction, column);
            arithmetic.At(system.Span, (column * width) + count).CopyTo(share);
            for (int i = 0; i < coordinates; i++)
            {
                arithmetic.AddProduct(arithmetic.At(motion, i), 1, share, arithmetic.At(parts, ((column + 1) * coordinates) + i));
            }
        }

        Put(arithmetic, motion, 0, 0);
    }

    /// <summary>Whether the model has a branch of its own that keeps the speeds at zero, as static friction does.</summary>
    public bool IsHeldByModel(ReadOnlySpan<double> point)
    {
        Span<double> rates = stackalloc double[coordinates];
        trial.Choose(Beside(point, 0));
        trial.Evaluate(Arithmetic.Numbers, probe, rates, []);
        bool isHeld = true;
        foreach (int coordinate in speeds)
        {
            isHeld &= rates[coordinate] == 0;
        }

        return isHeld;
    }

    private double Reach(ReadOnlySpan<double> point, ReadOnlySpan<double> rates, double instant)
    {
        double reach = 1e-30;
        foreach (int coordinate in speeds)
        {
            reach = double.MaxNumber(reach, Math.Max(Math.Abs(point[coordinate]), Math.Abs(rates[coordinate] * instant)));
        }

        return reach;
    }

    // Whether the rates have a divisor that vanishes with a coordinate.
    private bool IsDividedBy(int coordinate, double reach)
    {
        centre.CopyTo(probe, 0);
        probe[coordinate] = reach;
        trial.Choose(probe);
        probe[coordinate] = Creep;
        using var values = new Scratch(trial.Kinds.Length);
        trial.Monitor(probe, values.Span);
        for (int i = trial.Margins; i < trial.Kinds.Length; i++)
        {
            if (trial.Kinds[i] == MonitorKind.Divisor && values.Span[i] != 0 && Math.Abs(values.Span[i]) < Nothing)
            {
                return true;
            }
        }

        return false;
    }

    // Whether each speed is braked, and the rates in an oblique direction are what f and B make them.
    private bool IsCone(ReadOnlySpan<double> point, int sense)
    {
        using var scratch = new Scratch((speeds.Count + 2) * coordinates);
        Span<double> miss = scratch.Span[..coordinates], parts = scratch.Span[coordinates..];
        Split(trial, Arithmetic.Numbers, point, parts);
        point.CopyTo(probe);
        double share = -1 / Math.Sqrt(speeds.Count);
        foreach (int coordinate in speeds)
        {
            probe[coordinate] = share * Creep;
        }

        trial.Evaluate(Arithmetic.Numbers, probe, miss, []);
        Friction = 0;
        bool isCone = true;
        for (int j = 0; j < speeds.Count; j++)
        {
            ReadOnlySpan<double> column = parts.Slice((j + 1) * coordinates, coordinates);
            Vectors.AddScaled(miss, -share, column);
            Friction = Math.Max(Friction, Math.Abs(column[speeds[j]]));
            isCone &= sense * column[speeds[j]] < 0;
        }

        foreach (int coordinate in speeds)
        {
            isCone &= Math.Abs(miss[coordinate] - parts[coordinate]) <= Round * (Friction + Math.Abs(parts[coordinate]));
        }

        return isCone;
    }
}
