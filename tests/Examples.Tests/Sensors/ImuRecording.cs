namespace DaruffGen.Examples.Tests;

/// <summary>A simulated sensor that rests for four seconds and is then waved about, with bias, scale error, noise and lag.</summary>
internal sealed record ImuRecording
{
    public const string Header = "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z,true_qw,true_qx,true_qy,true_qz,scored";

    private const double Period = 0.01, Rest = 4;

    public double Seconds { get; init; } = 20;

    /// <summary>The attitude at rest, as a rotation vector.</summary>
    public Vector3 Start { get; init; } = new(0.3, -0.2, 2);

    /// <summary>Multiplies the speed of the motion.</summary>
    public double Pace { get; init; } = 1;

    /// <summary>The amplitude of the translation in m.</summary>
    public double Reach { get; init; } = 0.05;

    public ImuDelays Delays { get; init; } = ImuDelays.Broad;

    /// <summary>The field in the room at a time.</summary>
    public Func<double, Vector3> Field { get; init; } = _ => new(0, 16, -41);

    /// <summary>Rows in the order of the <see cref="Header"/>.</summary>
    public List<double[]> Rows()
    {
        var noise = new Noise(5);
        Vector3 Noisy(Vector3 v, double sigma) => v + new Vector3(noise.Gaussian(sigma), noise.Gaussian(sigma), noise.Gaussian(sigma));
        return [.. Enumerable.Range(1, (int)(Seconds / Period)).Select(row =>
        {
            double time = row * Period, late = time - Delays.Gyro;
            Vector3 acceleration = (Position(late + 1e-3) - 2 * Position(late) + Position(late - 1e-3)) / 1e-6;
            Vector3 gyro = Noisy(1.002 * MeanRate(late) + new Vector3(0.004, -0.006, 0.003), 0.001);
            Vector3 force = Noisy(Attitude(late).Inverse.Rotate(acceleration + new Vector3(0, 0, 9.81)) + new Vector3(0.02, -0.02, 0.01), 0.05);
            Vector3 field = Noisy(Attitude(time - Delays.Magnetometer).Inverse.Rotate(Field(time)), 0.7);
            Quaternion q = Attitude(time);
            return new[] { time, gyro.X, gyro.Y, gyro.Z, force.X, force.Y, force.Z, field.X, field.Y, field.Z, q.W, q.V.X, q.V.Y, q.V.Z, time > Rest ? 1 : 0 };
        })];
    }

    private Vector3 MeanRate(double end)
    {
        Vector3 sum = default;
        for (int i = 0; i < 8; i++)
        {
            sum += 2 * (Attitude(end - (i + 1) * Period / 8).Inverse * Attitude(end - i * Period / 8)).V;
        }

        return sum / Period;
    }

    private Quaternion Attitude(double time) => Quaternion.Exp(1.2 * Waves(time, 1.1, 0.7, 0.45)) * Quaternion.Exp(Start);

    private Vector3 Position(double time) => Reach * Waves(time, 1.9, 1.5, 1.2);

    private Vector3 Waves(double time, double a, double b, double c)
    {
        double t = Pace * Math.Max(0, time - Rest), onset = 1 - Math.Exp(-t * t / Pace / Pace);
        return onset * new Vector3(Math.Sin(a * t), Math.Sin(b * t), Math.Sin(c * t));
    }
}
