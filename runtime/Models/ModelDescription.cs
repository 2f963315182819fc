using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>What the filters need of one instance of a model.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModelDescription
{
    private Equations? dynamics;
    private Action<double, double, ReadOnlySpan<double>, Span<double>>? noise;

    /// <summary>The full name of the class, which identifies it in saved filters.</summary>
    public required string Name { get; init; }

    /// <summary>The length of the state.</summary>
    public required int States { get; init; }

    /// <summary>The order of the generated polynomials.</summary>
    public required int Order { get; init; }

    /// <summary>The states that are angles.</summary>
    public int[] Angles { get; init; } = [];

    /// <summary>The first states of the unit quaternions.</summary>
    public int[] Quaternions { get; init; } = [];

    /// <summary>Null if the state does not move.</summary>
    public Equations? Dynamics { get => dynamics; init => dynamics = value; }

    /// <summary>Whether the dynamics give the next state rather than a rate.</summary>
    public bool Discrete { get; init; }

    /// <summary>Writes the process noise, given the time, the step and the state.</summary>
    public Action<double, double, ReadOnlySpan<double>, Span<double>>? ProcessNoise { get => noise; init => noise = value; }

    /// <summary>Whether <see cref="ProcessNoise"/> uses the time.</summary>
    public bool NoiseDependsOnTime { get; init; }

    /// <summary>Whether <see cref="ProcessNoise"/> may use the state.</summary>
    public bool NoiseDependsOnState { get; init; } = true;

    /// <summary>Lists the <see cref="MeasurementAttribute"/> methods, so that a saved filter can name them.</summary>
    public Func<Equations[]>? Measurements { get; init; }

    /// <summary>Lists the <see cref="LikelihoodAttribute"/> methods.</summary>
    public Func<LogDensity[]>? Likelihoods { get; init; }

    /// <summary>Lists the <see cref="EventAttribute"/> methods.</summary>
    public Func<ModelEvent[]>? Events { get; init; }

    /// <summary>The dynamics with the time as an input, which the maps of events need. Null unless unrolled dynamics read the time.</summary>
    public Func<TimedFunction>? TimedDynamics { get; init; }

    /// <summary>A hash of the generated kernels, or zero.</summary>
    public ulong Fingerprint { get; init; }

    internal bool IsFlat => Angles.Length + Quaternions.Length == 0;

    /// <summary>The same model, with other dynamics and process noise.</summary>
    internal ModelDescription With(Equations? motion, Action<double, double, ReadOnlySpan<double>, Span<double>>? density)
    {
        var copy = (ModelDescription)MemberwiseClone();
        copy.dynamics = motion;
        copy.noise = density;
        return copy;
    }

    internal bool IsOnManifold(int state) => Angles.AsSpan().Contains(state) || Quaternions.AsSpan().ContainsAnyInRange(state - 3, state);

    /// <summary>Makes the handle of an event.</summary>
    public static ModelEvent CreateEvent(TimedFunction function, EventDirection direction, bool terminal) => new(function, direction, terminal);

    /// <summary>Makes a sensor of this model.</summary>
    public Sensor CreateSensor(Equations equations, ReadOnlySpan<double> noise) => new(this, equations, noise);

    /// <summary>Makes a sensor of this model.</summary>
    public Sensor CreateSensor(LogDensity density) => new(this, density);
}
