namespace DaruffGen;

/// <summary>The Runge-Kutta pair RK5(4)7M of Dormand and Prince (1980). Its last stage is taken at the result.</summary>
internal static class DormandPrince54
{
    public const int Stages = 7;

    public static ReadOnlySpan<double> Nodes => [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    /// <summary>The weights of order 5 less those of order 4.</summary>
    public static ReadOnlySpan<double> Difference => [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    private static ReadOnlySpan<double> Triangle =>
    [
        1.0 / 5,
        3.0 / 40, 9.0 / 40,
        44.0 / 45, -56.0 / 15, 32.0 / 9,
        19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729,
        9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656,
        35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84,
    ];

    /// <summary>The weights of the earlier stages in a stage.</summary>
    public static ReadOnlySpan<double> Row(int stage) => Triangle.Slice(stage * (stage - 1) / 2, stage);
}
