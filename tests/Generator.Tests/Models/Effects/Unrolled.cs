#define EXTRA
#undef NEVER
using System.Collections.Immutable;
using System.Diagnostics;
using Foreign;

// Each of these must compile, and agree with its plain method call after call.
namespace Unrolled;

public partial class Calls
{
    private readonly double[] work = new double[3];
    private readonly Counter counter = new();
    private readonly List<double> history = [1];
    private double cache, at = double.NaN;
    private double[] swapped = [1], spare = [2];
    private (double A, double B) pair = (1, 2);
    private Ticker ticker;
    private Lcg sequence;
    private double[]? lazy;

    public double A = 1, B = 4;
    public int N = 3;
    public bool Flag = true;
    public ITicker Hidden = new Counter();
    public Func<double, double> Throttle = Math.Cos;

    private double Ticks => ++cache;

    [Taylor(Order = 1)] public double CounterTwice(double x) => x * counter.Next() + 10 * counter.Next();
    [Taylor(Order = 1)] public double Getter(double x) => x * counter.Upcoming - counter.Upcoming * Ticks / Ticks;
    [Taylor(Order = 1)] public double Operator(double x) => x * (counter + 2) + (counter + 2);
    [Taylor(Order = 1)] public double Interface(double x) => x * Hidden.Next() + Hidden.Next() + Throttle(A);
    [Taylor(Order = 1)] public double StructInAField(double x) => x * ticker.Next() + ticker.Upcoming + 7 * ticker.Count;
    [Taylor(Order = 1)] public double OwnStructInAField(double x) => x * sequence.Next() + sequence.Next();
    [Taylor(Order = 1)] public double StaticField(double x) => Ephemeris.Calls + x * Ephemeris.Count() + 10 * Ephemeris.Calls;
    [Taylor(Order = 1)] public double NamedArguments(double x) => x * Less(b: counter.Next(), a: counter.Next() * 3);
    [Taylor(Order = 1)] public double UnderASetting(double x) => x * (Flag ? counter.Next() : 0) + (Flag ? 0 : counter.Next()) + counter.Next();
    [Taylor(Order = 1)] public double Lazy(double x) => (lazy is null ? 5 : 0) + x * Table()[0] + (lazy is null ? 7 : 0);
    [Taylor(Order = 1)] public double InArgument(double x) => x * Peek(in cache);
    [Taylor(Order = 1)] public double PureUnderABranch(double x) => x > 0 ? x * Solve(A) + history.Count + history.Max() : Solve(B);
    [Taylor(Order = 1)] public double InAQuery(double x) => Enumerable.Range(1, 3).Select(i => i * x * counter.Next()).Sum();
    [Taylor(Order = 1)] public double GrowingList(double x) => history.Count * x + Grow() + history.Count * history[^1];

    [Taylor(Order = 1)]
    public double UnusedResult(double x)
    {
        double seen = cache, unused = Ticks;
        return x * seen;
    }

    [Taylor(Order = 1)]
    public double UnusedFailure(double x)
    {
        double unused = history[N];
        return x;
    }

    [Taylor(Order = 1)]
    public double CacheField(double x)
    {
        bool ok = Update(A);
        double first = cache;
        ok &= Update(B);
        return ok ? (first + 10 * cache) * x : 0;
    }

    [Taylor(Order = 1)]
    public double FieldBuffer(double x)
    {
        if (!Ephemeris.TryPosition(1, B, work)) throw new InvalidOperationException();
        double sun = work[0];
        Ephemeris.Position(3, B, work);
        return (sun + 10 * work[0]) * x;
    }

    [Taylor(Order = 1)]
    public double OwnFieldBuffer(double x)
    {
        double before = work[1];
        Ramp(work, N);
        return before + work[1] * x;
    }

    [Taylor(Order = 1)]
    public double ReadBeforeTheChange(double x)
    {
        double[] array = swapped;
        (double A, double B) copy = pair;
        return Swap() + array[0] * x + copy.A + 10 * pair.A + 100 * swapped[0];
    }

    [Taylor(Order = 1)]
    public double LocalStruct(double x)
    {
        Ticker copy = ticker;
        return x * copy.Upcoming + copy.Next() + 10 * copy.Count + ticker.Count;
    }

    [Taylor(Order = 1)]
    public static double NewObjects(double x)
    {
        Counter a = new(), b = new();
        return x * a.Next() + a.Next() + 10 * b.Next() + (a == b ? 100 : 0);
    }

