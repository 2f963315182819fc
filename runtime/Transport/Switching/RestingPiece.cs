using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The dynamics of a state that rests at an <see cref="Apex"/>. Its first margin is (1 − u²)/2, which ends where the state breaks
/// away. The other monitors are those of the piece beside the apex.
/// </summary>
internal sealed class RestingPiece(Piece moving, Apex apex, int coordinates) : Piece
{
    /// <summary>The margin that ends the rest.</summary>
    public const int Grip = 0;

    private MonitorKind[] kinds = [];

    // Whether each margin of the moving piece is a threshold of the speed, which has been passed over.
    private bool[] isPassed = [];

    public override int Margins => moving.Margins + 1;

    public override ReadOnlySpan<MonitorKind> Kinds => kinds.AsSpan(0, moving.Kinds.Length + 1);

    private int Parts => (apex.Speeds.Count + 1) * coordinates;

    public override Piece Twin() => new RestingPiece(moving.Twin(), apex, coordinates);

    public override void Choose(ReadOnlySpan<double> point)
    {
        apex.Choose(moving, point);
        int count = moving.Kinds.Length;
        if (kinds.Length <= count)
        {
            kinds = new MonitorKind[count + 1];
            isPassed = new bool[count];
        }

        using var values = new Scratch(2 * count);
        Span<double> outer = values.Span[..count], inner = values.Span[count..];
        moving.Monitor(apex.Beside(point, apex.Radius), outer);
        moving.Monitor(apex.Beside(point, Apex.Creep), inner);
        for (int i = 0; i < count; i++)
        {
            kinds[i + 1] = moving.Kinds[i] == MonitorKind.Wave ? MonitorKind.Phase : moving.Kinds[i];
            isPassed[i] = i < moving.Margins && inner[i] < outer[i] && inner[i] < 1e-9 * outer[i];
        }
    }

    public override bool Contains(ReadOnlySpan<double> point) => moving.Contains(apex.Beside(point, apex.Radius));

    public override void Monitor(ReadOnlySpan<double> point, Span<double> values)
    {
        moving.Monitor(apex.Beside(point, Apex.Creep), values[1..]);
        Rest(Arithmetic.Numbers, point, stackalloc double[coordinates], values[..1]);
        PassOver(Arithmetic.Numbers, values, 1);
    }

    public override void Evaluate(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> margins)
    {
        if (!margins.IsEmpty)
        {
            using Scratch beside = Beside(arithmetic, point, Apex.Creep);
            moving.Evaluate(arithmetic, beside.Span, rates, margins[arithmetic.Length..]);
            PassOver(arithmetic, margins, 1);
        }

        Rest(arithmetic, point, rates, margins.IsEmpty ? margins : arithmetic.At(margins, Grip));
    }

    // The grip is never slid on, so it needs no slope.
    public override void Slopes(
        Arithmetic arithmetic, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> slopes)
    {
        using Scratch beside = Beside(arithmetic, point, Apex.Creep);
        using Scratch along = Beside(arithmetic, direction, 0);
        moving.Slopes(arithmetic, beside.Span, along.Span, slopes[arithmetic.Length..]);
        arithmetic.At(slopes, Grip).Clear();
        PassOver(arithmetic, slopes, 0);
    }

    /// <summary>Turns a push on the coordinates into what is left of it once friction has taken it out of the speeds.</summary>
    public void Resist(ReadOnlySpan<double> point, Span<double> push)
    {
        using var parts = new Scratch(Parts);
        apex.Split(moving, Arithmetic.Numbers, point, parts.Span);
        apex.Cancel(Arithmetic.Numbers, parts.Span, push, stackalloc double[apex.Speeds.Count]);
    }

    /// <summary>Gives a point a small speed in the direction in which it breaks away.</summary>
    public void Launch(Span<double> point, double speed)
    {
        using var parts = new Scratch(Parts);
        Span<double> direction = stackalloc double[apex.Speeds.Count];
        apex.Split(moving, Arithmetic.Numbers, point, parts.Span);
        apex.Cancel(Arithmetic.Numbers, parts.Span, parts.Span[..coordinates], direction);
        double scale = speed / Math.Sqrt(Vectors.Dot(direction, direction));
        for (int j = 0; j < direction.Length; j++)
        {
            point[apex.Speeds[j]] = scale * direction[j];
        }
    }

    private Scratch Beside(Arithmetic arithmetic, ReadOnlySpan<double> point, double speed)
    {
        var copy = new Scratch((coordinates + 1) * arithmetic.Length);
        point[..copy.Span.Length].CopyTo(copy.Span);
        apex.Put(arithmetic, copy.Span, 0, speed);
        return copy;
    }

    private void Rest(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> grip)
    {
        using var scratch = new Scratch((Parts + apex.Speeds.Count) * arithmetic.Length);
        Span<double> parts = scratch.Span[..(Parts * arithmetic.Length)], direction = scratch.Span[parts.Length..];
        apex.Split(moving, arithmetic, point, parts);
        parts[..(coordinates * arithmetic.Length)].CopyTo(rates);
        apex.Cancel(arithmetic, parts, rates, direction);
        if (grip.IsEmpty)
        {
            return;
        }

        grip.Clear();
        grip[0] = 0.5;
        for (int j = 0; j < apex.Speeds.Count; j++)
        {
            arithmetic.AddProduct(grip, -0.5, arithmetic.At(direction, j), arithmetic.At(direction, j));
        }
    }

    private void PassOver(Arithmetic arithmetic, Span<double> margins, double value)
    {
        for (int i = 0; i < moving.Margins; i++)
        {
            if (isPassed[i])
            {
                arithmetic.At(margins, i + 1).Clear();
                arithmetic.At(margins, i + 1)[0] = value;
            }
        }
    }
}
