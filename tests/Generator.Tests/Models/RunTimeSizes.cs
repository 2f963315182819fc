using System.Numerics;

namespace Ordinary;

public partial class RunTimeSizes
{
    private readonly double[] heights = [.. Enumerable.Range(0, 200).Select(i => -4 + 0.04 * i)];
    private readonly double[] densities = [.. Enumerable.Range(0, 200).Select(i => 2 + Math.Sin(i))];
    private readonly double[,] terrain = Grid(300);
    private readonly List<(double H, double Rho)> rows = [(-5, 3), (-1, 2), (0.5, 1), (2, 0.1)];

    public int Degree { get; init; } = 8;

    public double[] Coefficients { get; set; } = [1, -0.5, 0.25, 0.1];

    public List<Body> Bodies { get; } = [new(1, new(5, 0)), new(2, new(-4, 6))];

    public readonly record struct Point(double X, double Y)
    {
        public double Norm => Math.Sqrt(X * X + Y * Y);

        public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

        public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

        public static Point operator *(double s, Point a) => new(s * a.X, s * a.Y);
    }

    public sealed record Body(double Mu, Point Position);

    [Taylor(Order = 3)]
    public double Horner(double x)
    {
        double sum = 0;
        foreach (double c in Coefficients) sum = sum * x + c;
        for (int i = Coefficients.Length - 1; i >= 0; i--) sum += Coefficients[i] * Math.Pow(x, i);
        return sum;
    }

    [Taylor(Order = 3)]
    public double Legendre(double angle)
    {
        double u = Math.Cos(angle), sum = 0;
        double[] p = new double[Degree + 1];
        (p[0], p[1]) = (1, u);
        for (int n = 2; n <= Degree; n++) sum += 0.01 * (p[n] = ((2 * n - 1) * u * p[n - 1] - (n - 1) * p[n - 2]) / n);
        Span<double> work = stackalloc double[Degree];
        p.AsSpan(1).CopyTo(work);
        int k = 0;
        work[k++] *= u;
        work[k++]++;
        return sum + 0.01 * (work[0] + work[1] + work[^1]) + k;
    }

    [Taylor(Order = 3)]
    public double Attraction(double x, double y)
    {
        Point here = new(x, y), total = default;
        foreach (Body body in Bodies)
        {
            Point towards = body.Position - here;
            total += body.Mu / Math.Pow(towards.Norm, 3) * towards;
        }

        return total.X - total.Y + Bodies.Sum(body => body.Mu / (body.Position - here).Norm) + Bodies.Max(body => body.Position.X * x);
    }

    [Taylor(Order = 3)]
    public double LinearSearch(double h)
    {
        int i = 0;
        while (i < heights.Length - 2 && h > heights[i + 1]) i++;
        return double.Lerp(densities[i], densities[i + 1], (h - heights[i]) / (heights[i + 1] - heights[i]));
    }

    [Taylor(Order = 3)]
    public double BinarySearch(double h)
    {
        int i = Array.BinarySearch(heights, h);
        i = Math.Clamp(i < 0 ? ~i - 1 : i, 0, heights.Length - 2);
        return densities[i] + h * h * heights[i];
    }

    [Taylor(Order = 3)]
    public double ListLookup(double h)
    {
        var row = rows.Last(r => r.H <= h);
        var nearest = rows.MinBy(r => Math.Abs(r.H - h));
        return row.Rho * Math.Exp(row.H - h) + nearest.Rho * h + rows.FindIndex(r => r.H > h);
    }

    [Taylor(Order = 3)]
    public double Terrain(double east, double north)
    {
        double x = 10 * (east + 2.5), y = 10 * (north + 3);
        int i = (int)x, j = (int)Math.Floor(y);
        return double.Lerp(double.Lerp(terrain[i, j], terrain[i + 1, j], x - i), double.Lerp(terrain[i, j + 1], terrain[i + 1, j + 1], x - i), y - j);
    }

    [Taylor(Order = 3)]
    public double Recursion(double x)
    {
        return Chebyshev(Degree - 3, x / 3) + Fold(x) + Down(x * x + 3);

        double Down(double v) => v < 1 ? v * x : Down(v / 2);
    }

    [Taylor(Order = 3)]
    public static double Reduction(double x)
    {
        double a = 9 * x;
        int turns = 0;
        while (Math.Abs(a) > 1) { a /= 2; turns++; }
        do a += 0.3; while (a < 0.9);
        return a * a + turns;
    }

    [Taylor(Order = 3)]
    public static double TooLongToUnroll(double x)
    {
        double sum = 0;
        for (int k = 1; k < 70_000; k++) sum += x * x / (k * 70_000.0);
        return sum;
    }

