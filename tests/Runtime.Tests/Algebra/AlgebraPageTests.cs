using System.Globalization;
using System.Numerics;
using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

/// <summary>The samples of docs/algebra.md.</summary>
public partial class AlgebraPageTests
{
    [Fact]
    public void TheSamplesDoWhatTheirCommentsSay()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Da x = Da.Variable(0, 3.0), y = Da.Variable(1, 4.0);
        Da range = Da.Sqrt(x * x + y * y);
        double cross = range.Coefficient(1, 1);             // -0.096: one exponent per variable
        double nearby = range.Evaluate(0.1, -0.2);          // the range of (3.1, 3.8)
        string text = $"{range.Truncated(1):F1}";           // 5.0 + 0.6 dx0 + 0.8 dx1

        TaylorMap polar = TaylorMap.From(Da.Hypot(x, y), Da.Atan2(y, x));
        (double[] mean, double[] covariance) = polar.GaussianMoments([0.01, 0, 0, 0.04]);
        TaylorMap back = polar.Invert();                    // from (Δr, Δθ) to (Δx, Δy)
        TaylorMap identity = back.Compose(polar.WithoutConstantPart());

        Relative([-0.096, double.Hypot(3.1, 3.8)], [cross, nearby]);
        Assert.Equal("5.0 + 0.6 dx0 + 0.8 dx1", text);
        Relative(25.05, mean[0] * mean[0] + covariance[0], 1e-12);
        Close(y - 4, identity.ToArray<Da>()[1]);
    }

    [Fact]
    public void GenericCodeRunsOnPolynomials()
    {
        static T Kepler<T>(T mean, T eccentricity)
            where T : IFloatingPointIeee754<T>
        {
            T anomaly = mean;
            for (int i = 0; i < 10; i++)
            {
                anomaly -= (anomaly - eccentricity * T.Sin(anomaly) - mean) / (T.One - eccentricity * T.Cos(anomaly));
            }

            return anomaly;
        }

        Da mean = Da.Variable(0, 1.1), eccentricity = Da.Variable(1, 0.3), anomaly = Kepler(mean, eccentricity);
        Assert.Equal(Kepler(1.1, 0.3), anomaly.ConstantPart);
        Close(mean, anomaly - eccentricity * Da.Sin(anomaly));
    }

    [DifferentialAlgebra(Variables = 2, Order = 8)]
    public partial struct Da;
}
