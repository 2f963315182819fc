namespace DaruffGen;

/// <summary>One observation set against the fitted trajectory.</summary>
public sealed class FitResidual
{
    private readonly double[] values;
    private readonly double[] state;

    internal FitResidual(Observation observation, double[] values, double[] state)
    {
        Time = observation.Time;
        Sensor = observation.Sensor;
        this.values = values;
        this.state = state;
    }

    /// <summary>When it was made.</summary>
    public double Time { get; }

    /// <summary>The sensor with which it was added.</summary>
    public Sensor Sensor { get; }

    /// <summary>y − h(x), with angles wrapped, and NaN where y is missing.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>The fitted state at <see cref="Time"/>.</summary>
    public ReadOnlySpan<double> State => state;

    /// <summary>The squared length of the residual in σ of the noise, which is what a gate tests.</summary>
    public double ChiSquare { get; internal init; }

    /// <summary>1 for Gaussian noise, less for an outlier of Student's t, and 0 if it is rejected.</summary>
    public double Weight { get; internal init; }

    /// <summary>Whether it lies beyond its sensor's gate, and so has no part in the fit.</summary>
    public bool Rejected { get; internal init; }
}
