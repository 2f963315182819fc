namespace DaruffGen;

public sealed partial class OpenModel
{
    // Two streams, so that a path does not depend on which measurements are drawn along it.
    private readonly Draws stateDraws;
    private readonly Draws sensorDraws;

    /// <summary>Who draws. Each has streams of its own, so that a truth and a filter with one seed are still independent.</summary>
    internal enum Drawer
    {
        OpenModel,
        Simulation,
    }

    private NoisyMotion Noisy => field ??= new NoisyMotion(Tools, options);

    /// <summary>Fills states with independent draws from a Gaussian, with angles wrapped and quaternions normalised.</summary>
    public void DrawStates(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, Span<double> states)
    {
        int n = States;
        Vectors.RequireFinite(mean, n, nameof(mean));
        Batch.RequireQuaternions(model, mean, nameof(mean));
        Matrices.RequireCovariance(covariance, n, nameof(covariance));
        Batch.RequireWhole(states, n);
        using var scratch = new Scratch(n + n * n);
        Span<double> centre = scratch.Span[..n], root = scratch.Span[n..];
        mean.CopyTo(centre);
        Matrices.Factor(covariance, n, root);
        for (int first = 0; first < states.Length; first += n)
        {
            Span<double> state = states.Slice(first, n);
            centre.CopyTo(state);
            Variates.AddGaussian(stateDraws, root, 1, state);
            Manifold.Normalize(model, state);
        }
    }

    /// <summary>
    /// Moves states in place to a time that is not earlier, each with process noise of its own. Angles are wrapped and quaternions
    /// normalised. A call that throws leaves the states as they were.
    /// </summary>
    public void Move(double from, double to, Span<double> states)
    {
        CountOnManifold(states);
        RequireInterval(from, to);
        Noisy.Move(from, to, states, stateDraws);
    }

    /// <summary>Writes what a sensor reads at each state, with its Gaussian or Student's t noise and with angles wrapped.</summary>
    public void DrawMeasurements(double time, Sensor sensor, ReadOnlySpan<double> states, Span<double> measurements)
    {
        OpenSensors.RequirePrediction(sensor, "none can be drawn from it");
        int size = sensor.Size;
        Batch.RequireRoom(measurements, Batch.Count(states, States), size, states, nameof(measurements));
        sensors.Measure(time, sensor, states, measurements, jacobians: []);
        using var root = new Scratch(size * size);
        Matrices.Factor(sensor.Noise, size, root.Span);
        for (int first = 0; first < measurements.Length; first += size)
        {
            AddNoise(sensor, root.Span, measurements.Slice(first, size));
        }
    }

    private void AddNoise(Sensor sensor, ReadOnlySpan<double> root, Span<double> measurement)
    {
        double scale = sensor.DegreesOfFreedom is { } degrees ? Variates.StudentScale(sensorDraws, degrees) : 1;
        Variates.AddGaussian(sensorDraws, root, scale, measurement);
        if (!Vectors.IsFinite(measurement))
        {
            throw new ArithmeticException($"The noise of sensor '{sensor.Name}' overflowed. Give it more degrees of freedom.");
        }

        foreach (int angle in sensor.Function.Equations!.Angles)
        {
            measurement[angle] = DaMath.WrapAngle(measurement[angle]);
        }
    }

    // A filter counts its draws up from zero, so these keys are none of its own.
    private Draws DrawsOf(Drawer drawer, int part) => new(Normals.Key(options.Seed, ulong.MaxValue - (ulong)(2 * (int)drawer + part)));
}
