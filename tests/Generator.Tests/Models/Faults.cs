namespace Faults;

public partial class Models
{
    public double Exponent;
    public int Whole;
    public double Zero;
    public double[] Table = [1, 2];

    [Taylor(Order = 3)] public static double Cube(double x) => Math.Pow(x, 3);
    [Taylor(Order = 3)] public static double InverseSquare(double x) => double.Pow(x, -2);
    [Taylor(Order = 3)] public static double HighPower(double x) => Math.Pow(x, 21);
    [Taylor(Order = 3)] public double RealPower(double x) => Math.Pow(x, Exponent);
    [Taylor(Order = 3)] public double WholePower(double x) => Math.Pow(x, Whole);
    [Taylor(Order = 2)] public static double Angle(double x, double y) => Math.Atan2(y, x);
    [Taylor(Order = 8)] public static double Gravity(double r) => -3.986e14 / (r * r);
    [Taylor(Order = 2)] public static double Root(double x) => Math.Sqrt(x);
    [Taylor(Order = 2)] public static double Logarithm(double x) => Math.Log(x);
    [Taylor(Order = 2)] public static double Arc(double x) => Math.Acos(x + 1);
    [Taylor(Order = 2)] public static double Quotient(double x) => 2 + x
        + 1 / x;
    [Taylor(Order = 2)] public static double Thrown(double x) => x > 0 ? x : throw new InvalidOperationException("below the \"ground\"");
    [Taylor(Order = 2)] public double Unset(double x) => Zero > 0 ? x : throw new InvalidOperationException("set Zero");
    [Taylor(Order = 2)] public double Outside(double x) => x > 0 ? x : Table[2];
    [Taylor(Order = 2)] public double OnConstants(double x) => x * (Math.Sqrt(Zero) + Math.Acos(Zero + 1) + Math.Sqrt(0) + Math.Exp(Math.Log(Zero)) + Math.Exp(-1 / Zero) + 1);

    [Taylor(Order = 2)] public static double FromAnotherClass(double x) => Untouched.Scale(x);

    [Taylor(Order = 2)]
    public static double Guarded(double x, double y)
    {
        double angle = Math.Sqrt(x * x + y * y);
        return angle < 1e-4 ? 1 - (x * x + y * y) / 6 : Math.Sin(angle) / angle;
    }

    public static readonly double[] Shared = [2, 3];
    private static readonly double[] Private = [5, 7];

    public static void Change(double value) => Shared[0] = Private[0] = value;

    [Taylor(Order = 1)] public static double FromTables(double x) => Shared[0] * x + Private[0];
}

public static class Untouched
{
    private static double factor;

    static Untouched() => factor = 4;

    public static double Scale(double x) => factor * x;
}
