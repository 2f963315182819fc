using static System.Math;

namespace DaruffGen.Runtime.Tests.Routines;

/// <summary>Methods that stop early at some points. The series and the solvers all give log(1 + m).</summary>
internal static partial class Shortcuts
{
    private const int Order = 5;

    public static double[] Nodes { get; } = [0, 1, 2, 3];

    public static double[] Heights { get; } = [0, 10, 25, 30];

    [Taylor(Order = Order)]
    public static double FreshTerms(double m)
    {
        double sum = 0;
        for (int n = 1; n < 200; n++)
        {
            double term = -Pow(-m, n) / n;
            sum += term;
            if (Abs(term) < 1e-15)
            {
                break;
            }
        }

        return sum;
    }

    [Taylor(Order = Order)]
    public static double TakeWhile(double m) => Terms(m).TakeWhile(term => Abs(term) > 1e-16).Sum();

    [Taylor(Order = Order)]
    public static double First(double m) => Iterates(m).First(x => Abs(Residual(x, m)) < 1e-13);

    [Taylor(Order = Order)]
    public static double EarlyReturn(double m)
    {
        double x = m;
        if (Abs(Residual(x, m)) < 1e-12)
        {
            return x;
        }

        for (int i = 0; i < 8; i++)
        {
            x -= Residual(x, m) / Exp(x);
        }

        return x;
    }

    [Taylor(Order = Order)]
    public static double Safeguarded(double m)
    {
        double low = -1, high = 1, x = m;
        while (Abs(Residual(x, m)) > 1e-13)
        {
            if (Residual(x, m) > 0)
            {
                high = x;
            }
            else
            {
                low = x;
            }

            double next = x - Residual(x, m) / Exp(x);
            x = next > low && next < high ? next : (low + high) / 2;
        }

        return x;
    }

    [Taylor(Order = Order)]
    public static double Secant(double m)
    {
        double a = m, b = m + 0.1;
        while (Abs(Residual(b, m)) > 1e-12)
        {
            (a, b) = (b, b - Residual(b, m) * (b - a) / (Residual(b, m) - Residual(a, m)));
        }

        return b;
    }

    [Taylor(Order = 2)]
    public static double Table(double x)
    {
        int i = Array.BinarySearch(Nodes, x);
        return i >= 0 ? Heights[i] : double.Lerp(Heights[~i - 1], Heights[~i], x - Nodes[~i - 1]);
    }

    [Taylor(Order = 2)]
    public static double Spike(double x) => Array.BinarySearch(Nodes, x) >= 0 ? 7 : x;

    [Taylor(Order = 3)]
    public static double ScaledAndSquared(double x)
    {
        int halvings = 0;
        for (; Abs(x) > 1e-3; halvings++)
        {
            x /= 2;
        }

        double y = x + x * x / 2 + x * x * x / 6;
        for (int i = 0; i < halvings; i++)
        {
            y *= y + 2;
        }

        return y;
    }

    /// <summary>The complete elliptic integral of the second kind.</summary>
    [Taylor(Order = 2)]
    public static double Elliptic(double k) => Simpson(t => Sqrt(1 - k * k * Sin(t) * Sin(t)), 0, PI / 2, whole: 0, 1e-10, depth: 30);

    [Taylor(Order = 1)]
    public static double Ranked(double x)
    {
        double[] distances = [.. Nodes.Select(node => (node - x) * (node - x))];
        int[] order = [0, 1, 2, 3];
        int farthest = Array.IndexOf(distances, distances.Max());
        Array.Sort(distances, order);
        return distances[1] * order[1] + farthest * x;
    }

    private static double Residual(double x, double m) => Exp(x) - 1 - m;

    private static IEnumerable<double> Terms(double m)
    {
        for (int n = 1; ; n++)
        {
            yield return -Pow(-m, n) / n;
        }
    }

    private static IEnumerable<double> Iterates(double m)
    {
        for (double x = m; ; x -= Residual(x, m) / 2)
        {
            yield return x;
        }
    }

    private static double Simpson(Func<double, double> f, double a, double b, double whole, double tolerance, int depth)
    {
        double middle = (a + b) / 2;
        double left = (middle - a) / 6 * (f(a) + 4 * f((a + middle) / 2) + f(middle));
        double right = (b - middle) / 6 * (f(middle) + 4 * f((middle + b) / 2) + f(b));
        return depth == 0 || Abs(left + right - whole) < tolerance
            ? left + right
            : Simpson(f, a, middle, left, tolerance / 2, depth - 1) + Simpson(f, middle, b, right, tolerance / 2, depth - 1);
    }
}