    [Taylor(Order = 1)]
    public static double Set(double x)
    {
        var seen = new HashSet<int>();
        double sum = 0;
        foreach (int k in new[] { 1, 2, 1 }) if (seen.Add(k)) sum += k * x;
        return sum;
    }

    [Taylor(Order = 1)]
    public double LocalObject(double x)
    {
        Box box = new(A), same = box;
        return x * Raise(box, N) + Raise(same, N) + box.Value;
    }

    private static double Less(double a, double b) => a - b;

    private static double Solve(double v)
    {
        double[] steps = new double[1];
        while (steps[0] < 10) steps[0] += v;
        return steps[0];
    }

    private static void Ramp(double[] target, int n)
    {
        double[] alias = target;
        for (int i = 0; i < n; i++) alias[i] += i;
    }

    private static double Raise(Box box, int n)
    {
        while (n-- > 0) box.Value++;
        return box.Value;
    }

    private bool Update(double t)
    {
        if (t != at) (at, cache) = (t, Math.Sqrt(t));
        return true;
    }

    private double Swap()
    {
        (swapped, spare, pair) = (spare, swapped, (pair.B, pair.A));
        return 1;
    }

    private double Peek(in double value)
    {
        cache++;
        return value;
    }

    private double Grow()
    {
        history.Add(history.Count);
        return 0;
    }

    private double[] Table() => lazy ??= [A];

    private sealed class Box(double value) { public double Value = value; }

    private struct Lcg
    {
        private int state;

        public double Next() => state = (5 * state + 3) % 16;
    }
}

// Each helper has a loop of run-time length, so it is passed through, and hides its effect in another way.
public partial class Hidden(double captured)
{
    private readonly List<double> list = [3, 1];
    private readonly Cell[] cells = new Cell[1];
    private readonly Node node = new();
    private double[] data = [1];
    private int count;

    public int N = 1;

    public Hidden() : this(1) { }

    private static double Shared { get; set; }

    private double Seen => list[0] + cells[0].Value + node.Value + data[0] + data.Length + count + captured + Shared;

    [Taylor(Order = 1)] public double RefLocal(double x) => Seen + x * ByRefLocal() + 10 * Seen;
    [Taylor(Order = 1)] public double LocalFunction(double x) => Seen + x * ByLocalFunction() + 10 * Seen;
    [Taylor(Order = 1)] public double Lambda(double x) => Seen + x * ByLambda() + 10 * Seen;
    [Taylor(Order = 1)] public double StructElement(double x) => Seen + x * ByStructElement(cells) + 10 * Seen;
    [Taylor(Order = 1)] public double Reassigned(double x) => Seen + x * ByReassigning([0]) + 10 * Seen;
    [Taylor(Order = 1)] public double Recursion(double x) => Seen + x * Even([0], data, N) + 10 * Seen;
    [Taylor(Order = 1)] public double Disposal(double x) => Seen + x * ByDisposal() + 10 * Seen;
    [Taylor(Order = 1)] public double Iterator(double x) => Seen + x * ByIterator() + 10 * Seen;
    [Taylor(Order = 1)] public double Sorting(double x) => Seen + x * BySorting(list) + 10 * Seen;
    [Taylor(Order = 1)] public double Span(double x) => Seen + x * BySpan(data) + 10 * Seen;
    [Taylor(Order = 1)] public double Capture(double x) => Seen + x * ByCapture() + 10 * Seen;
    [Taylor(Order = 1)] public double StaticProperty(double x) => Seen + x * ByStaticProperty() + 10 * Seen;
    [Taylor(Order = 1)] public double Resizing(double x) => Seen + x * ByResizing() + 10 * Seen;
    [Taylor(Order = 1)] public double Constructor(double x) => Seen + x * ByConstructor() + 10 * Seen;
    [Taylor(Order = 1)] public double Conversion(double x) => Seen + x * ByConversion() + 10 * Seen;
    [Taylor(Order = 1)] public double Initializer(double x) => Seen + x * ByInitializer() + 10 * Seen;
    [Taylor(Order = 1)] public double NoneUnderABranch(double x) => x > 0 ? x * Harmless(data) : Seen;

