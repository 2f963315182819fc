namespace DaruffGen.Examples;

/// <summary>A model with one scalar sensor. The filters run its generated kernels, and the references call its methods.</summary>
internal interface IGalleryModel : IFilterModel
{
    /// <summary>What the sensor would read without noise.</summary>
    double Measure(ReadOnlySpan<double> x);

    /// <summary>Generated from <see cref="Measure"/>.</summary>
    Sensor MeasureSensor(ReadOnlySpan<double> noise);

    /// <summary>Puts the sensor where it is for a step, counted from 1.</summary>
    void Aim(int step)
    {
    }

    double Residual(double reading, ReadOnlySpan<double> x) => reading - Measure(x);
}
