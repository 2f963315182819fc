namespace DaruffGen;

/// <summary>What a <see cref="BatchFit"/> found. Check <see cref="Converged"/> before using it.</summary>
public sealed class FitResult
{
    private readonly double[] state;
    private readonly double[] covariance;

    internal FitResult(double[] state, double[] covariance)
    {
        this.state = state;
        this.covariance = covariance;
    }

    /// <summary>How the fit ended.</summary>
    public FitStatus Status { get; internal init; }

    /// <summary>Whether <see cref="Status"/> is <see cref="FitStatus.Converged"/>.</summary>
    public bool Converged => Status == FitStatus.Converged;

    /// <summary>The status in words, with the states that are not observable and anything else that calls for care.</summary>
    public string Report { get; internal set; } = "";

    /// <summary>The best state found, at the epoch.</summary>
    public ReadOnlySpan<double> State => state;

    /// <summary>
    /// Of <see cref="State"/>, row after row, from the stated noise and the prior. It is not scaled by the residuals. A state that is
    /// not observable has an infinite variance, and NaN in the rest of its row and column.
    /// </summary>
    public ReadOnlySpan<double> Covariance => covariance;

    /// <summary>Directions in which the state can move without changing the fit, to first order. The largest entry of each is 1.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Unobservable { get; internal init; } = [];

    /// <summary>One for each observation, in the order in which they were added.</summary>
    public IReadOnlyList<FitResidual> Residuals { get; internal init; } = [];

    /// <summary>The sum of the squared residuals in σ, each times its weight, with the prior's.</summary>
    public double ChiSquare { get; internal init; }

    /// <summary>What <see cref="ChiSquare"/> is expected to be: the values that were used, less the unknowns that they determine.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>The number of steps that were tried.</summary>
    public int Iterations { get; internal init; }

    /// <summary>Whether the model has process noise. A fit leaves it out, so its covariance may be too small.</summary>
    public bool IgnoresProcessNoise { get; internal init; }

    /// <summary>The standard deviation of one state; infinite if it is not observable.</summary>
    public double Sigma(int index) => Math.Sqrt(covariance[Require.InRange(index, 0, state.Length - 1) * (state.Length + 1)]);

    /// <summary>The <see cref="Report"/>.</summary>
    public override string ToString() => Report;
}
