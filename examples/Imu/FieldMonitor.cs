namespace DaruffGen.Examples;

/// <summary>
/// Judges the magnetic field, in east-north-up axes, against the one it has learnt. Sizes are shares of that field's
/// strength, so the magnetometer's unit does not matter.
/// </summary>
internal sealed class FieldMonitor
{
    // The error of one stride's mean field; the mismatch that is usual indoors; and the excess at which the field is ignored.
    private const double Noise = 0.012, Usual = 0.035, Useless = 0.06;

    // A disturbance lasts for many strides, so it does not average out as noise of its size would.
    private const double DisturbanceWeight = 10;

    // In seconds: how fast a disturbance is forgotten, and how fast the learnt field follows the measured one.
    private const double Forgetting = 3, Learning = 20;

    // Another field is adopted after it has held for so many seconds of turning, over at least this angle.
    private const double ProofTime = 15, ProofAngle = 1, TurningRate = 0.2;

    private Vector3 known;
    private double disturbance;
    private (Vector3 Field, Quaternion Attitude, double Time, double Angle) rival;

    /// <summary>Whether a field other than the learnt one has stayed put while the sensor turned, as no magnet on the sensor would.</summary>
    public bool HasBetterField => rival.Time > ProofTime && rival.Angle > ProofAngle;

    public bool IsBlank => known == default;

    /// <summary>Whether a field has the learnt strength and dip, whichever way it points.</summary>
    public bool Knows(Vector3 field) => (Northward(field) - known).Length < (Usual + Useless) * known.Length;

    public void Adopt(Vector3 field) => (known, disturbance, rival) = (Northward(field), 0, default);

    /// <summary>The σ in rad of the heading that this field gives, or null if it gives none.</summary>
    /// <param name="field">The mean field of the stride.</param>
    /// <param name="stride">The stride that has just ended.</param>
    /// <param name="attitude">The estimate at its end.</param>
    /// <param name="doubt">The σ of that estimate, by which a good field may seem to be off.</param>
    public double? HeadingSigma(Vector3 field, in Stride stride, Quaternion attitude, (double Tilt, double Heading) doubt)
    {
        double strength = known.Length, level = known.Y / strength, dt = stride.Duration;
        double excess = (field - known).Length / strength - Usual - doubt.Tilt - level * doubt.Heading;
        disturbance = Math.Max(excess, disturbance * Math.Exp(-dt / Forgetting));
        if (disturbance < Useless)
        {
            known += (1 - Math.Exp(-dt / Learning)) * (Northward(field) - known);
        }

        if (disturbance < Useless || (field - rival.Field).Length > 2 * Usual * field.Length)
        {
            rival = (field, attitude, 0, 0);
        }
        else if ((stride.Rate - stride.Bias).Length + stride.RateScatter > TurningRate)
        {
            rival.Time += dt;
            rival.Field += dt / (rival.Time + dt) * (field - rival.Field);
            rival.Angle = Math.Max(rival.Angle, (attitude * rival.Attitude.Inverse).Angle);
        }

        return disturbance < Useless && level > Usual ? double.Hypot(Noise, DisturbanceWeight * disturbance) / level : null;
    }

    private static Vector3 Northward(Vector3 field) => new(0, double.Hypot(field.X, field.Y), field.Z);
}
