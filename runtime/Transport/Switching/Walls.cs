namespace DaruffGen;

/// <summary>
/// The surfaces that meet at a point. It finds points just beside them on chosen sides, at which the model itself tells which
/// piece lies there.
/// </summary>
internal sealed class Walls(int coordinates)
{
    /// <summary>The side of a wall on which its margin is positive, the wall itself, and the other side.</summary>
    public const int Near = 1, On = 0, Far = -1;

    private const double Rounding = 2.3e-16;

    private readonly int size = coordinates + 1;
    private readonly List<Wall> walls = [];
    private readonly double[] origin = new double[coordinates + 1];
    private readonly double[] scales = new double[coordinates + 1];
    private int count;

    public int Count => count;

    public Wall this[int index] => walls[index];

    /// <summary>Forgets all walls.</summary>
    /// <param name="point">Where they meet.</param>
    /// <param name="rates">The motion there.</param>
    /// <param name="interval">The length of the integration. A coordinate is no more certain than the rounding of its travel in it.</param>
    public void Begin(ReadOnlySpan<double> point, ReadOnlySpan<double> rates, double interval)
    {
        count = 0;
        point.CopyTo(origin);
        for (int i = 0; i < coordinates; i++)
        {
            double travel = double.IsFinite(rates[i]) ? Math.Abs(rates[i]) * interval : 0;
            scales[i] = Math.Max(Math.Abs(point[i]) + travel, 1e-100);
        }

        // The time is moved only where no coordinate helps.
        scales[coordinates] = 1e-9 * interval;
    }

    /// <summary>Writes the value and the gradient of each margin of a piece, one after another.</summary>
    public void Linearize(Piece piece, Span<double> planes)
    {
        using var scratch = new Scratch(size + piece.Kinds.Length);
        Span<double> direction = scratch.Span[..size], values = scratch.Span[size..];
        for (int column = 0; column <= size; column++)
        {
            direction.Clear();
            if (column == 0)
            {
                piece.Monitor(origin, values);
            }
            else
            {
                direction[column - 1] = 1;
                piece.Slopes(Arithmetic.Numbers, origin, direction, values);
            }

            for (int margin = 0; margin < piece.Margins; margin++)
            {
                planes[(margin * (size + 1)) + column] = column == 0 || double.IsFinite(values[margin]) ? values[margin] : 0;
            }
        }
    }

    /// <summary>How much of a margin is rounding, given its value and gradient.</summary>
    public double Blur(ReadOnlySpan<double> plane)
    {
        double sum = Math.Abs(plane[size] * origin[coordinates]);
        for (int i = 0; i < size; i++)
        {
            sum += Math.Abs(plane[1 + i]) * scales[i];
        }

        return Rounding * sum;
    }

    /// <summary>Whether two margins have the same surface, as those of x &lt; 0 and |x| do.</summary>
    public bool AreParallel(ReadOnlySpan<double> plane, ReadOnlySpan<double> other)
    {
        double product = Product(plane[1..], other[1..]);
        return Math.Abs(product) >= (1 - 1e-12) * Math.Sqrt(Product(plane[1..], plane[1..])) * Math.Sqrt(Product(other[1..], other[1..]));
    }

    /// <summary>Adds a wall. One that earlier walls already decide cannot be steered, and falls on whichever side they put it.</summary>
    public Wall Add(Piece piece, int margin, ReadOnlySpan<double> plane, int side)
    {
        if (count == walls.Count)
        {
            walls.Add(new Wall(size));
        }

        Wall wall = walls[count];
        wall.Set(piece, margin, plane[..(size + 1)], Blur(plane), side);
        for (int i = 0; i < size; i++)
        {
            wall.Way[i] = wall.Gradient[i] * scales[i] * scales[i];
        }

        // The way to move this margin without moving the earlier ones.
        for (int earlier = 0; earlier < count; earlier++)
        {
            Vectors.AddScaled(wall.Way, -Vectors.Dot(walls[earlier].Gradient, wall.Way), walls[earlier].Way);
        }

        double effect = Vectors.Dot(wall.Gradient, wall.Way);
        wall.CanBeSteered = effect > 1e-13 * Product(wall.Gradient, wall.Gradient);
        for (int i = 0; i < size; i++)
        {
            wall.Way[i] = wall.CanBeSteered ? wall.Way[i] / effect : 0;
        }

        count++;
        return wall;
    }

    /// <summary>Writes a point that is on the chosen side of each wall, and as close to all of them as rounding allows.</summary>
    public void Probe(Span<double> point, double looseness)
    {
        for (double reach = 4 * looseness; ; reach *= 16)
        {
            origin.CopyTo(point);
            for (int i = 0; i < count; i++)
            {
                walls[i].Steer(origin, point, walls[i].Side * reach * walls[i].Blur);
            }

            if (reach > 1e9 || IsOnChosenSides(point))
            {
                return;
            }
        }
    }

    private bool IsOnChosenSides(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < count; i++)
        {
            Wall wall = walls[i];
            if (wall.CanBeSteered && wall.Side != On && !(wall.Side * wall.ValueAt(point) > 0))
            {
                return false;
            }
        }

        return true;
    }

    private double Product(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < size; i++)
        {
            sum += a[i] * scales[i] * (b[i] * scales[i]);
        }

        return sum;
    }
}
