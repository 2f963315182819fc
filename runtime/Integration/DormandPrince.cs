using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The Runge-Kutta pair RK8(7)13M of Prince and Dormand (1981). Unlike Fehlberg's pair of these orders, its error estimate
/// also sees a rate that depends on time alone.
/// </summary>
internal static class DormandPrince
{
    public const int Stages = 13;

    /// <summary>The stages between the first and this one only lead up to the others, and have no weight.</summary>
    public const int FirstAccurate = 5;

    /// <summary>The degree of the dense output.</summary>
    public const int DenseTerms = 6;

    // For each stage, the coefficients of θ to θ⁶ in its weight at a fraction θ of the step.
    private static readonly double[] DenseWeights = IntegrateBasis([0, 6, 5, 9, 10, 11]);

    public static ReadOnlySpan<double> Nodes =>
    [
        0, 1.0 / 18, 1.0 / 12, 1.0 / 8, 5.0 / 16, 3.0 / 8, 59.0 / 400, 93.0 / 200, 5490023248.0 / 9719169821, 13.0 / 20,
        1201146811.0 / 1299019798, 1, 1,
    ];

    public static ReadOnlySpan<double> Eighth =>
    [
        14005451.0 / 335480064, 0, 0, 0, 0, -59238493.0 / 1068277825, 181606767.0 / 758867731, 561292985.0 / 797845732,
        -1041891430.0 / 1371343529, 760417239.0 / 1151165299, 118820643.0 / 751138087, -528747749.0 / 2220607170, 1.0 / 4,
    ];

    /// <summary>The weights of order 8 less those of order 7.</summary>
    public static ReadOnlySpan<double> Difference =>
    [
        14005451.0 / 335480064 - 13451932.0 / 455176623, 0, 0, 0, 0,
        -59238493.0 / 1068277825 + 808719846.0 / 976000145,
        181606767.0 / 758867731 - 1757004468.0 / 5645159321,
        561292985.0 / 797845732 - 656045339.0 / 265891186,
        -1041891430.0 / 1371343529 + 3867574721.0 / 1518517206,
        760417239.0 / 1151165299 - 465885868.0 / 322736535,
        118820643.0 / 751138087 - 53011238.0 / 667516719,
        -528747749.0 / 2220607170 - 2.0 / 45,
        1.0 / 4,
    ];

    private static ReadOnlySpan<double> Triangle =>
    [
        1.0 / 18,
        1.0 / 48, 1.0 / 16,
        1.0 / 32, 0, 3.0 / 32,
        5.0 / 16, 0, -75.0 / 64, 75.0 / 64,
        3.0 / 80, 0, 0, 3.0 / 16, 3.0 / 20,
        29443841.0 / 614563906, 0, 0, 77736538.0 / 692538347, -28693883.0 / 1125000000, 23124283.0 / 1800000000,
        16016141.0 / 946692911, 0, 0, 61564180.0 / 158732637, 22789713.0 / 633445777, 545815736.0 / 2771057229, -180193667.0 / 1043307555,
        39632708.0 / 573591083, 0, 0, -433636366.0 / 683701615, -421739975.0 / 2616292301, 100302831.0 / 723423059,
            790204164.0 / 839813087, 800635310.0 / 3783071287,
        246121993.0 / 1340847787, 0, 0, -37695042795.0 / 15268766246, -309121744.0 / 1061227803, -12992083.0 / 490766935,
            6005943493.0 / 2108947869, 393006217.0 / 1396673457, 123872331.0 / 1001029789,
        -1028468189.0 / 846180014, 0, 0, 8478235783.0 / 508512852, 1311729495.0 / 1432422823, -10304129995.0 / 1701304382,
            -48777925059.0 / 3047939560, 15336726248.0 / 1032824649, -45442868181.0 / 3398467696, 3065993473.0 / 597172653,
        185892177.0 / 718116043, 0, 0, -3185094517.0 / 667107341, -477755414.0 / 1098053517, -703635378.0 / 230739211,
            5731566787.0 / 1027545527, 5232866602.0 / 850066563, -4093664535.0 / 808688257, 3962137247.0 / 1805957418, 65686358.0 / 487910083,
        403863854.0 / 491063109, 0, 0, -5068492393.0 / 434740067, -411421997.0 / 543043805, 652783627.0 / 914296604,
            11173962825.0 / 925320556, -13158990841.0 / 6184727034, 3936647629.0 / 1978049680, -160528059.0 / 685178525,
            248638103.0 / 1413531060, 0,
    ];

    /// <summary>The weights of the earlier stages in a stage.</summary>
    public static ReadOnlySpan<double> Row(int stage) => Triangle.Slice(stage * (stage - 1) / 2, stage);

    /// <summary>The weights of the stages at a fraction of the step. They are of order 5, and at 1 they are those of order 8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dense(double fraction, Span<double> weights)
    {
        ReadOnlySpan<double> all = DenseWeights;
        double square = fraction * fraction;
        weights.Clear();
        for (int stage = 0; stage < Stages; stage += stage == 0 ? FirstAccurate : 1)
        {
            ReadOnlySpan<double> c = all.Slice(stage * DenseTerms, DenseTerms);
            double upper = c[2] + (fraction * c[3]) + (square * (c[4] + (fraction * c[5])));
            weights[stage] = fraction * (c[0] + (fraction * c[1]) + (square * upper));
        }
    }

    /// <summary>The coefficients of θ to θ⁶ in the change of one value, for a step of length 1. A constant rate is exact.</summary>
    /// <param name="rates">Its rate at each stage.</param>
    /// <param name="stride">The distance between those.</param>
    /// <param name="curve">Receives the coefficients.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Curve(ReadOnlySpan<double> rates, int stride, Span<double> curve)
    {
        ReadOnlySpan<double> all = DenseWeights;
        curve.Clear();
        curve[0] = rates[0];
        for (int stage = FirstAccurate; stage < Stages; stage++)
        {
            double change = rates[stage * stride] - rates[0];
            ReadOnlySpan<double> own = all.Slice(stage * DenseTerms, DenseTerms);
            for (int power = 1; power < DenseTerms; power++)
            {
                curve[power] += change * own[power];
            }
        }
    }

    // Integrates the polynomial through the rates at some stages, and bends the result by 3θ² − 2θ³ to meet the end of the step.
    private static double[] IntegrateBasis(ReadOnlySpan<int> used)
    {
        double[] nodes = [.. used.ToArray().Select(stage => Nodes[stage])];
        double[] weights = new double[Stages * DenseTerms];
        for (int i = 0; i < used.Length; i++)
        {
            Collocation.IntegratedBasis(nodes, i).CopyTo(weights, used[i] * DenseTerms);
        }

        for (int stage = 0; stage < Stages; stage++)
        {
            double gap = Eighth[stage] - weights.Skip(stage * DenseTerms).Take(DenseTerms).Sum();
            weights[(stage * DenseTerms) + 1] += 3 * gap;
            weights[(stage * DenseTerms) + 2] -= 2 * gap;
        }

        return weights;
    }
}
