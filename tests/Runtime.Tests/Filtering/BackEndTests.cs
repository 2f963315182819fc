namespace DaruffGen.Runtime.Tests.Filtering;

/// <summary>Keeps its first two states, and maps them through every kind of operation into the others.</summary>
[FilterModel(States = Size, Order = 1)]
internal sealed partial class Everything
{
    public const int Size = 48;

    public bool Flag { get; set; } = true;

    public double Power { get; set; } = -1.5;

    [Dynamics(Discrete = true)]
    public void Next(ReadOnlySpan<double> state, Span<double> next)
    {
        (double x, double y) = (state[0], state[1]);
        double z = x * y;
        (double i, double j, double k, double w) = DaMath.RotationExp(x, y, z);
        ReadOnlySpan<double> values =
        [
            x, y, x / y, 2 / y, x / Power, -z, Math.Sqrt(z), Math.Cbrt(-z), double.RootN(z, 5), Math.Exp(z), double.Exp2(z), double.Exp10(z),
            Math.Log(z), Math.Log2(z), Math.Log10(z), Math.Sin(z), Math.Cos(z), Math.Tan(z), double.SinPi(z) + 2 * double.CosPi(z), double.TanPi(z),
            Math.Asin(z), Math.Acos(z), Math.Atan(z), Math.Sinh(z), Math.Cosh(z), Math.Tanh(z) + 2 * Math.Tanh(-y), Math.Asinh(z), Math.Acosh(y), Math.Atanh(z),
            DaMath.Erf(z), DaMath.Erfc(y), DaMath.Sinc(z), i + 2 * j + 3 * k + 4 * w, Math.Abs(x - y), Math.Pow(x, y), Math.Pow(z, Power), Math.Pow(z, 5),
            Math.Atan2(x, -y), double.Hypot(x, y), Math.Min(x, y), Math.Max(x, y), y % x, Math.IEEERemainder(y, x),
            Math.Floor(y) * x + Math.Ceiling(y) * y + Math.Round(y) * z, Math.Sqrt(-Power * Math.Max(x - y, 0)) + x,
            x > y ? Math.Log(x - y) : z, Flag && !(y <= x) ? z : y, x < 0 || !Flag ? 1 : x,
        ];
        values.CopyTo(next);
    }
}

public class BackEndTests
{
    private static readonly double[] Centre = [0.3, 1.37, .. new double[Everything.Size - 2]];
    private static readonly double[] Prior = Covariance.FromSigmas([1e-3, 1e-3, .. new double[Everything.Size - 2]]);

    [Theory]
    [InlineData("ode")]
    [InlineData("par")]
    public void ParticlesMoveAsThePlainMethodMovesThem(string kind)
    {
        IFilter filter = Kit.Make(kind, new Everything(), Centre, Prior, new() { Particles = 19 });
        double[] expected = [.. Kit.Particles(filter).Chunk(Everything.Size).SelectMany(Plain)];
        filter.Predict(1);
        Kit.Near(expected, Kit.Particles(filter), 1e-14);
    }

    [Fact]
    public void DerivedJacobiansAndPolynomialsMatchFiniteDifferences()
    {
        const double Step = 1e-6;
        IFilter filter = Kit.Make("ekf", new Everything(), Centre, Prior);
        filter.Predict(1);
        TaylorMap map = FilterMaps.Transition(new Everything(), Centre, 0, 1);
        Kit.Near(Plain(Centre), map.ConstantPart(), 1e-14);
        for (int variable = 0; variable < 2; variable++)
        {
            double[] Shifted(double by) => Plain([.. Centre.Select((value, i) => i == variable ? value + by : value)]);
            double[] slopes = [.. Shifted(Step).Zip(Shifted(-Step), (a, b) => (a - b) / (2 * Step))];
            Kit.Near(slopes, [.. map.Jacobian().Chunk(Everything.Size).Select(row => row[variable])], 1e-6);
            Kit.Near(slopes, [.. filter.Covariance.ToArray().Chunk(Everything.Size).Select(row => row[variable] / Prior[0])], 1e-6);
        }
    }

    private static double[] Plain(double[] state)
    {
        double[] next = new double[state.Length];
        new Everything().Next(state, next);
        return next;
    }
}