    private double Wait() { int i = 0; while (i < N) i++; return i; }
    private double ByRefLocal() { ref double first = ref data[0]; return Wait() + first++; }
    private double ByLocalFunction() { return Wait() + Raise(data); static double Raise(double[] a) => a[0]++; }
    private double ByLambda() => Wait() + list.Sum(v => count++);
    private double ByStructElement(Cell[] all) => Wait() + all[0].Raise();
    private double ByReassigning(double[] a) { if (Wait() > 0) a = data; return a[0]++; }
    private double ByDisposal() { using (node) return Wait(); }
    private double ByIterator() => Wait() + Counting().Sum();
    private double BySorting(List<double> all) { all.Sort(); return Wait(); }
    private double BySpan(double[] a) { Span<double> view = a.AsSpan()[..1]; view.Fill(a[0] + Wait()); return 1; }
    private double ByCapture() => Wait() + captured++;
    private double ByStaticProperty() => Wait() + Shared++;
    private double ByResizing() { Array.Resize(ref data, data.Length + 1); return Wait(); }
    private double ByConstructor() => Wait() + new Node(node).Value;
    private double ByConversion() { double sum = Wait(); foreach (double v in new[] { node }) sum += v; return sum; }
    private double ByInitializer() => Wait() + new Link(node) { Next = { Value = count + node.Value + 1 } }.Next.Value;
    private IEnumerable<double> Counting() { yield return count++; }
    private static double Even(double[] a, double[] b, int n) => n == 0 ? a[0]++ : Odd(a, b, n);
    private static double Odd(double[] a, double[] b, int n) => Even(b, a, n - 1);

    private double Harmless(double[] a)
    {
        var sums = new List<double> { Wait() };
        Span<double> work = stackalloc double[2];
        a.CopyTo(work);
        (work[1], sums[0]) = Math.SinCos(work[0]);
        foreach (double v in list) sums.Add(v >= 0 ? v : throw new ArgumentException($"{v} is negative"));
        return sums.Where(v => v > 0).Sum(v => v * N) + work[1] + new Cell().Raise() + System.Numerics.Complex.Sqrt(a[0]).Real;
    }

    private struct Cell
    {
        public double Value;

        public double Raise() => ++Value;
    }

    private sealed record Link(Node Next);

    private sealed class Node : IDisposable
    {
        public double Value;

        public Node(Node? other = null) => Value = other is null ? 0 : other.Value++;

        public static implicit operator double(Node node) => node.Value++;

        public void Dispose() => Value++;
    }
}

public partial struct StructModel()
{
    private readonly System.Numerics.Complex pole = new(1, 2);
    private double count = 1;

    [Taylor(Order = 1)]
    public double Copied(double x)
    {
        StructModel copy = this;
        return x * Raise() + copy.count + 10 * count + pole.Imaginary;
    }

    private double Raise() => ++count;
}

public partial class Buffers
{
    public double Time = 2;
    public int N = 3;
    public bool Flag = true;

    [Taylor(Order = 1)]
    public double InPlace(double x)
    {
        double[] v = [1, 2, 3];
        Scale(v, v, N);
        v[2] *= x;
        return v[2] + v[0];
    }

    [Taylor(Order = 1)]
    public double InPlaceElsewhere(double x)
    {
        double[] v = [1, 2, 3], w = [4, 5, Time];
        Ephemeris.Add(v, w, v);
        return v[0] * x + v[2];
    }

    [Taylor(Order = 1)]
    public double FilledTwice(double x)
    {
        double[] v = new double[1];
        Ephemeris.Position(1, Time, v);
        double first = v[0];
        if (Flag) Ephemeris.Position(5, Time, v);
        return first * x + v[0];
    }

    [Taylor(Order = 1)]
    public double FilledUnderASetting(double x)
    {
        double[] v = [7], w = [8];
        if (Flag) Ephemeris.Position(1, Time, v);
        if (!Flag) Ephemeris.Position(2, Time, w);
        return v[0] * x + w[0] + Ephemeris.Bump(w) + w[0];
    }

    [Taylor(Order = 1)]
    public double Span(double x)
    {
        Span<double> v = stackalloc double[4];
        Ephemeris.Fill(Time, v[..2]);
        Ephemeris.Shift(v[..2], v[2..]);
        v[0] *= x;
        return v[0] + v[3];
    }

    [Taylor(Order = 1)]
    public double PureFillUnderABranch(double x)
    {
        double[] v = [3, Time, 1];
        if (x > 0) Array.Sort(v);
        v[0] *= x;
        return v[0];
    }

    [Taylor(Order = 1)]
    public double Jagged(double x)
    {
        double[] row = [1];
        double[][] rows = [row];
        int n = Fill(rows, N);
        return row[0] * x + n + Ephemeris.BumpRow(rows) + 10 * row[0];
    }

