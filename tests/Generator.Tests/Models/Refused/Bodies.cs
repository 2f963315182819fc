using System.Numerics;
using System.Runtime.InteropServices;

interface IUnknown { double Area(double size); }

sealed class Bag(double item) : IEnumerable<double>
{
    public IEnumerator<double> GetEnumerator() { yield return item * item; }

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}

partial class Unsupported
{
    int count = 3;

    record struct Point(double X) { public readonly double Square => X * X; }

    [Taylor(Order = 1)] static double Dynamic(double x) => ((dynamic)"").Length * x; // DG007
    [Taylor(Order = 1)] static double Generated(double x) => DynamicTaylor(x).ConstantPart()[0]; // DG007 // CS0103
    [Taylor(Order = 1)] static double Union(double x) => new Overlap { A = x }.B; // DG007
    [Taylor(Order = 1)] static double Text(double x) => ("" + x).Length; // DG007
    [Taylor(Order = 1)] static double Enumerated(double x) => new Bag(x).Sum(); // DG007
    [Taylor(Order = 1)] double Pattern(double x) { while (new Point(x) is { Square: < 9 }) x += count; return x; } // DG007

    [StructLayout(LayoutKind.Explicit)]
    struct Overlap { [FieldOffset(0)] public double A; [FieldOffset(0)] public double B; }
}

partial class Unknown
{
    IUnknown shape = null!;
    Func<double, double> function = Math.Sin;

    [Taylor(Order = 1)] static double Library(double x) => BitConverter.DoubleToInt64Bits(x); // DG010
    [Taylor(Order = 1)] static double Keyed(double x) => new Dictionary<double, double> { [x] = 1 }.Count; // DG010
    [Taylor(Order = 1)] static double Searched(double x) => Array.LastIndexOf([1, x], 2.0); // DG010
    [Taylor(Order = 1)] static double Kept(double x) { double[] b = [0]; var view = new ArraySegment<double>(b); b[0] = x; return view[0]; } // DG010
    [Taylor(Order = 1)] static double Captured(double x) => new Lazy<double>(() => x * x).Value; // DG010
    [Taylor(Order = 1)] double Interface(double x) => shape.Area(x); // DG011
    [Taylor(Order = 1)] double Delegate(double x) => function(x); // DG011
    [Taylor(Order = 1)] static double Single(double x) => new Vector2((float)x, 1).Length(); // DG013
    [Taylor(Order = 1)] static double Money(double x) => (double)(decimal)x; // DG013
}

partial class Effects
{
    readonly Random random = new(1);
    readonly double[] buffer = new double[2];
    readonly List<double[]> history = [];
    double last;

    [Taylor(Order = 1)] double Field(double x) => last = x; // DG012
    [Taylor(Order = 1)] double Buffer(double x) => Fill(buffer, x);
    [Taylor(Order = 1)] double Logged(double x) { double[] row = [0]; history.Add(row); return row[0] = x; } // DG012
    [Taylor(Order = 1)] double Noisy(double x) => x + random.NextDouble(); // DG012
    [Taylor(Order = 1)] double Hidden(double x) => x + Gaussian();
    [Taylor(Order = 1)] double Clock(double x) => x + DateTime.Now.Second; // DG012

    double Gaussian() => random.NextDouble() + random.NextDouble(); // DG012

    static double Fill(double[] target, double value) => target[0] = value; // DG012
}

partial class Failing
{
    [Taylor(Order = 1)] static double Unfinished(double x) => throw new NotImplementedException(); // DG014
    [Taylor(Order = 1)] static double Either(double x) { if (x > 0) throw new ArgumentException("a"); else throw new ArgumentException("b"); } // DG014
    [Taylor(Order = 1)] static double Zero(double x) { int n = 0; return x * (1 / n); } // DG014
    [Taylor(Order = 1, Variables = 2)] static double Slice(ReadOnlySpan<double> x) => x[1..3][0]; // DG014
    [Taylor(Order = 1, Variables = 2, Outputs = 1)] static void Copy(ReadOnlySpan<double> x, Span<double> y) => x.CopyTo(y); // DG014
}

partial class Equalities
{
    record struct Point(double X, double Y);

    double gain = 1;

    [Taylor(Order = 1)] static double Unequal(double x) => x != 0 ? x : 0; // DG018
    [Taylor(Order = 1)] static double Pattern(double x) => x is 0 or 1 ? 0 : x; // DG018
    [Taylor(Order = 1)] static double Arm(double x) => x switch { 0 => 1, _ => x }; // DG018
    [Taylor(Order = 1)] static double Case(double x) { switch (x) { case 0: return 1; default: return x; } } // DG018
    [Taylor(Order = 1)] static double Method(double x) => x.Equals(1.0) ? 0 : x; // DG018
    [Taylor(Order = 1)] static double Tuple(double x) => (x, 1) == (0.0, 1) ? 0 : x; // DG018
    [Taylor(Order = 1)] static double Record(double x) => new Point(x, 1) == default ? 0 : x; // DG018
    [Taylor(Order = 1)] double Harmless(double x) => gain == 0 || Math.Floor(x) == 2 || (int)x == 3 || (x > 0 ? 1.0 : 0.0) == 1 ? 0 : x;
#pragma warning disable DG018
    [Taylor(Order = 1)] static double Suppressed(double x) => x == 0 ? 0 : x;
}
