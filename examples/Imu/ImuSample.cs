namespace DaruffGen.Examples;

/// <summary>One row of a log; a sensor is null where it is missing. The rate is the mean over the interval that ends at the time.</summary>
internal readonly record struct ImuSample(double Time, Vector3? Rate, Vector3? Force, Vector3? Field);

/// <summary>The seconds by which readings lag behind their time stamps. The accelerometer shares the gyro's lag.</summary>
internal sealed record ImuDelays(double Gyro, double Magnetometer)
{
    /// <summary>Those of the sensor in the BROAD recordings.</summary>
    public static ImuDelays Broad { get; } = new(0.0024, 0.0152);
}
