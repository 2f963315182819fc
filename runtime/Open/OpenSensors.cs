using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The sensors of a model, for states that have been checked.</summary>
internal sealed class OpenSensors(ModelDescription model)
{
    private readonly int n = model.States;
    private readonly Readings readings = new(model);

    /// <summary>Refuses a likelihood, on behalf of something that needs h(x).</summary>
    public static void RequirePrediction(Sensor sensor, string lack)
    {
        ArgumentNullException.ThrowIfNull(sensor);
        if (sensor.Function.IsLikelihood)
        {
            throw new ArgumentException(
                $"Sensor '{sensor.Name}' is a [Likelihood], which only scores a reading, so {lack}.", nameof(sensor));
        }
    }

    public Reading Take(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        Sensor.RequireMeasurement(model, sensor, measurement);
        return readings.Take(sensor, measurement, Require.Finite(time));
    }

    public void Measure(double time, Sensor sensor, ReadOnlySpan<double> states, Span<double> values, Span<double> jacobians)
    {
        int size = sensor.Size;
        Reading reading = TakeBlank(time, sensor);
        var method = new MethodEvaluator(reading.Function.Equations!, reading.Uniforms);
        using var scratch = new Scratch((n + size) * Block.Lanes);
        Span<double> block = scratch.Span.Rows(0, n), outputs = scratch.Span.Rows(n, size);
        for (int first = 0; first < states.Length / n; first += Block.Lanes)
        {
            Batch.Load(states, first, block);
            method.Evaluate(reading.Function.Kernel, block, outputs);
            Batch.Store(outputs, values, first);
        }

        RequireFinite(reading, states, values);
        for (int item = 0; item < jacobians.Length / (size * n); item++)
        {
            ReadOnlySpan<double> state = states.Slice(item * n, n);
            if (!method.TryDifferentiate(state, jacobians.Slice(item * size * n, size * n)))
            {
                throw Failure(reading, state, []);
            }
        }
    }

    public void Residuals(Reading reading, ReadOnlySpan<double> states, Span<double> residuals)
    {
        int size = reading.Function.Size;
        if (reading.Components > 0)
        {
            Run(reading, states, residuals, static (reading, block, result, scratch) => reading.Residuals(block, result, scratch));
            RequireFinite(reading, states, residuals);
        }

        for (int first = 0; first < residuals.Length && reading.Components < size; first += size)
        {
            reading.Mask(residuals.Slice(first, size)).CopyTo(residuals[first..]);
        }
    }

    public void LogLikelihoods(Reading reading, ReadOnlySpan<double> states, Span<double> logs)
    {
        if (reading.Components == 0)
        {
            logs.Clear();
            return;
        }

        Run(reading, states, logs, static (reading, block, result, scratch) => reading.LogLikelihoods(block, result, scratch));
        if (!logs.ContainsAnyExcept(double.NaN))
        {
            throw Failure(reading, states[..n], logs[..1]);
        }

        logs.Replace(double.NaN, double.NegativeInfinity);
    }

    private static ArithmeticException Failure(Reading reading, ReadOnlySpan<double> state, ReadOnlySpan<double> results)
    {
        string subject = $"Sensor '{reading.Function.Name}'";
        return reading.Function.Equations is { } equations
            ? new MethodEvaluator(equations, reading.Uniforms).Failure(subject, state)
            : Batch.Failure(subject, state, reading.Function.Kernel.Explain(results));
    }

    // It only reads the parameters, so a sensor that is meant for one reading still has that to come.
    private Reading TakeBlank(double time, Sensor sensor)
    {
        bool wasRead = sensor.WasRead;
        Reading reading = Take(time, sensor, stackalloc double[sensor.Size]);
        sensor.WasRead = wasRead;
        return reading;
    }

    private void RequireFinite(Reading reading, ReadOnlySpan<double> states, ReadOnlySpan<double> results)
    {
        if (Vectors.IndexOfNonFinite(results) is >= 0 and int bad)
        {
            throw Failure(reading, states.Slice(bad / reading.Function.Size * n, n), results.Slice(bad, 1));
        }
    }

    private void Run(Reading reading, ReadOnlySpan<double> states, Span<double> results, OnBlock work)
    {
        int count = states.Length / n, size = results.Length / count;
        using var scratch = new Scratch((n + size + reading.ScratchRows) * Block.Lanes);
        var memory = new Carver(scratch.Span);
        Span<double> block = memory.Rows(n), result = memory.Rows(size), room = memory.Rows(reading.ScratchRows);
        for (int first = 0; first < count; first += Block.Lanes)
        {
            Batch.Load(states, first, block);
            work(reading, block, result, room);
            Batch.Store(result, results, first);
        }
    }

    private delegate void OnBlock(Reading reading, Span<double> block, Span<double> result, Span<double> scratch);
}
