using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A measurement method of one model instance with its noise, or a likelihood method. Make one with the model's generated <c>NameSensor</c>
/// method. Two instances of a model with different parameters give two sensors that the same filter can use.
/// </summary>
public sealed class Sensor
{
    private readonly double[] noise;

    // The sensor that holds the settings: this one, or the one that its family shares.
    private readonly Sensor settings;
    private double? degreesOfFreedom;
    private double? gate;

    internal Sensor(ModelDescription model, Equations equations, ReadOnlySpan<double> noise)
    {
        (Model, Function) = (model, SensorFunction.Of(equations));
        settings = this;
        this.noise = new double[Size * Size];
        SetNoise(noise);
    }

    internal Sensor(ModelDescription model, LogDensity density)
    {
        (Model, Function) = (model, SensorFunction.Of(density));
        settings = this;
        noise = [];
    }

    internal Sensor(Sensor shared, ReadOnlySpan<double> arguments)
    {
        (Model, Function) = (shared.Model, shared.Function);
        settings = shared.settings;
        noise = shared.noise;
        Arguments = [.. arguments];
    }

    /// <summary>The name of the method.</summary>
    public string Name => Function.Name;

    /// <summary>The number of components of a measurement.</summary>
    public int Size => Function.Size;

    /// <summary>The covariance R of the measurement noise, row after row; the scale matrix of Student's t; empty for a likelihood.</summary>
    public ReadOnlySpan<double> Noise => noise;

    /// <summary>
    /// Makes the noise Student's t, with <see cref="Noise"/> as its scale matrix; null for Gaussian noise. Its heavy tails
    /// allow for outliers. It needs a particle filter with its correction on.
    /// </summary>
    public double? DegreesOfFreedom
    {
        get => settings.degreesOfFreedom;
        set
        {
            RequireNoiseFor(value, nameof(DegreesOfFreedom));
            settings.degreesOfFreedom = value is { } degrees ? Require.Positive(degrees, nameof(DegreesOfFreedom)) : null;
        }
    }

    /// <summary>
    /// The largest normalised innovation squared that a filter accepts, or null to accept all. Take it from the chi-square
    /// distribution with <see cref="Size"/> degrees of freedom.
    /// </summary>
    public double? Gate
    {
        get => settings.gate;
        set
        {
            RequireNoiseFor(value, nameof(Gate));
            settings.gate = value is null or > 0
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Gate), value, "The gate must be positive or null.");
        }
    }

    internal ModelDescription Model { get; }

    internal SensorFunction Function { get; }

    /// <summary>What its <see cref="SensorFamily"/> gave it, as a reading's uniforms hold that.</summary>
    internal double[] Arguments { get; init; } = [];

    /// <summary>Whether its family gives it other arguments once it <see cref="WasRead"/>.</summary>
    internal bool IsPassing { get; init; }

    internal bool WasRead { get; set; }

    /// <summary>This sensor, or a copy if its arguments may change.</summary>
    internal Sensor Lasting() => IsPassing ? new Sensor(this, Arguments) : this;

    /// <summary>Replaces <see cref="Noise"/>.</summary>
    /// <exception cref="ArgumentException">It is not a symmetric positive definite matrix of the right size.</exception>
    public void SetNoise(ReadOnlySpan<double> noise)
    {
        RequireNoise(nameof(Noise));
        if (NoiseFault(noise) is { } fault)
        {
            throw new ArgumentException($"The noise covariance R of sensor '{Name}' {fault}.", nameof(noise));
        }

        noise.CopyTo(this.noise);
    }

    /// <summary>Throws unless this sensor belongs to the model and the measurement fits it.</summary>
    internal static void RequireMeasurement(ModelDescription model, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        ArgumentNullException.ThrowIfNull(sensor);
        if (sensor.Model.Name != model.Name)
        {
            throw new ArgumentException($"Sensor '{sensor.Name}' belongs to model '{sensor.Model.Name}', not to '{model.Name}'.", nameof(sensor));
        }

        if (measurement.Length != sensor.Size)
        {
            throw new ArgumentException($"The measurement has {measurement.Length} values, but sensor '{sensor.Name}' has {sensor.Size}.", nameof(measurement));
        }

        if (measurement.IndexOfAny(double.PositiveInfinity, double.NegativeInfinity) is >= 0 and int bad)
        {
            throw new ArgumentException($"Component {bad} of the measurement of sensor '{sensor.Name}' is infinite. Use NaN for a missing one.", nameof(measurement));
        }
    }

    /// <summary>Refuses a sensor whose noise is not Gaussian, on behalf of something that cannot serve it.</summary>
    internal static void RequireGaussian(Sensor sensor, string server)
    {
        string? kind = sensor.Function.IsLikelihood ? "is a [Likelihood]" : sensor.DegreesOfFreedom is null ? null : "has Student's t noise";
        if (kind is not null)
        {
            throw new ArgumentException(
                $"Sensor '{sensor.Name}' {kind}, and {server} serves only Gaussian noise. Use a particle filter with Correction.Automatic.", nameof(sensor));
        }
    }

    private string? NoiseFault(ReadOnlySpan<double> matrix)
    {
        if (matrix.Length != noise.Length)
        {
            return $"has {matrix.Length} values, but must be a {Size} × {Size} matrix of {Size * Size}";
        }

        using var whitener = new Scratch(noise.Length);
        return Matrices.CovarianceFault(matrix, Size, "positive definite")
            ?? (Matrices.Whiten(matrix, Size, whitener.Span) ? null : "is not positive definite: some combination of the components would have no noise");
    }

    private void RequireNoiseFor(double? value, string setting)
    {
        if (value is not null)
        {
            RequireNoise(setting);
        }
    }

    private void RequireNoise(string setting)
    {
        if (Function.IsLikelihood)
        {
            throw new InvalidOperationException($"Sensor '{Name}' is a [Likelihood], whose method says all about its noise, so it has no {setting}.");
        }
    }
}
