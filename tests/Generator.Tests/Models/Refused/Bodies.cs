using System.Numerics;
using System.Runtime.InteropServices;

interface IShape { double Area(double size); void Grow(); }

struct Square : IShape
{
    public double Scale;

    public readonly double Area(double size) => Scale * size;

    public void Grow() => Scale++; // DG007
}

partial class Unsupported
{
    [Taylor(Order = 1)] static double Goto(double x) { goto end; end: return x; } // DG007
    [Taylor(Order = 1)] static double Dynamic(double x) => ((dynamic)"").Length * x; // DG007
    [Taylor(Order = 1)] static double List(double x) => new List<double> { x }[0]; // DG007
    [Taylor(Order = 1)] static double Generated(double x) => GotoTaylor(x).ConstantPart()[0]; // DG007 // CS0103
    [Taylor(Order = 1)] static double Bits(double x) => (int)x | 5; // DG007
    [Taylor(Order = 1)] static double Filtered(double x) => new[] { x }.Where(v => v > 0).Sum(); // DG007
    [Taylor(Order = 1)] static double Boxed(double x) { IShape shape = new Square { Scale = x }; shape.Grow(); return shape.Area(x); }
    [Taylor(Order = 1)] static double Iterator(double x) => Powers(x).Sum();

    [Taylor(Order = 1)] static double Union(double x) => new Overlap { A = x }.B; // DG007

    [StructLayout(LayoutKind.Explicit)]
    struct Overlap { [FieldOffset(0)] public double A; [FieldOffset(0)] public double B; }

    static IEnumerable<double> Powers(double x) { yield return x; } // DG007
}

partial class Unbounded
{
    int count = 3;
    double[] table = [1, 2];

    [Taylor(Order = 1)] static double Direct(double x) => x < 1 ? x : Direct(x / 2); // DG008
    [Taylor(Order = 1)] static double Mutual(double x) => Other(x);
    [Taylor(Order = 1)] static double Captured(double x) { return Down(); double Down() => (x /= 2) < 1 ? x : Down(); } // DG008
    [Taylor(Order = 1)] static double Forever(double x) { while (true) { if (x < 1) return x; x /= 2; } } // DG009
    [Taylor(Order = 1)] static double Cast(double x) { for (int i = 0; i < (int)x; i++) x += 0.1; return x; } // DG009
    [Taylor(Order = 1)] double Field(double x) { for (int i = 0; i < count; i++) x *= x; return x; } // DG009
    [Taylor(Order = 1)] double Length(double x) { for (int i = 0; i < table.Length; i++) x *= table[i]; return x; } // DG009
    [Taylor(Order = 1)] double Sized(double x) { Span<double> work = stackalloc double[count]; return x; } // DG015
    [Taylor(Order = 1)] double Lookup(double x) => table[(int)x]; // DG015
    [Taylor(Order = 1)] static double Endless(double x) { for (; ; ) { } } // DG016
    [Taylor(Order = 1)] static double Huge(double x) => (new double[1 << 20, 1 << 20])[0, 0]; // DG016

    static double Other(double x) => Mutual(x); // DG008
}

partial class Unknown
{
    IShape shape = new Square();

    [Taylor(Order = 1)] static double Library(double x) => BitConverter.DoubleToInt64Bits(x); // DG010
    [Taylor(Order = 1)] double Interface(double x) => shape.Area(x); // DG011
    [Taylor(Order = 1)] double Virtual(double x) => Hook(x); // DG011
    [Taylor(Order = 1)] static double Single(double x) => new Vector2((float)x, 1).Length(); // DG013
    [Taylor(Order = 1)] static double Money(double x) => (double)(decimal)x; // DG013
    [Taylor(Order = 1)] static double Signed(double x) => 0.1f * Math.Sign(x); // DG013

    protected virtual double Hook(double x) => x;
}

partial class Effects
{
    readonly Random random = new(1);
    readonly double[] buffer = new double[2];
    readonly Queue<double> inputs = new();
    double last;

    double Gain { get; set; }

    [Taylor(Order = 1)] double Field(double x) => last = x; // DG012
    [Taylor(Order = 1)] double Property(double x) => x * Gain++; // DG012
    [Taylor(Order = 1)] double Helper(double x) { Reset(); return x * last; }
    [Taylor(Order = 1)] double Noisy(double x) => x + random.NextDouble(); // DG012
    [Taylor(Order = 1)] double Hidden(double x) => x + Gaussian();
    [Taylor(Order = 1)] double Queue(double x) => x + inputs.Dequeue(); // DG012
    [Taylor(Order = 1)] double Clock(double x) => x + DateTime.Now.Second; // DG012
    [Taylor(Order = 1)] double Print(double x) { Console.WriteLine(Gain); return x; } // DG012
    [Taylor(Order = 1)] double Buffer(double x) => x * Fill(buffer, Gain) + buffer[0];
    [Taylor(Order = 1)] double Discarded(double x) { inputs.EnsureCapacity(3); return x; } // DG012
    [Taylor(Order = 1)] double Out(double x) => double.TryParse("1", out last) ? x : 0; // DG012

    [Taylor(Order = 1)] double OwnGenerator(double x) => x + sequence.Next(); // DG020

    Lcg sequence;

    struct Lcg
    {
        uint state;

        public double Next() => state = state * 1664525 + 1013904223;
    }

    void Reset() => last = 0; // DG012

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
