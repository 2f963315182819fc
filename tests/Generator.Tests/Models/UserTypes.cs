using Library;

namespace Ordinary;

public partial class UserTypes
{
    private readonly Counter frozen = new(1);
    private readonly Atmosphere air = new(8);
    private readonly Rocket rocket = new(2, 3);

    public Vec Inertia { get; set; } = new(1, 2, 3);

    public Planet Earth { get; set; } = new(4, 2);

    [Taylor(Order = 3, Variables = 3, Outputs = 3)]
    public void RecordStructs(ReadOnlySpan<double> x, Span<double> y)
    {
        Vec w = (x[0], x[1], x[2]);
        Vec torque = -w.Cross(new(Inertia.X * w.X, Inertia[1] * w.Y, Inertia.Z * w.Z)) + w.Norm * Vec.Up;
        torque += x[0] > 0 ? Inertia : x[1] > 0 ? Vec.Zero : Inertia with { Y = w[x[2] > 0 ? 0 : 2] };
        if (w is { X: > 1, Y: var b } and (_, _, < 2)) torque = b * torque;
        (y[0], y[1], y[2]) = Inertia == Vec.Up ? Vec.Zero : torque;
    }

    [Taylor(Order = 3)]
    public double StructsAreCopied(double x, double y)
    {
        Counter a = new(x), b = a, c = default;
        b.Add(y);
        if (x > 0) a.Last = y;
        a.Direction = new Vec { Y = x };
        a.Scale(y);
        c++;
        ByValue(a);
        ByReadOnlyReference(in a);
        frozen.Add(x);
        Counter[] many = [a, b, new() { Total = 3, Last = x }];
        many[1].Add(x * x);
        many[2].Total *= y;
        foreach (Counter each in many) c.Add(each.Total + each.Last);
        var (total, last) = c;
        return a.Total + 2 * b.Total + 3 * total + last + frozen.Total + a.Direction.Y;

        static void ByValue(Counter counter) => counter.Add(100);
        static void ByReadOnlyReference(in Counter counter) => counter.Add(100);
    }

    [Taylor(Order = 3)]
    public double ObjectsAreShared(double x, double y)
    {
        Rocket first = new(x, y), same = first, other = new(1, x);
        Body chosen = y > 0 ? same : other;
        chosen.Mass *= y;
        IForce force = x < 0 ? new Spring(y) : first;
        Planet moon = Earth with { Mu = x }, copy = moon with { Flattening = y };
        var named = new { Sum = x + y, moon.Radius };
        return first.Weight(y) + other.Weight(x) + force.Twice(x) + (force is Spring spring ? spring.Stiffness : 0) + moon.Flattening * copy.Mu + copy.Flattening + named.Sum * named.Radius;
    }

    [Taylor(Order = 3)]
    public double PrivateMembersOfOtherClasses(double x) => air.Density(x) + rocket.At(x);

    [Taylor(Order = 3)]
    public static double Generics(double x, double y) =>
        Constants.Gauss(x) + new Pair<double>(x, y).Cross(new(y, 2)) + new Pair<int>(7, 2).Cross(new(1, 2)) / 2 + Constants.Work(new Spring(y), x);

    [Taylor(Order = 3)]
    public static double Conversions(double x)
    {
        Metres length = x;
        length += 2;
        (double plain, Metres wrapped) = (length, 3);
        object boxed = x;
        return plain * wrapped * length + (boxed is double unboxed ? unboxed : 0) + (double)boxed;
    }

    [Taylor(Order = 3)]
    public static double Tuples(double x, double y)
    {
        (double Real, (double Imaginary, int Count) Rest2) z = (x, (y, 2));
        z.Rest2.Imaginary *= z.Item1;
        (double a, (double b, double count)) = z;
        var (sin, cos) = Math.SinCos(a);
        (double, double) widened = (z.Rest2.Count, 1);
        var many = (1, 2, 3, 4, 5, 6, 7, x, last: y);
        return sin * b + cos / count + widened.Item1 / 4 + many.Item8 * many.last + ((1, z.Rest2.Count) == (1, 2) ? x : y);
    }

    [Taylor(Order = 3)]
    public static double Nullables(double x, double y)
    {
        double? root = x > 0.1 ? Math.Sqrt(x) : null, twice = 2 * root;
        Vec? direction = y > 0 ? new Vec(x, y, 1) : null;
        double sum = (twice ?? y) + (root > 1 ? 1 : 0) + root.GetValueOrDefault() + (direction?.Norm ?? 0) + (root is { } known ? known : 3) + (root != null ? root.Value : 0);
        root ??= y * y;
        return sum + (double)root;
    }
}
