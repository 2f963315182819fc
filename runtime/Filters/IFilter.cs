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

    /// <summary>Predicts and updates as one call.</summary>
    UpdateResult Step(double time, Sensor sensor, ReadOnlySpan<double> measurement);

    /// <summary>Writes the filter's state to a file, which is replaced whole or not at all.</summary>
    void Save(string path);

    /// <summary>
    /// Takes the state from a saved filter of the same model and particle count. With the same options and parameters it
    /// then continues bit for bit.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is damaged, or is of another model or particle count.</exception>
    void Restore(string path);
}
