using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>One reusable <see cref="Reading"/> for each sensor method of a model. Their numbers follow the generated code, so they can be saved.</summary>
internal sealed class Readings(ModelDescription model)
{
    private readonly List<SensorFunction> functions =
    [
        .. (model.Measurements?.Invoke() ?? []).Select(SensorFunction.Of),
        .. (model.Likelihoods?.Invoke() ?? []).Select(SensorFunction.Of),
    ];

    private readonly Dictionary<int, Reading> readings = [];
    private readonly Queue<SensorFunction> retained = [];
    private SensorFunction? lastTaken;

    public Reading this[int number] => readings.TryGetValue(number, out Reading? reading) ? reading : readings[number] = new Reading(functions[number]);

    /// <summary>The number of a method. A model that lists none has them numbered as they come.</summary>
    public int NumberOf(SensorFunction function)
    {
        for (int number = 0; number < functions.Count; number++)
        {
            if (functions[number].Kernel == function.Kernel)
            {
                return number;
            }
        }

        functions.Add(function);
        return functions.Count - 1;
    }

    public Reading Take(Sensor sensor, ReadOnlySpan<double> measurement, double time)
    {
        Reading reading = this[NumberOf(sensor.Function)];
        if (sensor.Function.Kernel is RoutineKernel && !ReferenceEquals(sensor.Function, lastTaken))
        {
            Retain(lastTaken = sensor.Function);
        }

        reading.Take(sensor, measurement, time);
        return reading;
    }

    /// <summary>Gives the readings of a new filter of the same model the numbers and the instances that a copied estimate refers to.</summary>
    public void CopyTo(Readings other)
    {
        other.functions.AddRange(functions.Skip(other.functions.Count));
        foreach (SensorFunction function in retained)
        {
            other.Retain(function);
        }
    }

    /// <inheritdoc cref="Reading.Prepare"/>
    public void Prepare(Reading reading, SensorFunction sensor, double time)
    {
        Retain(lastTaken = sensor);
        reading.Prepare(sensor, time);
    }

    // A routine's ticket does not keep its model alive, and a sensor may belong to another instance than the filter does.
    private void Retain(SensorFunction function)
    {
        const int MostRetained = 1024;
        if (retained.Count == MostRetained)
        {
            retained.Dequeue();
        }

        retained.Enqueue(function);
    }
}
