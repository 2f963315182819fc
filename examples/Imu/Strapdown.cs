namespace DaruffGen.Examples;

/// <summary>Integrates the gyro at the rate of the log, and averages the other sensors in axes that do not turn.</summary>
internal sealed class Strapdown(ImuDelays delays)
{
    // Attitude noise in rad/√s: at rest, and for each rad/s, which stands for the gyro's errors of scale and alignment.
    private const double GyroNoise = 1.2e-4, GyroScaleNoise = 7e-4;

    // Velocity noise in m/s/√s: at rest, and for each m/s² of scatter, which stands for scale errors and aliased vibration.
    private const double ForceNoise = 0.01, ShakeNoise = 0.02;

    // What a hand may do unseen, at the least, in rad/s² and m/s².
    private const double UnseenSpinUp = 1, UnseenAcceleration = 2;

    private Sums sums;
    private double period;
    private Vector3 rate;
    private Vector3 spinUp;
    private double spinUpSquare;

    /// <summary>The time of the last gyro reading, or NaN before the first.</summary>
    public double Time { get; private set; } = double.NaN;

    /// <summary>Taken off the gyro's readings. Change it only between strides.</summary>
    public Vector3 Bias { get; set; }

    /// <summary>The length of the stride so far.</summary>
    public double Duration => sums.Duration;

    /// <summary>The rotation since the start of the stride, on the gyro's late clock.</summary>
    public Quaternion Turn { get; private set; } = Quaternion.Identity;

    /// <summary>The rotation from the start of the stride to a true time at or just after <see cref="Time"/>.</summary>
    public Quaternion TurnAt(double time) => Shifted(time - Time + delays.Gyro);

    /// <summary>Takes in a row. One without a gyro reading counts as a gap, which the next reading bridges.</summary>
    public void Add(in ImuSample sample)
    {
        if (sample.Rate is not { } reading || sample.Time == Time)
        {
            return;
        }

        if (double.IsNaN(Time))
        {
            rate = reading;
        }
        else
        {
            Advance(reading, sample.Time - Time);
        }

        Time = sample.Time;
        sums.Rate.Add(reading);
        sums.X.Add(Turn.Rotate(new(1, 0, 0)));
        sums.Y.Add(Turn.Rotate(new(0, 1, 0)));
        sums.Z.Add(Turn.Rotate(new(0, 0, 1)));
        if (sample.Force is { } force)
        {
            sums.Force.Add(Turn.Rotate(force));
        }

        if (sample.Field is { } field)
        {
            sums.Field.Add(Shifted(delays.Gyro - delays.Magnetometer).Rotate(field));
        }
    }

    /// <summary>Ends the stride and starts the next.</summary>
    public Stride Take()
    {
        double duration = sums.Duration, scatter = sums.Force.Scatter;

        // The mean of a few samples stands in for the missing ones, with the error of a sample drawn from a finite set.
        double unseen = Math.Max(0, 1 / Math.Max(sums.Force.Count, 0.5) - period / duration);
        double shake = sums.Force.Count > 2 ? scatter : UnseenAcceleration;
        var stride = new Stride
        {
            Duration = duration,
            Turn = Turn,
            Bias = Bias,
            Axes = (sums.X.Mean, sums.Y.Mean, sums.Z.Mean),
            Force = sums.Force.Mean,
            ForceScatter = scatter,
            Field = Turn.Inverse.Rotate(sums.Field.Mean),
            Rate = sums.Rate.Mean,
            RateScatter = sums.Rate.Scatter,
            TurnVariance = sums.TurnVariance,
            VelocityVariance = (Square(ForceNoise) + Square(ShakeNoise * scatter)) * duration + unseen * Square(shake * duration) + Square(UnseenAcceleration * sums.Blind),
        };
        (sums, Turn) = (default, Quaternion.Identity);
        return stride;
    }

    private static double Square(double x) => x * x;

    private void Advance(Vector3 reading, double dt)
    {
        double blind = period > 0 && dt > 1.5 * period ? dt - period : 0;
        period = period > 0 ? period + 0.02 * (Math.Min(dt, 2 * period) - period) : dt;
        spinUp = (reading - rate) / Math.Max(dt, period);
        spinUpSquare += 0.1 * (spinUp.Dot(spinUp) - spinUpSquare);

        // The rate is taken to change linearly. The cross product is the coning that a mean rate cannot show.
        Vector3 before = rate - Bias, now = reading - Bias;
        Turn *= Quaternion.Exp((dt - blind) * now + 0.5 * blind * (before + now) + dt * dt / 12 * before.Cross(now));
        sums.TurnVariance += (Square(GyroNoise) + Square(GyroScaleNoise) * now.Dot(now)) * dt + Square(blind * blind / 4) * (Square(UnseenSpinUp) + spinUpSquare);
        (sums.Duration, sums.Blind, rate) = (sums.Duration + dt, sums.Blind + blind, reading);
    }

    // The last reading is the rate half a period ago. Its trend holds for a few periods at most.
    private Quaternion Shifted(double seconds) =>
        Turn * Quaternion.Exp(seconds * (rate - Bias + 0.5 * Math.Min(period + seconds, 3 * period) * spinUp));

    private struct Sums
    {
        public double Duration, Blind, TurnVariance;
        public Average Rate, Force, Field, X, Y, Z;
    }

    private struct Average
    {
        private Vector3 sum;
        private double squares;

        public int Count { get; private set; }

        public readonly Vector3 Mean => sum / Math.Max(1, Count);

        public readonly double Scatter => Math.Sqrt(Math.Max(0, squares / Math.Max(1, Count) - Mean.Dot(Mean)));

        public void Add(Vector3 value) => (sum, squares, Count) = (sum + value, squares + value.Dot(value), Count + 1);
    }
}
