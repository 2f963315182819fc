namespace Filters;

[FilterModel(States = 2, Order = 2)]
public partial class Fading
{
    [Dynamics]
    private static void Motion(double seconds, double[] x, double[] rate) => rate[0] = -x[0] * seconds;
}

[FilterModel(States = 1, Order = 2)]
public sealed partial record Stepping(double Gain)
{
    public Stepping() : this(3) { }

    [Dynamics(Discrete = true)]
    internal double Next(ReadOnlySpan<double> x, double dt, double t) => x[0] * Gain + 10 * dt + 100 * t;
}
