namespace DaruffGen;

/// <summary>The settings of a <see cref="BatchFit"/>.</summary>
public sealed record FitOptions
{
    /// <summary>The most steps to try. Each follows the whole arc once. With 0 the result describes the guess.</summary>
    public int MaxIterations { get; init => field = Require.InRange(value, 0, int.MaxValue, nameof(MaxIterations)); } = 200;

    /// <summary>The fit has converged when the next undamped step is shorter than this, in σ of the estimate.</summary>
    public double Tolerance { get; init => field = Require.Positive(value, nameof(Tolerance)); } = 1e-4;

    /// <summary>The longest RK4 step of the dynamics; null for adaptive steps.</summary>
    public double? PropagationStep
    {
        get;
        init => field = value is { } step ? Require.Positive(step, nameof(PropagationStep)) : null;
    }

    /// <summary>Is given the number of steps tried and the best χ², at the guess and after each step. It may throw to cancel.</summary>
    public Action<int, double>? Progress { get; init; }

    internal static FitOptions Default { get; } = new();
}
