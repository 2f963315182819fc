namespace DaruffGen.Benchmarks;

/// <summary>Ten revolutions of a low orbit with J2, in Earth radii and with GM = 1.</summary>
internal static partial class OblateEarth
{
    private const double Oblateness = 1.5 * 1.08263e-3;

    public static double[] Start => [1.089, 0, 0, 0, 0.5982, 0.7547];

    public static double End => 20 * Math.PI * Math.Pow(1.1, 1.5);

    /// <summary>The model whose products are generated for an order.</summary>
    public static IFilterModel OfOrder(int order) => order switch
    {
        1 => new First(),
        2 => new Second(),
        3 => new Third(),
        _ => new Fourth(),
    };

    private static void Gravity(ReadOnlySpan<double> x, Span<double> rate)
    {
        double squared = (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]), inverse = 1 / squared;
        double central = inverse / Math.Sqrt(squared), oblate = Oblateness * central * inverse;
        double inPlane = (oblate * ((5 * (x[2] * x[2]) * inverse) - 1)) - central;
        x[3..].CopyTo(rate);
        rate[3] = x[0] * inPlane;
        rate[4] = x[1] * inPlane;
        rate[5] = x[2] * (inPlane - (2 * oblate));
    }

    [FilterModel(States = 6, Order = 1)]
    internal sealed partial class First
    {
        [Dynamics]
        private static void Motion(ReadOnlySpan<double> x, Span<double> rate) => Gravity(x, rate);
    }

    [FilterModel(States = 6, Order = 2)]
    internal sealed partial class Second
    {
        [Dynamics]
        private static void Motion(ReadOnlySpan<double> x, Span<double> rate) => Gravity(x, rate);
    }

    [FilterModel(States = 6, Order = 3)]
    internal sealed partial class Third
    {
        [Dynamics]
        private static void Motion(ReadOnlySpan<double> x, Span<double> rate) => Gravity(x, rate);
    }

    [FilterModel(States = 6, Order = 4)]
    internal sealed partial class Fourth
    {
        [Dynamics]
        private static void Motion(ReadOnlySpan<double> x, Span<double> rate) => Gravity(x, rate);
    }
}
