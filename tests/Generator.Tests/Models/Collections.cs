using System.Collections.Immutable;

namespace Ordinary;

public partial class Collections
{
    private static readonly double[] Coefficients = { 1, -0.5, 0, 0.25 };
    private static readonly int[] Counts = [2, 1, 3];
    private static readonly double[,] Matrix = { { 1, 2, 0 }, { 0, -1, 3 } };
    private static readonly double[][] Jagged = [[1], [2, 3]];
    private static readonly double[] Built = Build(4);
    private static readonly ImmutableArray<double> Frozen = [3, 4];
    private static readonly (double Mass, int Power)[] Terms = [(2, 1), (0.5, 3)];
    public static readonly double[] Shared = [2, 3, 5, 7, 11, 13];
    public double[] Gains = [0.5, 1.5, 2.5];
    public List<double> Listed = [4, 5];
    public int Axis = 1;
    private readonly double[] madeInConstructor;
    private Triple offsets;

    public Collections()
    {
        madeInConstructor = [2, Axis + 2];
        offsets[1] = 4;
    }

    [System.Runtime.CompilerServices.InlineArray(3)]
    private struct Triple { private double first; }

    private static ReadOnlySpan<double> Weights => [0.25, 0.5, 0.25];

    public double[] Bias { get; } = new double[] { 0.1, 0.2, Environment.ProcessorCount * 0 };

    [Taylor(Order = 3)]
    public double Tables(double x)
    {
        double sum = 0;
        foreach (double c in Coefficients) sum = sum * x + c;
        for (int i = 0; i < Counts.Length; i++) for (int j = 0; j < Counts[i]; j++) sum += Weights[i] * x + Bias[j];
        for (int i = 0; i < Matrix.GetLength(0); i++) for (int j = 0; j < Matrix.GetLength(1); j++) sum += Matrix[i, j] * x * (i + 2 * j);
        for (int i = 0; i < Jagged.Length; i++) for (int j = 0; j < Jagged[i].Length; j++) sum += Jagged[i][j] * x;
        foreach (double entry in Matrix) sum += entry;
        foreach (double count in Counts) sum += count / 2;
        foreach (double entry in Built) sum += entry * x * x;
        foreach (double entry in Frozen) sum += entry * x;
        foreach (double entry in Shared.AsSpan(1, 2)) sum += entry * x;
        foreach (var (mass, power) in Terms) sum += mass * Math.Pow(x, power);
        foreach (double entry in Bias) sum += entry;
        return sum + Gains[^1] * Listed[1] + Listed[^2] + Shared[Axis] + Gains[1..][0] + Gains.Length + Dot(Weights, Gains) + Frozen[Axis];
    }

    [Taylor(Order = 3, Variables = 4, Outputs = 8)]
    public void Spans(ReadOnlySpan<double> x, Span<double> y)
    {
        Span<double> work = stackalloc double[4];
        Span<double> pair = stackalloc[] { x[0] * x[1], 2 };
        ReadOnlySpan<double> joined = [.. x[2..], 1, .. pair];
        x.CopyTo(work);
        work[..3].CopyTo(work[1..]);
        work.Slice(1, 2).Reverse();
        foreach (ref double entry in work) entry *= x[^1];
        y.Fill(x[0]);
        y[4..].Clear();
        work.CopyTo(y.Slice(1));
        Gains.CopyTo(y[5..]);
        y[^1] += Dot(joined[..^1], x) + (joined is [var first, .., var last] ? first * last : 0);
        y[Axis] *= x[Axis + 1] + x.Slice(Axis, 2)[1];
    }

    [Taylor(Order = 3, Variables = 3, Outputs = 3)]
    public static void Arrays(double[] x, double[] y)
    {
        double[] alias = y, copy = x[..2], clone = (double[])x.Clone();
        var grid = new double[2, 3];
        var rows = new double[2][];
        copy[0] = 5;
        clone[1] *= x[0];
        for (int i = 0; i < 2; i++)
        {
            rows[i] = new[] { x[i], copy[i] };
            for (int j = 0; j < 3; j++) grid[i, j] = x[i] * clone[j];
        }

        Array.Copy(clone, 1, alias, 0, 2);
        double[] chosen = x[0] > 0 ? rows[0] : clone;
        chosen[1] += x[2];
        foreach (double entry in chosen) alias[2] += entry;
        alias[0] += grid[1, 2] + rows[0][1] * clone[1] + chosen.Length + Sum(x[0], x[1], 3) + Sum();
    }

