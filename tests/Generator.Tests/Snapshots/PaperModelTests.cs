using System.Runtime.CompilerServices;

namespace DaruffGen.Generator.Tests;

/// <summary>The generated code of the paper's models, so that any change to it is seen and read.</summary>
public class PaperModelTests
{
    [Fact]
    public Task Kinematics() => Snapshot("""
        public static partial class Paper
        {
            [Taylor(Order = 2, Variables = 7, Outputs = 4)]
            public static void Kinematics(ReadOnlySpan<double> x, Span<double> rate)
            {
                (double i, double j, double k, double s, double p, double q, double r) = (x[0], x[1], x[2], x[3], x[4], x[5], x[6]);
                rate[0] = 0.5 * (s * p - q * k + r * j);
                rate[1] = 0.5 * (s * q - r * i + p * k);
                rate[2] = 0.5 * (s * r - p * j + q * i);
                rate[3] = -0.5 * (p * i + q * j + r * k);
            }
        }
        """);

    [Fact]
    public Task Euler() => Snapshot("""
        [FilterModel(States = 3, Order = 2)]
        public partial class Body
        {
            public double Jx = 100, Jy = 60, Jz = 50, Torque;

            [Dynamics]
            public void Euler(ReadOnlySpan<double> w, Span<double> rate)
            {
                rate[0] = (Jy - Jz) / Jx * w[1] * w[2];
                rate[1] = (Jz - Jx) / Jy * w[2] * w[0];
                rate[2] = (Jx - Jy) / Jz * w[0] * w[1] + Torque / Jz;
            }
        }
        """);

    [Fact]
    public Task StarTracker() => Snapshot("""
        public static partial class Paper
        {
            [Taylor(Order = 2, Variables = 4, Outputs = 3)]
            public static void Star(ReadOnlySpan<double> q, Span<double> y, [Constant] double a, [Constant] double b, [Constant] double c)
            {
                (double i, double j, double k, double s) = (q[0], q[1], q[2], q[3]);
                y[0] = (s * s + i * i - j * j - k * k) * a + 2 * (i * j + s * k) * b + 2 * (i * k - s * j) * c;
                y[1] = 2 * (i * j - s * k) * a + (s * s - i * i + j * j - k * k) * b + 2 * (j * k + s * i) * c;
                y[2] = 2 * (i * k + s * j) * a + 2 * (j * k - s * i) * b + (s * s - i * i - j * j + k * k) * c;
            }
        }
        """);

    [Fact]
    public Task Range() => Snapshot("""
        [FilterModel(States = 2, Order = 8)]
        public partial class Point
        {
            [Measurement]
            public static double Range(ReadOnlySpan<double> x) => Math.Sqrt(x[0] * x[0] + x[1] * x[1]);
        }
        """);

    [Fact]
    public Task Routine() => Snapshot("""
        [FilterModel(States = 2, Order = 1)]
        public partial class Orbit
        {
            public double[] Zonals { get; set; } = [];

            [Measurement]
            public double Height(double t, ReadOnlySpan<double> x)
            {
                double anomaly = t, height = 0;
                while (Math.Abs(anomaly - x[1] * Math.Sin(anomaly) - t) > 1e-12)
                {
                    anomaly = t + x[1] * Math.Sin(anomaly);
                }

                foreach (double zonal in Zonals)
                {
                    height = height * anomaly + zonal * x[0];
                }

                return height;
            }
        }
        """);

    [ModuleInitializer]
    internal static void UseVerify() => VerifySourceGenerators.Initialize();

    private static SettingsTask Snapshot(string source)
    {
        Generated generated = Harness.Generate(source);
        generated.Load();
        return Verify(generated.Driver).DisableDiff();
    }
}
