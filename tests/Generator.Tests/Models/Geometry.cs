using System.Numerics;

namespace Library;

public readonly record struct Vec(double X, double Y, double Z)
{
    public static readonly Vec Up = new(0, 0, 1);

    public static Vec Zero => default;

    public double Norm => Math.Sqrt(Dot(this));

    public double this[int i] => i switch { 0 => X, 1 => Y, 2 => Z, _ => throw new ArgumentOutOfRangeException(nameof(i)) };

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec operator -(in Vec a) => -1 * a;

    public static Vec operator *(double s, Vec a) => new(s * a.X, s * a.Y, s * a.Z);

    public static implicit operator Vec((double, double, double) t) => new(t.Item1, t.Item2, t.Item3);

    public double Dot(Vec b) => X * b.X + Y * b.Y + Z * b.Z;
}

public struct Counter
{
    public double Total;
    public Vec Direction;
    private double last = 10;

    public Counter(double start) : this() => Total = start;

    public Counter() { }

    public double Last { readonly get => last; set => last = 2 * value; }

    public double Add(double amount) => Total += amount;

    public static Counter operator ++(Counter c) => c with { Total = c.Total + 1 };

    public readonly void Deconstruct(out double total, out double latest) => (total, latest) = (Total, last);
}

public readonly struct Metres(double value)
{
    public static implicit operator double(Metres length) => length.Value;

    public static implicit operator Metres(double length) => new(length);

    public double Value => value;
}

public readonly record struct Pair<T>(T A, T B) where T : INumber<T>
{
    public T Cross(Pair<T> other)
    {
        return A * other.B - Next(B * other.A);

        static T Next(T value) => value + T.One;
    }
}

public interface IForce
{
    double At(double x);

    double Twice(double x) => 2 * At(x);
}

public abstract class Body(double mass)
{
    public double Mass { get; set; } = mass;

    public virtual double Weight(double g) => Mass * g;
}

public sealed class Rocket : Body, IForce
{
    private readonly double[] fuel = new double[2];

    public Rocket(double mass, double load) : base(mass) => fuel[1] = load;

    public override double Weight(double g) => base.Weight(g) + fuel[1] * g;

    public double At(double x) => Weight(x) * x;
}

public record struct Spring(double Stiffness) : IForce
{
    readonly double IForce.At(double x) => -Stiffness * x;
}

public sealed record Planet(double Mu, double Radius)
{
    public double Flattening { get; init; } = 0.1;
}

public sealed class Atmosphere(double scale)
{
    private static double seaLevel = 1.2;
    private double offset = 0.3;

    private double Tilt { get; set; } = 0.01;

    public double Density(double height) => seaLevel * Math.Exp(-(height + offset) / scale) + Tilt * Solve(offset) + Constants.Scaled(height);

    private static double Solve(double x)
    {
        while (x < 10) x *= 2;
        return x;
    }
}

public static class Constants
{
    private static double factor = 4;

    public static double Scaled(double x) => factor * x;

    public static Vec Cross(this Vec a, Vec b) => new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

    public static void Scale(this ref Counter counter, double by) => counter.Total *= by;

    public static T Gauss<T>(T x) where T : IFloatingPointIeee754<T>
    {
        T sum = T.Zero;
        for (int i = 1; i < 3; i++) sum += T.Exp(-x * x / T.CreateChecked(i)) * T.Pi;
        return x > T.Zero ? sum : T.Sqrt(++sum);
    }

    public static double Work<TForce>(TForce force, double x) where TForce : IForce => force.At(x) * x;
}
