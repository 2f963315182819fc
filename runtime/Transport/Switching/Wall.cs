namespace DaruffGen;

/// <summary>A margin that is zero at the point where a regime is chosen, or all but zero.</summary>
internal sealed class Wall(int size)
{
    private readonly double[] plane = new double[size + 1];
    private Piece? piece;
    private int margin;

    /// <summary>The value, and then the gradient.</summary>
    public ReadOnlySpan<double> Plane => plane;

    public ReadOnlySpan<double> Gradient => plane.AsSpan(1);

    /// <summary>The move of the point that raises the margin by 1.</summary>
    public double[] Way { get; } = new double[size];

    /// <summary>How much of the margin is rounding.</summary>
    public double Blur { get; private set; }

    public bool CanBeSteered { get; set; }

    /// <summary>Where probes are put: <see cref="Walls.Near"/>, <see cref="Walls.On"/> or <see cref="Walls.Far"/>.</summary>
    public int Side { get; set; }

    /// <summary>Whether the motion has yet to decide its side.</summary>
    public bool IsOpen { get; set; }

    /// <summary>The share of the far side in the motion. Strictly between 0 and 1, the trajectory slides.</summary>
    public double Share { get; set; }

    public bool Slides => Share is > 1e-12 and < 1 - 1e-12;

    public void Set(Piece owner, int index, ReadOnlySpan<double> valueAndGradient, double blur, int side)
    {
        piece = owner;
        margin = index;
        valueAndGradient.CopyTo(plane);
        Blur = blur;
        Side = side;
        IsOpen = false;
        Share = side == Walls.Far ? 1 : 0;
    }

    public double ValueAt(ReadOnlySpan<double> point)
    {
        using var values = new Scratch(piece!.Kinds.Length);
        piece.Monitor(point, values.Span);
        return values.Span[margin];
    }

    /// <summary>Moves a point near the origin until the margin has a value, to first order.</summary>
    public void Steer(ReadOnlySpan<double> origin, Span<double> point, double target)
    {
        double value = plane[0];
        for (int i = 0; i < size; i++)
        {
            value += Gradient[i] * (point[i] - origin[i]);
        }

        if (CanBeSteered)
        {
            Vectors.AddScaled(point[..size], target - value, Way);
        }
    }

    /// <summary>How fast the margin grows under some rates of the coordinates.</summary>
    public double Pace(ReadOnlySpan<double> rates) => Vectors.Dot(Gradient[..^1], rates) + Gradient[^1];
}
