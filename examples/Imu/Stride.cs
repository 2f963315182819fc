namespace DaruffGen.Examples;

/// <summary>The samples between two steps of the filter, summed up. Vectors are in the sensor's axes at the start, unless noted.</summary>
internal readonly record struct Stride
{
    public double Duration { get; init; }

    /// <summary>The rotation that the gyro measured, once <see cref="Bias"/> was taken off.</summary>
    public Quaternion Turn { get; init; }

    public Vector3 Bias { get; init; }

    /// <summary>The mean direction of each of the sensor's axes.</summary>
    public (Vector3 X, Vector3 Y, Vector3 Z) Axes { get; init; }

    /// <summary>The mean specific force in m/s², or zero if it was not measured.</summary>
    public Vector3 Force { get; init; }

    /// <summary>The root mean square distance of the samples from <see cref="Force"/>.</summary>
    public double ForceScatter { get; init; }

    /// <summary>The mean magnetic field in the axes at the end, or zero if it was not measured.</summary>
    public Vector3 Field { get; init; }

    /// <summary>The mean reading of the gyro in rad/s, in the turning axes and with its bias.</summary>
    public Vector3 Rate { get; init; }

    public double RateScatter { get; init; }

    /// <summary>The variance of the error of <see cref="Turn"/> about each axis, in rad².</summary>
    public double TurnVariance { get; init; }

    /// <summary>The variance of the error of each component of the change in velocity, in m²/s².</summary>
    public double VelocityVariance { get; init; }

    public bool HasForce => Force.Length > 0;

    public bool HasField => Field.Length > 0;

    /// <summary>The mean of a vector that is fixed in the sensor, such as a bias.</summary>
    public Vector3 Average(Vector3 u) => u.X * Axes.X + u.Y * Axes.Y + u.Z * Axes.Z;
}
