namespace DaruffGen;

/// <summary>One part of a particle filter's estimate that a valley of low density sets apart from the others.</summary>
public sealed class Mode
{
    internal Mode(double weight, double[] mean, double[] covariance) => (Weight, Mean, Covariance) = (weight, mean, covariance);

    /// <summary>Its probability. Those of all modes add up to one.</summary>
    public double Weight { get; }

    /// <summary>The mean of its particles. The array is the caller's own.</summary>
    public double[] Mean { get; }

    /// <summary>Their covariance, row after row. The array is the caller's own.</summary>
    public double[] Covariance { get; }
}