    [Taylor(Order = 1)]
    public static double KeptArray(double x)
    {
        double[] data = [3];
        var view = new View(data);
        return data[0] + x * view.Double() + 10 * data[0];
    }

    [Taylor(Order = 1)]
    public double Identity(double x)
    {
        double[] v = [1];
        return Same(v, v, N) ? x : -x;
    }

    private static void Scale(double[] result, double[] source, int n)
    {
        for (int i = 0; i < n; i++) result[i] = 2 * source[i];
    }

    private static int Fill(double[][] rows, int n)
    {
        for (int i = 0; i < n; i++) rows[0][0] += i;
        return n;
    }

    private static bool Same(object a, object b, int n)
    {
        while (n > 0) n--;
        return a == b;
    }
}

public partial class Language
{
    private static readonly Func<double, double> Captured = Scaler((3, 4));
    private readonly double[] gains = [1, 2], bumped = [1, 2];
    private readonly double[,] matrix = { { 1, 0 }, { 0, 2 } };
    private readonly (double Mass, int Power)[] terms = [(2, 1), (0.5, 3)];
    private readonly double cube = Math.Pow(1.1, 3), sine = Math.Sin(1);
    private readonly ImmutableArray<double> frozen = [3, 4];
    private readonly System.Numerics.Complex pole = new(1, 2);

    public record P(double K);
    public P A = new(1), B = new(1);
    public string Name = new('a', 2), Twin = new('a', 2);
    public double Missing = double.NaN;

    public Language()
    {
        gains.SetFirst(5);
        bumped[0].Bump();
    }

    [Taylor(Order = 1)] public double Identity(double x) => (object)A == (object)B ? x : A == B ? -x : 0;
    [Taylor(Order = 1)] public double GenericIdentity(double x) => Same(A, B) || Same(Name, Twin) || !Same(A, A) ? x : -x;
    [Taylor(Order = 1)] public double Extensions(double x) => gains[0] * x + bumped[0];
    [Taylor(Order = 1)] public double Folded(double x) => matrix[1, 1] * x + terms[1].Mass * terms[1].Power + cube + sine + frozen[1];
    [Taylor(Order = 1)] public double FoldedStruct(double x) => x * pole.Imaginary;
    [Taylor(Order = 1)] public double Largest(double x) => new[] { Missing, x, Missing }.Max();
    [Taylor(Order = 1)] public double Search(double x) => x * Array.BinarySearch(new[] { Missing, Missing, 1 }, x);

    [Taylor(Order = 1)]
    public double Guard(double x)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Missing, x);
        return x;
    }

    [Taylor(Order = 1)]
    public static double Defined(double x)
    {
        double sum = x;
        Add(ref sum, x * x);
        Drop(ref sum);
        return sum;
    }

    [Taylor(Order = 1)]
    public static double Reversed(double x)
    {
        double[] a = [x, 2, 3];
        int i = 0;
        foreach (double v in Enumerable.Reverse(a).Select(v => 2 * v)) a[i++] = v;
        return a[2];
    }

    [Taylor(Order = 1)]
    public static double RunningSum(double x)
    {
        double sum = 0;
        return new[] { x, 3 }.Select(v => sum += v).Reverse().ToArray()[0] + sum;
    }

    [Conditional("EXTRA")] private static void Add(ref double sum, double v) => sum += v;

    [Conditional("NEVER")] private static void Drop(ref double sum) => sum = 0;

    private static bool Same<T>(T a, T b) where T : class => a == b;

    private static Func<double, double> Scaler((double A, double B) by) => v => v * by.A;

    [Taylor(Order = 1)] public static double CapturingDelegate(double x) => x * Captured(2);
}

public partial class Settings
{
    public readonly double Drag = 0;
    private readonly double hidden = 0;
    private readonly double[] table = [1, 0];
    public readonly int Count = 2;

    public double[] Gains { get; } = new double[2];

    public double Mass { get; } = 2;

    [Taylor(Order = 1)]
    public double All(double x)
    {
        double sum = (Drag + hidden + Mass + table[1]) * x;
        for (int i = 0; i < Count; i++) sum += x;
        foreach (double gain in Gains) sum += gain;
        return sum;
    }

    [Taylor(Order = 1)] public static double Exclusive(double x) => x * Ephemeris.Alone(1);
}

public static class Extensions
{
    public static void SetFirst(this double[] array, double value) => array[0] = value;

    public static void Bump(this ref double number) => number++;
}