    [Taylor(Order = 3)]
    public double GrowingLists(double x)
    {
        List<Point> path = [new(x, 1)];
        for (int i = 0; i < Degree; i++) path.Add(0.5 * path[^1] + new Point(Math.Sin(path[i].Y), x));
        var values = new List<double> { x, 0.25, -x };
        values.Sort();
        var pending = new Stack<double>(values);
        return path.Where(p => p.X > 0).Select(p => p.Y).Sum() + values[0] * pending.Pop() + Powers(x).Take(3).Sum()
            + (from p in path where p.Y > 0.1 select p.X * p.Y).DefaultIfEmpty().Average();
    }

    [Taylor(Order = 3)]
    public double Patterns(double x, double y)
    {
        double sum = Coefficients.Sum(c => c * x);
        sum += (x, y) switch { ( < 0, var v) when v > 1 => v * x, ( > 1 and < 2, _) => y, _ => 0 };
        sum += new Point(x, y) is { X: > 0.5, Y: var height } ? height * x : 1;
        switch (y) { case < -1: sum *= 2; break; case var v when v > 2: sum += v; break; }
        double? limit = x > 1 ? x : null;
        return sum + (limit * y ?? 2) + (limit > 2 ? 1 : 0);
    }

    [Taylor(Order = 3)]
    public double Exceptions(double x)
    {
        try
        {
            if (x > 2) throw new ArgumentOutOfRangeException(nameof(x), x, $"{x:F1} is too high");
            return heights[(int)(60 * x + 100)] * x;
        }
        catch (IndexOutOfRangeException)
        {
            return x * x;
        }
    }

    [Taylor(Order = 3)]
    public double Generic(double x) => Series(x / 4, Degree) + Apply(Math.Sin, x) + Apply(Horner, x / 3);

    [Taylor(Order = 3)]
    public double Phasors(double x)
    {
        Complex sum = 0;
        foreach (double c in Coefficients) sum += c * Complex.Exp(new Complex(0, x * c));
        return (sum * sum).Real + sum.Magnitude;
    }

    private static double[,] Grid(int size)
    {
        double[,] grid = new double[size, size];
        for (int i = 0; i < size * size; i++) grid[i / size, i % size] = Math.Sin(0.01 * i);
        return grid;
    }

    private static double Chebyshev(int n, double x) => n == 0 ? 1 : n == 1 ? x : 2 * x * Chebyshev(n - 1, x) - Chebyshev(n - 2, x);

    private static double Fold(double x) => Math.Abs(x) < 0.7 ? x : Fold(x - Math.Sign(x));

    private static IEnumerable<double> Powers(double x)
    {
        for (double power = 1; ; power *= x) yield return power;
    }

    private static T Series<T>(T x, int terms)
        where T : INumber<T>
    {
        T sum = T.Zero, power = T.One;
        for (int k = 1; k <= terms; k++) sum += (power *= x) / T.CreateChecked(k);
        return T.Max(sum, -T.One);
    }

    private static double Apply(Func<double, double> function, double x) => function(x);
}

public partial class Parts
{
    public interface IPart
    {
        double Offset => 0;

        double Force(double x, Span<double> notes);
    }

    public List<IPart> All { get; } = [new Spring(2), new Damper { Gain = 0.3 }, new Stiffened(), new Weight()];

    [Taylor(Order = 3)]
    public double Total(double x)
    {
        Span<double> notes = stackalloc double[2];
        double sum = 0;
        foreach (IPart part in All) sum += part.Force(x, notes) + part.Offset;
        IPart made = x > 0 ? new Spring(x) : new Damper { Gain = x };
        return sum + notes[0] + made.Force(1.5, notes) + new Polar(2 + x * x, x).Turned(x).Across;
    }

    public class Spring(double stiffness) : IPart
    {
        public virtual double Force(double x, Span<double> notes) => notes[0] = -stiffness * Shape(x);

        private static double Shape(double x) => x + 0.1 * x * x * x;
    }

    public sealed class Stiffened() : Spring(5)
    {
        private const double Extra = 0.5;

        public override double Force(double x, Span<double> notes) => base.Force(x, notes) + Extra * Math.Sin(x);
    }

    public struct Damper : IPart
    {
        public double Gain { private get; init; }

        readonly double IPart.Force(double x, Span<double> notes) => -Gain * Math.Tanh(x);
    }

    public sealed class Weight : IPart
    {
        public double Offset => 1;

        public double Force(double x, Span<double> notes) => -9.81;
    }

    public sealed class Polar
    {
        private readonly double along;

        public Polar(double radius, double angle) => (along, Across) = (radius * Math.Cos(angle), radius * Math.Sin(angle));

        public double Across { get; private set; }

        public Polar Turned(double by)
        {
            Across += along * by;
            return this;
        }
    }
}
