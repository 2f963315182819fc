using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A measurement method of one model instance, with its noise. Make one with the model's generated <c>NameSensor</c>
/// method. Two instances of a model with different parameters give two sensors that the same filter can use.
/// </summary>
public sealed class Sensor
{
    private readonly double[] noise;

    internal Sensor(ModelDescription model, Equations equations, ReadOnlySpan<double> noise)
    {
        (Model, Equations) = (model, equations);
        this.noise = new double[Size * Size];
        SetNoise(noise);
    }

    /// <summary>The name of the measurement method.</summary>
    public string Name => Equations.Name;

    /// <summary>The number of components of a measurement.</summary>
    public int Size => Equations.Outputs;

    /// <summary>The covariance R of the measurement noise, row after row.</summary>
    public ReadOnlySpan<double> Noise => noise;

    /// <summary>
    /// The largest normalised innovation squared that a filter accepts, or null to accept all. Take it from the chi-square
    /// distribution with <see cref="Size"/> degrees of freedom.
    /// </summary>
    public double? Gate
    {
        get;
        set => field = value is null or > 0 ? value : throw new ArgumentOutOfRangeException(nameof(Gate), value, "The gate must be positive or null.");
    }

    internal ModelDescription Model { get; }

    internal Equations Equations { get; }

    /// <summary>Replaces <see cref="Noise"/>.</summary>
    /// <exception cref="ArgumentException">It is not a symmetric positive definite matrix of the right size.</exception>
    public void SetNoise(ReadOnlySpan<double> noise)
    {
        using var whitener = new Scratch(this.noise.Length);
        string? fault = noise.Length != this.noise.Length ? $"has {noise.Length} values, but must be a {Size} × {Size} matrix of {Size * Size}"
            : Matrices.CovarianceFault(noise, Size)?.Replace("semi-", "", StringComparison.Ordinal)
            ?? (Matrices.Whiten(noise, Size, whitener.Span) ? null : "is not positive definite: some combination of the components would have no noise");
        if (fault is not null)
        {
            throw new ArgumentException($"The noise covariance R of sensor '{Name}' {fault}.", nameof(noise));
        }

        noise.CopyTo(this.noise);
    }
}
