namespace Ordinary;

public partial class Integers
{
    [Flags]
    public enum Forces : byte { None = 0, Drag = 1, Lift = 2 }

    public int Count = 7;
    public long Large = (1L << 60) + 1;
    public byte Small = 200;
    public float Gain = 0.1f;
    public decimal Price = 1.1m;
    public double Period = 2.6;
    public Forces Active = Forces.Lift;

    [Taylor(Order = 3)]
    public static double KnownAtCompileTime(double x)
    {
        int a = -7, b = 2, big = int.MaxValue;
        uint u = 1;
        byte small = 250;
        small += 10;
        char letter = 'a';
        letter++;
        long wide = big;
        return x * (a / b) + a % b + 1 / b + (big + 1) / 1e9 + (u - 2) / 1e9 + small + letter + (a >> 1) + (a >>> 28) + (b << 33) + (wide << 33) / 1e18
            + (~a ^ b | 8) + (int)(a / 2.0) + (sbyte)(small + 200) + Math.Abs(a) / Math.Max(b, 1) + Math.Clamp(a, -3, 3) / 2 + int.Sign(a) + -u + (int)Math.Pow(b, 3) / 3;
    }

    [Taylor(Order = 3)]
    public double KnownAtRunTime(double x)
    {
        int n = Count;
        n *= n;
        n++;
        byte b = Small;
        b += 100;
        return x * (Count / 2) + n % 4 + (Count * int.MaxValue) / 1e9 + b + (Large % 10) + (int)Period * x + -Count / 2 + ~Count + (Count << 2) + Math.Abs(-Count) / 2
            + Math.Max(Count, 9) / 2 + ((Active & Forces.Lift) != 0 ? x * x : 0) + (Active.HasFlag(Forces.Drag) ? 1 : 0) + (int)(Active | ~Forces.Lift) + (x > 0 ? Large : 3) % 7;
    }

    [Taylor(Order = 3)]
    public double FloatParametersStayFloat(double x)
    {
        float third = 1f / 3;
        return 1e4 * (x * (Gain * 3) + -Gain / third + MathF.Sqrt(Gain) + (float)Period) + (double)(Price * 3);
    }

    [Taylor(Order = 3)]
    public static double DependingOnTheState(double x, double y)
    {
        int sign = Math.Sign(x), side = y > 0 ? 1 : -1, cell = (int)(3 * x), floor = (int)Math.Floor(2 * y);
        return sign * x * x + side * y + cell / 2 * x + cell % 3 + floor / side + (floor >> 1) + (floor & 3) + (cell << 2) + Math.Abs(cell - floor) / 2
            + (cell == floor ? x : y) + Convert.ToInt32(x) + (long)y + (byte)floor + (uint)x;
    }

    [Taylor(Order = 3)]
    public static double OverflowWrapsAndCastsSaturate(double x) => ((int)(x * 1e9) > 2_000_000_000 ? x : 0) + ((int)x * 1_000_000_000) / 1e9;

    [Taylor(Order = 3)]
    public static double DivisionByZeroFails(double x) => x * (6 / (int)x) + checked((int)x * 1_500_000_000) / 1e9;

    [Taylor(Order = 3)]
    public static double Rounding(double x) =>
        x * Math.Round(x) + Math.Round(x, 1) + Math.Round(x, MidpointRounding.AwayFromZero) + double.Round(x, 1, MidpointRounding.ToZero)
        + Math.Round(x, MidpointRounding.ToNegativeInfinity) + Math.Round(Math.Floor(x) + 0.5, MidpointRounding.AwayFromZero) + Math.Round(2.345, 2) + Math.Ceiling(x) + Math.Truncate(x);

    [Taylor(Order = 3)]
    public static double Predicates(double x, double y) =>
        (double.IsNaN(Math.Sqrt(x)) ? x : y) + (double.IsFinite(y) && !double.IsInfinity(x) ? x * y : 0) + (double.IsNegative(y) ? 1 : x)
        + double.MaxNumber(x, double.NaN) + double.MinNumber(x, y) + Math.Clamp(x, -1, 2) + Math.CopySign(x, y) + Math.ScaleB(x, 3) + double.RootN(x * x + 1, 3) + Math.SinCos(x).Cos;
}
