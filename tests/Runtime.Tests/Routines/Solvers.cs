using System.Numerics;

namespace DaruffGen.Runtime.Tests.Routines;

/// <summary>Kepler's equation, E − e sin E = M, solved in the ways that users write.</summary>
internal static partial class Solvers
{
    private const int Order = 6;

    public static double Tolerance { get; set; } = 1e-12;

    [Taylor(Order = Order)]
    public static double While(double m, double e)
    {
        double x = m;
        while (Math.Abs(Residual(x, m, e)) > 1e-12)
        {
            x -= Step(x, m, e);
        }

        return x;
    }

    [Taylor(Order = Order)]
    public static double Break(double m, double e)
    {
        double x = m;
        for (int i = 0; i < 20; i++)
        {
            double f = Residual(x, m, e);
            if (Math.Abs(f) < 1e-12)
            {
                break;
            }

            x -= f / (1 - e * Math.Cos(x));
        }

        return x;
    }

    [Taylor(Order = Order)]
    public static double Capped(double m, double e)
    {
        double x = m, step;
        int turns = 0;
        do
        {
            x -= step = Step(x, m, e);
            if (++turns > 50)
            {
                throw new InvalidOperationException("no convergence");
            }
        }
        while (Math.Abs(step) > Tolerance);
        return x;
    }

    [Taylor(Order = Order)]
    public static double FixedPoint(double m, double e)
    {
        double x = m;
        for (int i = 0; i < 200; i++)
        {
            double next = m + e * Math.Sin(x);
            if (IsClose(next, x))
            {
                return next;
            }

            x = next;
        }

        throw new InvalidOperationException("no convergence");
    }

    [Taylor(Order = Order)]
    public static double Flag(double m, double e)
    {
        double x = m;
        bool done = false;
        for (int i = 0; i < 30 && !done; i++)
        {
            double step = Step(x, m, e);
            x -= step;
            done = step * step < 1e-24;
        }

        return x;
    }

    [Taylor(Order = Order)]
    public static double InAnArray(double m, double e)
    {
        double[] z = [m, Math.Sin(m)];
        while (true)
        {
            double f = z[0] - e * z[1] - m, g = z[1] - Math.Sin(z[0]);
            if (Math.Sqrt(f * f + g * g) < 1e-13)
            {
                return z[0];
            }

            double first = (f + e * g) / (1 - e * Math.Cos(z[0]));
            z[1] -= g + Math.Cos(z[0]) * first;
            z[0] -= first;
        }
    }

    [Taylor(Order = Order)]
    public static double Recursive(double m, double e) => From(m, m, e);

    [Taylor(Order = Order)]
    public static double ThroughADelegate(double m, double e) => Newton(x => Residual(x, m, e), x => 1 - e * Math.Cos(x), m);

    [Taylor(Order = Order)]
    public static double Generic(double m, double e) => Solve(m, e);

    [Taylor(Order = Order)]
    public static double BisectionThenNewton(double m, double e) =>
        Newton(x => Residual(x, m, e), x => 1 - e * Math.Cos(x), Halve(m, e, 1e-3));

    [Taylor(Order = Order)]
    public static double Bisection(double m, double e) => Halve(m, e, 1e-13);

    /// <summary>The equation itself, whose inverse the others must be.</summary>
    [Taylor(Order = Order, Outputs = 2)]
    public static void Equation(double x, double e, Span<double> y) => (y[0], y[1]) = (x - e * Math.Sin(x), e);

    private static double Residual(double x, double m, double e) => x - e * Math.Sin(x) - m;

    private static double Step(double x, double m, double e) => Residual(x, m, e) / (1 - e * Math.Cos(x));

    private static bool IsClose(double a, double b) => Math.Abs(a - b) <= 1e-14;

    private static double From(double x, double m, double e) => Math.Abs(Residual(x, m, e)) < 1e-12 ? x : From(x - Step(x, m, e), m, e);

    private static double Newton(Func<double, double> f, Func<double, double> slope, double x)
    {
        while (Math.Abs(f(x)) > 1e-12)
        {
            x -= f(x) / slope(x);
        }

        return x;
    }

    private static T Solve<T>(T m, T e)
        where T : IFloatingPointIeee754<T>
    {
        T x = m;
        while (T.Abs(x - e * T.Sin(x) - m) > T.CreateChecked(1e-12))
        {
            x -= (x - e * T.Sin(x) - m) / (T.One - e * T.Cos(x));
        }

        return x;
    }

    private static double Halve(double m, double e, double width)
    {
        double low = -4, high = 4.1;
        while (high - low > width)
        {
            double middle = (low + high) / 2;
            if (Residual(middle, m, e) > 0)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return low;
    }
}
