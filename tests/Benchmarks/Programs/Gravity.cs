// A program of its own, which the report "models" builds with the degree as a setting, and with it fixed so that it unrolls.
using System.Diagnostics;
using System.Globalization;
using DaruffGen;

const double Period = 5800, Step = 20;
double[] start = [6.9e6, 1e5, 2e5, 100, 4700, 5950];
var options = new FilterOptions { PropagationStep = Step };
var field = new Gravity(int.Parse(args[0], CultureInfo.InvariantCulture));
double[] end = [];

double plain = LeastMs(() => RungeKutta4.Integrate(field.Motion, end = [.. start], 0, Period, Step));
TaylorMap map = null;
double mapped = LeastMs(() => map = FilterMaps.Transition(field, start, 0, Period, options));
var particles = new OdeFlowFilter(field, start, Covariance.FromSigmas(1, 1, 1, 1e-3, 1e-3, 1e-3), options with { Particles = 64, Threads = 1 });
double each = LeastMs(() => particles.Predict(particles.Time + (5 * Step))) / 64 * Period / (5 * Step);
Console.WriteLine(FormattableString.Invariant($"{plain} {mapped} {each}"));

// The two sides must have done the same work.
return Math.Abs(map.ConstantPart()[0] - end[0]) < 1e-6 ? 0 : 1;

static double LeastMs(Action work)
{
    double least = double.PositiveInfinity;
    for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 3;)
    {
        var one = Stopwatch.StartNew();
        work();
        least = Math.Min(least, one.Elapsed.TotalMilliseconds);
    }

    return least;
}

/// <summary>Spherical harmonics by Cunningham's recursion, in a frame that turns with the Earth.</summary>
[FilterModel(States = 6, Order = 2)]
internal sealed partial class Gravity
{
    private const double Mu = 3.986004415e14, Radius = 6378136.46, Spin = 7.292115e-5;

#if FIXED
    private const int Degree = 20;
#else
    private int Degree { get; }
#endif

    public Gravity(int degree)
    {
#if !FIXED
        Degree = degree;
#endif
        var random = new Random(1);
        C = new double[degree + 1, degree + 1];
        S = new double[degree + 1, degree + 1];
        C[0, 0] = 1;
        for (int n = 2; n <= degree; n++)
        {
            // Kaula's rule, with the normalisation taken out.
            double size = 1e-5 / (n * n) * Math.Sqrt(2 * (2 * n + 1));
            for (int m = 0; m <= n; size /= Math.Sqrt((n - m) * (n + m + 1.0)), m++)
            {
                C[n, m] = size * (random.NextDouble() - 0.5);
                S[n, m] = m == 0 ? 0 : size * (random.NextDouble() - 0.5);
            }
        }
    }

    public double[,] C { get; set; }

    public double[,] S { get; set; }

    [Dynamics]
    public void Motion(double t, ReadOnlySpan<double> x, Span<double> rate)
    {
        (double sin, double cos) = Math.SinCos(Spin * t);
        double px = cos * x[0] + sin * x[1], py = cos * x[1] - sin * x[0], r2 = px * px + py * py + x[2] * x[2];
        double rho = Radius * Radius / r2, x0 = Radius * px / r2, y0 = Radius * py / r2, z0 = Radius * x[2] / r2;
        double[,] v = new double[Degree + 2, Degree + 2], w = new double[Degree + 2, Degree + 2];
        v[0, 0] = Radius / Math.Sqrt(r2);
        for (int m = 0; m <= Degree + 1; m++)
        {
            if (m > 0)
            {
                v[m, m] = (2 * m - 1) * (x0 * v[m - 1, m - 1] - y0 * w[m - 1, m - 1]);
                w[m, m] = (2 * m - 1) * (x0 * w[m - 1, m - 1] + y0 * v[m - 1, m - 1]);
            }

            if (m <= Degree)
            {
                v[m + 1, m] = (2 * m + 1) * z0 * v[m, m];
                w[m + 1, m] = (2 * m + 1) * z0 * w[m, m];
            }

            for (int n = m + 2; n <= Degree + 1; n++)
            {
                v[n, m] = ((2 * n - 1) * z0 * v[n - 1, m] - (n + m - 1) * rho * v[n - 2, m]) / (n - m);
                w[n, m] = ((2 * n - 1) * z0 * w[n - 1, m] - (n + m - 1) * rho * w[n - 2, m]) / (n - m);
            }
        }

        double ax = 0, ay = 0, az = 0;
        for (int m = 0; m <= Degree; m++)
        {
            for (int n = m; n <= Degree; n++)
            {
                double c = C[n, m], s = S[n, m];
                az += (n - m + 1) * (-c * v[n + 1, m] - s * w[n + 1, m]);
                if (m == 0)
                {
                    ax -= c * v[n + 1, 1];
                    ay -= c * w[n + 1, 1];
                    continue;
                }

                double f = 0.5 * (n - m + 1) * (n - m + 2);
                ax += 0.5 * (-c * v[n + 1, m + 1] - s * w[n + 1, m + 1]) + f * (c * v[n + 1, m - 1] + s * w[n + 1, m - 1]);
                ay += 0.5 * (-c * w[n + 1, m + 1] + s * v[n + 1, m + 1]) + f * (s * v[n + 1, m - 1] - c * w[n + 1, m - 1]);
            }
        }

        const double Scale = Mu / (Radius * Radius);
        (rate[0], rate[1], rate[2]) = (x[3], x[4], x[5]);
        (rate[3], rate[4], rate[5]) = (Scale * (cos * ax - sin * ay), Scale * (sin * ax + cos * ay), Scale * az);
    }
}
