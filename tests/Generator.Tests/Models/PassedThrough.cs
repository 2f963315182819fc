using System.Globalization;
using System.Numerics;
using Library;

namespace Ordinary;

public partial class PassedThrough
{
    private static readonly double Early = Late + 1;
    private static readonly double Late = Math.Sqrt(2);
    private static readonly double Replaced = 1;
    private static readonly double Snapshot;
    private static readonly Func<double, double> Square = v => v * v;
    private readonly Dictionary<string, double> settings = new() { ["a{0}\""] = 2.5 };
    private readonly double gain = 1;
    private double[]? cache;

    public double Time = 1.25;
    public double? Limit = 2;
    public double? Absent;
    public double[]? Missing;
    public Planet? Nowhere;
    public Rocket? NoRocket;
    public DateTime Epoch = new(2000, 1, 1);
    public Func<double, double> Throttle = Math.Cos;
    public IForce Force = new Spring(3);

    static PassedThrough() => (Replaced, Snapshot) = (5, 6);

    public PassedThrough() => gain = 3;

    private double[] Cache => cache ??= [Time, 2 * Time];

    [Taylor(Order = 3)]
    public double ReadOnlyFields(double x) => Early * x + Late + Replaced * Square(x) + Snapshot + gain;

    [Taylor(Order = 3)]
    public double CallsIntoOtherAssemblies(double x)
    {
        Complex phase = Complex.Exp(new Complex(0, Time)) * 2 + Complex.One;
        Vector3 axis = Vector3.Normalize(new Vector3(1, 2, (float)Time));
        axis.X = 4;
        Complex chosen = x > 0 ? phase : Complex.One;
        x *= chosen.Real + Complex.Abs(chosen);
        return x * Epoch.AddDays(Time * 40).DayOfYear + phase.Real * x * x + (-phase).Imaginary + axis.Length() + settings["a{0}\""] + Throttle(Time) + Force.At(Time)
            + double.Parse("1.5", CultureInfo.InvariantCulture) + (Epoch - DateTime.UnixEpoch).TotalDays / 1e4 + Math.BitIncrement(Time) + Cache[1];
    }

    [Taylor(Order = 3)]
    public double OutArgumentsAndBuffers(double x)
    {
        double[] sorted = [3, Time, 2];
        Array.Sort(sorted);
        Span<double> position = stackalloc double[2];
        Ephemeris(Time, position, out int turns);
        return (settings.TryGetValue("b", out double found) ? found : x) * sorted[0] + sorted[2] + position[0] * x + position[1] + turns + Math.DivRem(7, turns).Remainder;
    }

    [Taylor(Order = 3)]
    public double SourceThatIsNotInlined(double x) =>
        x * Kepler(new Vec(Time, 0.3, 0) + Vec.Up).X + Factorial(5) + Factorial((int)Time + 3) * x + Guarded(Time) + Long(2) + Kepler(new Planet(Time, 2));

    [Taylor(Order = 3)]
    public double UntakenBranchesDoNotRun(double x)
    {
        double sum = Missing is not null ? Missing[0] : Missing?.Length ?? 1;
        if (Nowhere != null && Nowhere.Mu > 0) sum += Nowhere.Radius;
        if (NoRocket != null) sum += NoRocket.At(x);
        if (x > 2) sum += Missing![1];
        if (x < -2) sum += settings["none"];
        return sum * x + (Limit is double limit ? limit * x : 0) + (Absent ?? 4) + (Absent.HasValue ? Absent.Value : x) + (Limit * x ?? 0) + (Nowhere?.Mu ?? 2);
    }

    [Taylor(Order = 3)]
    public double AStructThatChangesItself(double x)
    {
        Doubler doubler = new() { Value = Time };
        return x * doubler.Exceed(5) + doubler.Exceed(50) + doubler.Value;
    }

    private struct Doubler
    {
        public double Value;

        public double Exceed(double bound)
        {
            while (Value < bound) Value *= 2;
            return Value;
        }
    }

    private static void Ephemeris(double time, Span<double> position, out int turns)
    {
        for (turns = 0; time < 20; turns++) time *= 2;
        (position[0], position[1]) = Math.SinCos(time);
    }

    private static Vec Kepler(Vec elements)
    {
        double e = elements.X;
        while (Math.Abs(e - elements.Y * Math.Sin(e) - elements.X) > 1e-14) e = elements.X + elements.Y * Math.Sin(e);
        return elements with { X = e };
    }

    private static double Kepler(Planet planet) => planet.ToString().Length;

    private static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    private static double Guarded(double time)
    {
        try { return checked((int)(time * 1e12)); }
        catch (OverflowException) { return -1; }
    }

    private static double Long(double power)
    {
        double sum = 0;
        for (int i = 1; i < 20_000; i++) sum += 1 / (i * power * i);
        return sum;
    }
}
