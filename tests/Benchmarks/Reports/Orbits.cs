using System.Diagnostics;

namespace DaruffGen.Benchmarks;

/// <summary>The time and the error of adaptive integration on one thread, against classical Runge-Kutta in very short steps.</summary>
internal static class Orbits
{
    private const int States = 6, Particles = 1024;
    private const double Spread = 2e-4;

    private static readonly FilterOptions Reference = new() { PropagationStep = OblateEarth.End / 200_000 };

    public static void Print()
    {
        Console.WriteLine("| job | tolerance | error | ms |\n| --- | --- | --- | --- |");
        PrintJob($"{Particles} orbits", Ensemble, degrees: new int[Particles], [1e-5, 1e-6]);
        for (int order = 1; order <= 4; order++)
        {
            var monomials = new Monomials(States, order);
            double[] tolerances = order switch
            {
                1 => [1e-8, 1e-9],
                2 => [2e-8, 1e-8],
                _ => [5e-8, 3e-8],
            };
            PrintJob($"map of order {order}", options => Map(monomials, options), monomials.Degree, tolerances);
        }
    }

    /// <param name="degrees">For each run of six results, its degree in the deviations.</param>
    private static void PrintJob(string name, Func<FilterOptions, (double[] Values, double Ms)> job, int[] degrees, double[] tolerances)
    {
        double[] exact = job(Reference).Values;
        foreach (double tolerance in tolerances)
        {
            var options = new FilterOptions { Tolerance = tolerance };
            double least = double.PositiveInfinity;
            Timing.Repeat(seconds: 2, () => least = Math.Min(least, job(options).Ms));
            Console.WriteLine($"| {name} | {tolerance:0e0} | {Error(exact, job(options).Values, degrees):0.0e0} | {least:G3} |");
        }
    }

    // The largest difference of a coefficient, over the largest coefficient of its degree.
    private static double Error(double[] exact, double[] values, int[] degrees) => Enumerable.Range(0, exact.Length)
        .GroupBy(i => degrees[i / States])
        .Max(degree => degree.Max(i => Math.Abs(values[i] - exact[i])) / degree.Max(i => Math.Abs(exact[i])));

    private static (double[], double) Ensemble(FilterOptions options)
    {
        double[] start = OblateEarth.Start;
        double Scattered(int i) => start[i % States] + (Spread * Math.Sin(1 + (0.7 * i * i)));
        double[] particles = [.. Enumerable.Range(0, States * Particles).Select(Scattered)];
        double[] covariance = Covariance.FromSigmas([.. start.Select(_ => 0.7 * Spread)]);
        FilterOptions alone = options with { Particles = Particles, Threads = 1 };
        var filter = new OdeFlowFilter(OblateEarth.OfOrder(1), start, covariance, alone, particles);

        long started = Stopwatch.GetTimestamp();
        filter.Predict(OblateEarth.End);
        double ms = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        filter.CopyParticlesTo(particles);
        return (particles, ms);
    }

    private static (double[], double) Map(Monomials monomials, FilterOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        TaylorMap map = FilterMaps.Transition(OblateEarth.OfOrder(monomials.Order), OblateEarth.Start, 0, OblateEarth.End, options);
        double ms = Stopwatch.GetElapsedTime(started).TotalMilliseconds;

        int[] Exponents(int monomial) => [.. monomials.Exponents(monomial).ToArray().Select(exponent => (int)exponent)];
        return ([.. Enumerable.Range(0, States * monomials.Length).Select(i => map.Coefficient(i % States, Exponents(i / States)))], ms);
    }
}
