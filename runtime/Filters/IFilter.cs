using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Estimates the state of a model from measurements. A call that throws leaves the filter as it was: bad input gives an
/// <see cref="ArgumentException"/>, and a model or flow that diverges an <see cref="ArithmeticException"/>.
/// One filter serves one thread at a time.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1716", Justification = "Step is a keyword only in Visual Basic, which has no spans.")]
public interface IFilter
{
    /// <summary>The length of the state.</summary>
    int States { get; }

    /// <summary>The time of the estimate.</summary>
    double Time { get; }

    /// <summary>The estimate. The span is valid until the filter next changes.</summary>
    ReadOnlySpan<double> Mean { get; }

    /// <summary>Its covariance, row after row. The span is valid until the filter next changes.</summary>
    ReadOnlySpan<double> Covariance { get; }

    /// <summary>The standard deviation of one state.</summary>
    double Sigma(int state);

    /// <summary>Moves the estimate to a time that is not earlier than <see cref="Time"/>.</summary>
    void Predict(double time);

    /// <summary>Takes in a measurement made at <see cref="Time"/>. A NaN marks a missing component.</summary>
    UpdateResult Update(Sensor sensor, ReadOnlySpan<double> measurement);

    /// <summary>
    /// Predicts and updates as one call. A time before <see cref="Time"/>, within <see cref="FilterOptions.History"/>, gives what the same
    /// measurements in order would, and the filter stays at its time.
    /// </summary>
    UpdateResult Step(double time, Sensor sensor, ReadOnlySpan<double> measurement);

    /// <summary>The state at any time of the <see cref="FilterOptions.History"/>, given all measurements so far. The filter is not changed.</summary>
    /// <exception cref="InvalidOperationException">There is no history, or it cannot repeat a prediction.</exception>
    SmoothedTrajectory Smooth() => throw Unsupported();

    /// <summary>A filter that would go on exactly as this one, with its history. Both read the same instance of the model.</summary>
    IFilter Copy() => throw Unsupported();

    /// <summary>Starts again from a Gaussian, at any time or else at <see cref="Time"/>, and forgets the history.</summary>
    void Reset(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, double? time = null) => throw Unsupported();

    /// <summary>Gives some states a Gaussian that is independent of the others.</summary>
    void ResetStates(ReadOnlySpan<int> states, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance) => throw Unsupported();

    /// <summary>Makes some states a function of the whole state and of noise, so that they are correlated with what they come from.</summary>
    /// <param name="states">The states to replace.</param>
    /// <param name="rule">Plain C#, called for each particle or sigma point before this returns.</param>
    /// <param name="noise">The covariance of the Gaussian noise that the rule is given, of any size. It may be empty.</param>
    void ResetStates(ReadOnlySpan<int> states, StateRule rule, ReadOnlySpan<double> noise) => throw Unsupported();

    /// <summary>Writes the filter's state to a file, which is replaced whole or not at all.</summary>
    void Save(string path);

    /// <summary>
    /// Takes the state from a saved filter of the same model and particle count. With the same options and parameters it
    /// then continues bit for bit.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is damaged, or is of another model or particle count.</exception>
    void Restore(string path);

    /// <summary>Writes the same bytes as to a file, and leaves the stream open.</summary>
    [OverloadResolutionPriority(-1)]
    void Save(Stream stream) => throw Unsupported();

    /// <summary>Reads one saved filter from where a stream stands, and leaves it just after that.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or is of another model or particle count.</exception>
    [OverloadResolutionPriority(-1)]
    void Restore(Stream stream) => throw Unsupported();

    private NotSupportedException Unsupported([CallerMemberName] string member = "") => new($"{GetType().Name} does not implement {member}.");
}
