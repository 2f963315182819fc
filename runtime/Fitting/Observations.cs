using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The observations of a fit, in the order in which they were added.</summary>
internal sealed class Observations(ModelDescription model, ChangeProbe probe)
{
    private readonly List<Observation> all = [];
    private readonly Readings readings = new(model);
    private readonly Dictionary<int, Innovation> innovations = [];

    // By the delegate that prepares a method, which tells both the method and the instance.
    private readonly Dictionary<Delegate, ModelSnapshot> owners = [];

    public int Count => all.Count;

    public IReadOnlyList<Observation> All => all;

    public Observation this[int index] => all[index];

    public void Add(Observation observation) => all.Add(observation);

    public Observation Capture(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        ModelSnapshot? owner = OwnerOf(sensor, time);
        Reading reading = readings.Take(owner is null ? sensor : Rebind(sensor, owner.Description), measurement, time);
        double[] memory = new double[reading.Length];
        reading.Write(memory);

        var noise = new Loss(reading.Components, reading.DegreesOfFreedom, reading.Gate ?? double.PositiveInfinity);
        return new Observation(time, sensor.Lasting(), readings.NumberOf(sensor.Function), memory, noise)
        {
            Owner = owner,
            Signature = owner is null || reading.Components == 0 ? null : SignatureOf(reading),
        };
    }

    /// <summary>An observation's sensor, ready to be linearised. It is valid until the next call.</summary>
    public Innovation Recall(Observation observation)
    {
        Reading reading = readings[observation.Method];
        reading.Read(observation.Reading);
        if (!innovations.TryGetValue(observation.Method, out Innovation? innovation))
        {
            innovation = innovations[observation.Method] = new Innovation(model.States, reading);
        }

        return innovation;
    }

    /// <summary>Refuses a routine that reads something which has changed, and which the copy of its model shares.</summary>
    public void RequireUnchanged()
    {
        foreach (Observation observation in all)
        {
            if (observation.Signature is { } signature && !signature.AsSpan().SequenceEqual(SignatureOf(Recall(observation).Reading)))
            {
                throw new InvalidOperationException(
                    FormattableString.Invariant($"Sensor '{observation.Sensor.Name}' is no longer as it was at time {observation.Time}:")
                    + " it reads a large table, a static or a delegate that has changed. Assign a new one to a property instead.");
            }
        }
    }

    private static Equations MethodIn(ModelDescription copy, Sensor sensor) =>
        copy.Measurements!().First(method => method.Values == sensor.Function.Kernel);

    private static Sensor Rebind(Sensor sensor, ModelDescription copy) => new(copy, MethodIn(copy, sensor), sensor.Noise)
    {
        DegreesOfFreedom = sensor.DegreesOfFreedom,
        Gate = sensor.Gate,
        Arguments = sensor.Arguments,
    };

    // A routine reads its model as it runs, and its tickets to one that keeps changing expire. So it is given a copy.
    private ModelSnapshot? OwnerOf(Sensor sensor, double time)
    {
        if (sensor.Function is not { Kernel: RoutineKernel, Prepare.Target: IFilterModel instance })
        {
            return null;
        }

        double[] Values(ModelDescription copy) => SignatureOf(readings.Take(Rebind(sensor, copy), new double[sensor.Size], time));
        Delegate key = sensor.Function.Prepare;
        return owners[key] = ModelSnapshot.Renew(owners.GetValueOrDefault(key), instance, Values);
    }

    private double[] SignatureOf(Reading reading) => probe.Signature(reading.Function.Kernel, reading.Function.Forms, reading.Uniforms);
}
