using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A few values of a model that any change of its parameters is likely to move. Where the model throws, they are NaN.</summary>
internal static class Probe
{
    private static ReadOnlySpan<double> Shares => [0, 0.318, 0.707, 1];

    /// <summary>The dynamics, their slopes and the process noise at a state, at some times of an interval.</summary>
    public static double[] OfMotion(ModelDescription model, double[] state, double from, double to)
    {
        bool readsTime = !model.Discrete && (model.NoiseDependsOnTime || model.Dynamics is { DependsOnTime: true });
        List<double> values = [];
        foreach (double share in readsTime ? Shares : Shares[..1])
        {
            double time = Math.Min(to, from + (share * (to - from)));
            Guarded(values, () => AddDynamics(values, model.Dynamics, state, time, to - from));
            Guarded(values, () => AddNoise(values, model, state, time, to - from));
        }

        return [.. values];
    }

    /// <summary>A sensor at a state, with its parameters read anew over the uniforms of a reading.</summary>
    public static double[] OfSensor(SensorFunction sensor, double[] uniforms, double[] state, double time)
    {
        List<double> values = [];
        Guarded(values, () =>
        {
            sensor.Prepare(time, 0, uniforms);
            values.AddRange(Evaluate(sensor.Equations?.Linearization ?? sensor.Kernel, sensor.Forms, uniforms, state));
        });
        return [.. values];
    }

    private static void Guarded(List<double> values, Action add)
    {
        try
        {
            add();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            values.Add(double.NaN);
        }
    }

    private static void AddDynamics(List<double> values, Equations? dynamics, double[] state, double time, double step)
    {
        if (dynamics is null)
        {
            return;
        }

        double[] uniforms = new double[dynamics.Uniforms];
        dynamics.Prepare(time, step, uniforms);
        double[] outputs = Evaluate(dynamics.Linearization, dynamics.Forms, uniforms, state);
        values.AddRange(outputs.AsSpan(0, dynamics.Outputs));
        AddRowSums(values, outputs.AsSpan(dynamics.Outputs), dynamics.Coordinates);

        // These also show the parameters of branches that the state does not take.
        values.AddRange(dynamics.Motion is RoutineKernel ? [] : uniforms);
    }

    private static void AddNoise(List<double> values, ModelDescription model, double[] state, double time, double step)
    {
        if (model.ProcessNoise is { } noise)
        {
            double[] density = new double[model.States * model.States];
            noise(time, step, state, density);
            AddRowSums(values, density, model.States);
        }
    }

    private static double[] Evaluate(Kernel kernel, double[] forms, double[] uniforms, double[] state)
    {
        double[] coordinates = new double[kernel.Inputs], outputs = new double[kernel.Outputs];
        Matrices.MultiplyTransposed(forms, state, state.Length, coordinates);
        kernel.Evaluate(uniforms, coordinates, outputs, new double[kernel.Temporaries]);
        return outputs;
    }

    // The weights are uneven, so that changes do not cancel.
    private static void AddRowSums(List<double> values, ReadOnlySpan<double> matrix, int columns)
    {
        for (int first = 0; first < matrix.Length; first += columns)
        {
            double sum = 0;
            for (int column = 0; column < columns; column++)
            {
                sum += Math.Sqrt(2 + column) * matrix[first + column];
            }

            values.Add(sum);
        }
    }
}
