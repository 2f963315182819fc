using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

public partial class SmoothFeatureTests
{
    // The area of each bump of unit width.
    private static readonly double[] Areas =
        [Math.Sqrt(Math.PI), 2, 4, Math.PI / 4 / Math.Sin(Math.PI / 8), 1, 2 * Math.PI, 3 * Math.PI / 8];

    public static TheoryData<int, double> Bumps
    {
        get
        {
            TheoryData<int, double> data = [];
            for (int form = 0; form < Areas.Length; form++)
            {
                data.Add(form, 0.3);
                data.Add(form, 1e-4);
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(Bumps))]
    public void ABumpIsFoundHoweverNarrowItIs(int form, double width)
    {
        foreach (string kind in new[] { "ekf", "da", "ode" })
        {
            IFilter filter = Kit.Make(kind, new Bump { Form = form, Width = width }, [0, 0], [0.01, 0, 0, 1e-4], new() { Particles = 16 });
            filter.Predict(100);

            // The tails of the arc tangents reach past both ends.
            double tails = form == 5 ? 2 * width * ((1 / 79.0) + (1 / 21.0)) : 0;
            Assert.Equal(Areas[form] - tails, filter.Mean[1], 1e-4);
        }
    }

    // The potential 100·exp(−u²) is twice the kinetic energy, so the body bounces back.
    [Theory]
    [InlineData("ekf", 2)]
    [InlineData("da", 2)]
    [InlineData("ode", 2)]
    [InlineData("ekf", 0.01)]
    [InlineData("da", 0.01)]
    public void ABodyBouncesOffAHill(string kind, double width)
    {
        IFilter filter = Kit.Make(kind, new Hill { Width = width }, [0, 10], Covariance.FromSigmas(0.1, 0.01), new() { Particles = 64 });
        filter.Predict(10);
        Assert.Equal(-10, filter.Mean[1], 1e-4);
        Assert.Equal(0.01, filter.Sigma(1), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void TheErrorShrinksWithTheSpread(string kind)
    {
        IFilter noisy = Kit.Make(kind, new Decay { Density = 2e-6 }, [0], [1e12]), silent = Kit.Make(kind, new Decay(), [5], [1e12]);
        noisy.Predict(60);
        silent.Predict(40);
        Assert.Equal(1e-3, noisy.Sigma(0), 1e-6);
        Assert.Equal(1, silent.Sigma(0) / (1e6 * Math.Exp(-40)), 1e-3);
    }

    [Theory]
    [InlineData("ekf")]
    [InlineData("da")]
    [InlineData("ode")]
    public void ATightToleranceIsHonoured(string kind)
    {
        IFilter filter = Kit.Make(kind, new Wheel(), [1, 0], [1e-6, 0, 0, 1e-6], new() { Tolerance = 1e-10, Particles = 16 });
        filter.Predict(100);
        Kit.Near([Math.Cos(100), -Math.Sin(100)], filter.Mean, 2e-13);
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Bump
    {
        public int Form { get; init; }

        public double Width { get; init; }

        [Dynamics]
        private void Pass(ReadOnlySpan<double> x, Span<double> rate)
        {
            double u = (x[0] - 79) / Width;
            double height = Form switch
            {
                0 => Math.Exp(-u * u),
                1 => 1 - Math.Pow(Math.Tanh(u), 2),
                2 => Math.Tanh(u + 1) - Math.Tanh(u - 1),
                3 => 1 / (1 + Math.Pow(u, 8)),
                4 => 0.5 * (DaMath.Erf(u + 0.5) - DaMath.Erf(u - 0.5)),
                5 => Math.Atan(u + 1) - Math.Atan(u - 1),
                _ => Math.Pow(1 + (u * u), -3),
            };
            rate[0] = 1;
            rate[1] = height / Width;
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Hill
    {
        public double Width { get; init; }

        [Dynamics]
        private void Coast(ReadOnlySpan<double> x, Span<double> rate)
        {
            double u = (x[0] - 79) / Width;
            (rate[0], rate[1]) = (x[1], 200 / Width * u * Math.Exp(-u * u));
        }
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Decay
    {
        public double Density { get; init; }

        [Dynamics]
        private static double Fade(ReadOnlySpan<double> x) => -x[0];

        [ProcessNoise]
        private void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = Density;
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Wheel
    {
        [Dynamics]
        private static void Turn(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], -x[0]);
    }
}
