using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen.Benchmarks;

/// <summary>The attitude filter's combined map on 2,500 particles, and the machine's peak to hold it against.</summary>
internal sealed class Evaluation
{
    private const int States = AttitudeCase.States, Particles = AttitudeCase.PaperParticles;
    private const int PeakRounds = 10_000, PeakChains = 12;

    private readonly TaylorMap map;
    private readonly StateMap stateMap;
    private readonly MapTransport transport = new(States, new Workers(1));
    private readonly Ensemble source = new(States, Particles), target = new(States, Particles);
    private readonly double[] deviations = new double[Particles * States], results = new double[Particles * States];

    public Evaluation()
    {
        var model = new AttitudeModel();
        double[] prior = Covariance.FromSigmas(AttitudeCase.PriorSigmas(1)), identity = new double[States * States];
        map = FilterMaps.Combined(model, AttitudeCase.SensorOf(model), AttitudeCase.Start, prior, AttitudeCase.Simulate(null).First().Measurement, 0, 2, FilterOptions.Paper);
        Matrices.Identity(identity, States);
        stateMap = new StateMap(map.Algebra, States, identity);
        stateMap.Set(new double[States], map.Coefficients);
        var noise = new Noise(1, 0);
        for (int p = 0; p < Particles; p++)
        {
            noise.Perturb(deviations.AsSpan(p * States, States), AttitudeCase.PriorSigmas(1));
            source.Set(p, deviations.AsSpan(p * States));
        }
    }

    /// <summary>One for each coefficient but the constants. Forming the monomials is not counted.</summary>
    public double MultiplyAdds => (double)Particles * States * (map.Algebra.Length - 1);

    /// <summary>Multiply-adds a nanosecond, in independent chains that never leave the registers.</summary>
    public static double Peak() =>
        PeakRounds * PeakChains * Simd.Width / Timing.LeastNs(() => _ = Vector512.IsHardwareAccelerated ? Chains<WideSimd>(0.5) : Chains<NativeSimd>(0.5));

    public void InTheFilter() => transport.Move(stateMap, source, target);

    public void ThroughEvaluateMany() => map.EvaluateMany(deviations, results);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double Chains<T>(double seed)
        where T : unmanaged, ISimd<T>
    {
        T x = T.Broadcast(seed), a = x + x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (int round = 0; round < PeakRounds; round++)
        {
            (a, b, c, d) = (T.Fma(x, x, a), T.Fma(x, x, b), T.Fma(x, x, c), T.Fma(x, x, d));
            (e, f, g, h) = (T.Fma(x, x, e), T.Fma(x, x, f), T.Fma(x, x, g), T.Fma(x, x, h));
            (i, j, k, l) = (T.Fma(x, x, i), T.Fma(x, x, j), T.Fma(x, x, k), T.Fma(x, x, l));
        }

        return (a + b + c + d + e + f + g + h + i + j + k + l).Sum();
    }
}
