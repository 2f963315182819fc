namespace Ordinary;

public partial class ControlFlow
{
    public enum Mode { Off, Linear, Cubic }

    public Mode Setting = Mode.Cubic;
    public int Terms = 3;
    public bool Enabled = true;
    public string Name = "drag";

    [Taylor(Order = 3)]
    public static double CompoundAssignments(double x, double y)
    {
        double a = x;
        a += y; a *= x; a -= 2; a /= 3 + y * y; a++; --a; x = a--;
        return a * x + (y += 2) * y + a % 1.7;
    }

    [Taylor(Order = 3)]
    public static double ElseIfChain(double x, double y)
    {
        double r;
        if (x < -1) r = x * y;
        else if (x < 1 && y > 0) r = Math.Sin(x);
        else if (!(y <= -2) || x > 2) r = y * y;
        else r = 7;
        return r + ((x > 0) ^ (y > 0) ? x : y) + ((x > 1) == (y > 1) ? 1 : x * x);
    }

    [Taylor(Order = 3)]
    public static double UntakenBranchIsNaN(double x) => x > 0.5 ? Math.Log(x) + Math.Sqrt(x) : x < -1 ? Math.Acosh(0.5 - x) : x * x;

    [Taylor(Order = 3, Variables = 2, Outputs = 3)]
    public static void EarlyReturn(ReadOnlySpan<double> x, Span<double> y)
    {
        y[0] = x[0] * x[1];
        if (x[0] > 0)
        {
            if (x[1] > 0) return;
            y[0] = 1;
        }

        y[1] = y[0] * x[0];
        if (x[1] < -1) return;
        y[2] = y[1] + x[1];
    }

    [Taylor(Order = 3)]
    public static double BreakAndContinue(double x, double y)
    {
        double sum = 0;
        int i;
        for (i = 0; i < 6; i++)
        {
            if (i == 1) continue;
            if (x * i > 4) break;
            for (int j = 0, k = 5; j < k; j++, k--)
            {
                if (y + j < 0) continue;
                if (y * j > 3) break;
                if (sum > 25) return -sum;
                sum += x * j + y * k;
            }
        }

        return sum * i;
    }

    [Taylor(Order = 3)]
    public static double WhileAndDo(double x)
    {
        int n = 0;
        while (n < 8 && Math.Abs(x) > 0.3) { x /= 2; n++; }
        do { x += x * x; } while (--n > 100);
        for (int k = 0; ; k++) { if (k == 2) break; x *= 1.5; }
        for (int k = 0; k < 1_000_000_000; k++) if (k > 25) k += 500_000_000; else x += 0.01;
        return x + n;
    }

    [Taylor(Order = 3)]
    public static double NewtonIteration(double mean)
    {
        double e = mean;
        for (int i = 0; i < 8; i++) e -= (e - 0.3 * Math.Sin(e) - mean) / (1 - 0.3 * Math.Cos(e));
        return e;
    }

    [Taylor(Order = 3)]
    public static double SwitchExpression(double x, double y) => x switch
    {
        < -2 => y,
        >= -2 and < 0 when y > 0 => x * y,
        < -1 or > 2 => x * x,
        double.NaN => 0,
        not (> 1) => (x, y) switch { ( > 0, > 0) => 1 + x, (var a, < -1) => a * a * y, _ => y * y },
        var other => other * other * other,
    };

    [Taylor(Order = 3)]
    public double SwitchStatement(double x)
    {
        switch (Setting)
        {
            default:
                x = -x;
                break;
            case Mode.Off:
                return 0;
            case Mode.Linear:
            case Mode.Cubic when x > 1:
                double scale = 2;
                x *= scale;
                break;
            case Mode.Cubic:
                scale = x * x;
                if (x < -1) break;
                x *= scale;
                break;
        }

        for (int i = 0; i < 4; i++)
        {
            switch (i) { case 0: continue; case 1: x += 1; break; case 3: x *= x; break; }
            x += i;
        }

        return Name switch { "lift" => 1, "drag" => x, _ => throw new NotSupportedException(Name) };
    }

    [Taylor(Order = 3)]
    public double RunTimeCountUnderAConstantBound(double x)
    {
        double sum = 0;
        for (int k = 0; k < 6 && k < Terms; k++) sum += Math.Pow(x, k) / (k + 1);
        for (int k = 0; k < Math.Min(Terms, 5); k++) sum *= x;
        for (int k = 0; k < (Enabled ? 2 : 3); k++) sum += x;
        return sum;
    }

    [Taylor(Order = 3)]
    public static double ShortCircuitEffects(double x, double y)
    {
        bool any = x > 0 && (y *= 2) > 1 || (x += y) < -1;
        any |= y > 2;
        return any ? x * y : x + y;
    }

    [Taylor(Order = 3)]
    public static double Throws(double x, double y)
    {
        if (x > 2) throw new ArgumentOutOfRangeException(nameof(x), "too \"high\" {x}\n");
        ArgumentOutOfRangeException.ThrowIfLessThan(y, -2.5);
        System.Diagnostics.Debug.Assert(x <= 2);
        return Checked(y) * x + (x switch { < 0 => 1, < 1.5 => 2 });

        static double Checked(double value) => value < 2 ? value * value : throw new InvalidOperationException($"{value}");
    }

    [Taylor(Order = 3)]
    public static double LocalFunctionsAndLambdas(double x, double y)
    {
        double total = 0;
        void Add(double term) => total += term * y;
        Add(x);
        if (x > 0) Add(x * x);
        Func<double, double> f = x > y ? Math.Sin : v => v * total;
        Func<double>[] captured = new Func<double>[2];
        for (int i = 0; i < 2; i++) { double copy = x + i; captured[i] = () => copy * i; }
        total += 1;
        return Twice(f, x) + captured[0]() * captured[1]() + Twice(v => Twice(Math.Cos, v), y);
    }

    private static double Twice(Func<double, double> f, double x) => f(f(x));
}