    [Taylor(Order = 3)]
    public static double InterpolatedTable(double x)
    {
        int cell = Math.Clamp((int)Math.Floor(x + 2), 0, Shared.Length - 2);
        return double.Lerp(Shared[cell], Shared[cell + 1], x + 2 - cell) * x;
    }

    [Taylor(Order = 3)]
    public static double SearchedTable(double x, double y)
    {
        int k = 0;
        while (k < Built.Length - 1 && x > Built[k]) k++;
        Span<double> bins = [y, y * y, 1, 2];
        bins[k] += x;
        return bins[0] + 2 * bins[1] + bins[3 - k] * Matrix[y > 0 ? 1 : 0, k % 3];
    }

    [Taylor(Order = 3)]
    public double BinarySearch(double x)
    {
        int above = Array.BinarySearch(Built, x);
        foreach (double entry in madeInConstructor) x *= entry;
        return x * Shared[above < 0 ? ~above : above];
    }

    [Taylor(Order = 3)]
    public static double Pivoting(double x, double y)
    {
        double[,] a = { { x, 1, 2 }, { y, 3, 1 }, { 1, x * y, 5 } };
        double determinant = 1;
        for (int c = 0; c < 3; c++)
        {
            int pivot = c;
            for (int r = c + 1; r < 3; r++) if (Math.Abs(a[r, c]) > Math.Abs(a[pivot, c])) pivot = r;
            for (int k = 0; k < 3; k++) (a[pivot, k], a[c, k]) = (a[c, k], a[pivot, k]);
            determinant *= pivot == c ? a[c, c] : -a[c, c];
            for (int r = c + 1; r < 3; r++) for (int k = 2; k >= c; k--) a[r, k] -= a[r, c] / a[c, c] * a[c, k];
        }

        return determinant;
    }

    [Taylor(Order = 3)]
    public double FewIndicesIntoAnyTable(double x) => x * Gains[Math.Sign(x) + 1] + Listed[x > 1 ? 1 : 0] * Gains[Math.Clamp((int)(x + 2), 0, 3)];

    [Taylor(Order = 3)]
    public double InlineArrays(double x, double y)
    {
        Triple a = default;
        a[0] = x;
        a[^1] = y;
        Triple b = a;
        if (x > 0) b[Axis] = x * y;
        Span<double> view = a;
        view[1] = 2;
        foreach (ref double entry in b) entry *= y;
        Triple c = y > 0 ? offsets : b;
        c[0] += 1;
        return Dot(a, b) + Dot(c[1..], a) + c[0] + offsets[1];
    }

    [Taylor(Order = 3)]
    public static double IndexOutOfRangeFails(double x) => Coefficients[(int)(2 * x)] * x + x;

    [Taylor(Order = 3)]
    public static double References(double x, double y)
    {
        double[] v = [x, y, 1];
        ref double larger = ref Larger(ref v[0], ref v[1]);
        larger *= larger;
        if (y > 1) larger = ref v[2];
        larger += x;
        Split(v[0], out double twice, out _);
        Swap(ref v[1], ref twice);
        (x, y) = (y, x);
        int i = 0;
        v[i++] += i * x;
        (v[i], i) = (v[2], 2);
        return v[0] + 2 * v[1] + 3 * v[i] + twice * y + Ordered(second: x *= 2, first: x);
    }

    [Taylor(Order = 3, Variables = 3)]
    public static double Queries(double[] x)
    {
        double scale = 1;
        IEnumerable<double> squares = x.Select(v => v * v * scale);
        scale = 2;
        return squares.Sum() + x.Zip(Shared, (a, b) => a * b).Sum() + Enumerable.Range(1, 2).Sum(i => x[i] * i) + x.Max() + x.Skip(1).Average() + x.Aggregate(1.0, (p, v) => p * v);
    }

    private static double[] Build(int length)
    {
        var table = new double[length];
        for (int i = 0; i < length; i++) table[i] = i * 0.75 - 1;
        return table;
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    private static double Sum(params ReadOnlySpan<double> terms) => Dot(terms, terms);

    private static ref double Larger(ref double a, ref double b) => ref a > b ? ref a : ref b;

    private static void Split(in double value, out double twice, out double half) => (twice, half) = (2 * value, value / 2);

    private static void Swap<T>(ref T a, ref T b) => (a, b) = (b, a);

    private static double Ordered(double first, double second, double third = 3) => first - 2 * second + third;
}
