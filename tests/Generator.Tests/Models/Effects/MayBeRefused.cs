using Foreign;

// Each of these must agree with its plain method call after call, or get an error.
namespace MayBeRefused;

public partial class Programs
{
    private readonly Counter counter = new();
    private readonly Ticker[] tickers = new Ticker[1];
    private Ticker ticker;
    private double total;

    public int N = 2;
    public double Time = 2;
    public double[] Few = [1];

    [Taylor(Order = 1)] public double UnderABranch(double x) => (x > 0 ? counter.Next() : 0) + x * counter.Next();
    [Taylor(Order = 1)] public double AfterAReturn(double x) { if (x < 0) return x; return x * counter.Next(); }
    [Taylor(Order = 1)] public double StructInAnArray(double x) => x * tickers[0].Next() + tickers[0].Next();
    [Taylor(Order = 1)] public double Constrained(double x) => x * Twice(ticker);
    [Taylor(Order = 1)] public double Boxed(double x) { ITicker box = ticker; return x * box.Next() + box.Next(); }
    [Taylor(Order = 1)] public double BoxedArgument(double x) { ITicker box = ticker; return x * Ephemeris.Tick(box) + Ephemeris.Tick(box); }
    [Taylor(Order = 1)] public double BoxesDiffer(double x) => (object)N == (object)N ? x : -x;
    [Taylor(Order = 1)] public double WrongUnboxing(double x) => x * (double)(object)N;
    [Taylor(Order = 1)] public double Printed(double x) => x * ("" + new Loud()).Length + Loud.Count;
    [Taylor(Order = 1)] public double Reference(double x) { ref double slot = ref counter.Slot(); return x * counter.Next() + slot; }
    [Taylor(Order = 1)] public double SameReference(double x) { double a = Time; Ephemeris.Both(ref a, ref a); return a * x; }
    [Taylor(Order = 1)] public double FieldReference(double x) { double a = 1; Ephemeris.Both(ref total, ref a); return a * x; }
    [Taylor(Order = 1)] public static double Overlap(double x) { Span<double> v = [1, 5, 9]; Ephemeris.Shift(v[..2], v[1..]); return v[2] * x; }
    [Taylor(Order = 1)] public static double Overlaps(double x) { Span<double> v = [1, 5]; return v.Overlaps(v[1..]) ? x : -x; }
    [Taylor(Order = 1)] public static double Kept(double x) { double[] b = [1]; var view = new View(b); b[0] = 4; return view.First * x; }
    [Taylor(Order = 1)] public static double Memory(double x) { double[] b = [0, 0]; var tail = b.AsMemory(1); b[1] = x; return tail.Span[0]; }
    [Taylor(Order = 1)] public static double Tail(double x) { Span<double> b = [0, 0], t = Ephemeris.Tail(b); b[1] = x; return t[0]; }
    [Taylor(Order = 1)] public double Returned(double x) { double[] v = new double[2], w = Ramp(v, N); v[0] = x * x; return w[0]; }
    [Taylor(Order = 1)] public double Wrapped(double x) { double[] v = [1, 1]; Holder h = Hold(v, N); v[0] = x; return h.Data[0]; }
    [Taylor(Order = 1)] public static double Count(double x) { double s = 0; int n = new[] { x, 3 }.Select(v => s += v).Count(); return s / n; }
    [Taylor(Order = 1)] public static double Last(double x) { double s = 0; return new[] { x, 3 }.Select((v, i) => s += v).Last(); }
    [Taylor(Order = 1)] public static double Skip(double x) { double s = 0; return new[] { x, 3 }.Select((v, i) => s += v).Skip(1).Sum(); }
    [Taylor(Order = 1)] public double SkippedFailure(double x) => new[] { x, 3 }.Select((v, i) => v * Few[1 - i]).Skip(1).Sum();
    [Taylor(Order = 1)] public static double QueryIsNoArray(double x) => new[] { x }.Select(v => v) is double[] ? x : -x;
    [Taylor(Order = 1)] public static double StaticConstructor(double x) => Config.Gain + Setup.Scale(x) + Config.Gain;
    [Taylor(Order = 1)] public double Remade(double x) { var made = new Snapshot(this); return x * Advance() + Slow(made, N); }
    [Taylor(Order = 1)] public double RemadeList(double x) { var bag = new Bag(); return x * Put(bag, N) + bag.Items.Count; }

    private static double Put(Bag bag, int n)
    {
        while (n-- > 0) bag.Items.Add(n);
        return 1;
    }

    private static double Twice<T>(T copy) where T : ITicker => copy.Next() + copy.Next();

    private static double[] Ramp(double[] a, int n)
    {
        for (int i = 0; i < n; i++) a[i] = i;
        return a;
    }

    private static Holder Hold(double[] a, int n) => new(Ramp(a, n));

    private static double Slow(Snapshot snapshot, int n)
    {
        while (n > 0) n--;
        return snapshot.Total;
    }

    private double Advance() => ++total;

    private readonly struct Bag() { public List<double> Items { get; } = new(); }

    private readonly record struct Holder(double[] Data);

    private readonly struct Snapshot(Programs owner) { public readonly double Total = owner.total; }
}

public class Loud
{
    public static double Count;

    public override string ToString() => new('a', (int)++Count);
}

public static class Config { public static double Gain = 1; }

public static class Setup
{
    static Setup() => Config.Gain = 5;

    public static double Scale(double x) => 2 * x;
}
