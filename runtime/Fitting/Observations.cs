using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The observations of a fit, in the order in which they were added.</summary>
internal sealed class Observations(ModelDescription model, ChangeProbe probe)
{
    private readonly List<Observation> all = [];
    private readonly Readings readings = new(model);
    private readonly Dictionary<int, Innovation> innovations = [];
    private readonly Dictionary<IFilterModel, ModelSnapshot> owners = new(ReferenceEqualityComparer.Instance);

    public int Count => all.Count;

    public IReadOnlyList<Observation> All => all;

    public Observation this[int index] => all[index];

    public void Add(Observation observation) => all.Add(observation);

    public Observation Capture(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        ModelSnapshot? owner = OwnerOf(sensor);
        Reading reading = readings.Take(owner is null ? sensor : Rebind(sensor, owner), measurement, time);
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

    /// <summary>Refuses a routine whose arrays or objects were changed in place, which a shallow copy does not preserve.</summary>
    public void RequireUnchanged()
    {
        foreach (Observation observation in all)
        {
            if (observation.Signature is { } signature && !signature.AsSpan().SequenceEqual(SignatureOf(Recall(observation).Reading)))
            {
                throw new InvalidOperationException(
                    FormattableString.Invariant($"Sensor '{observation.Sensor.Name}' is no longer as it was at time {observation.Time}:")
                    + " it reads an array or an object that was changed in place. Assign a new one to the property instead.");
            }
        }
    }

    private static Sensor Rebind(Sensor sensor, ModelSnapshot owner)
    {
        Equations method = owner.Description.Measurements!().First(method => method.Values == sensor.Function.Kernel);
        return new Sensor(owner.Description, method, sensor.Noise)
        {
            DegreesOfFreedom = sensor.DegreesOfFreedom,
            Gate = sensor.Gate,
            Arguments = sensor.Arguments,
        };
    }

    // A routine's tickets to a model that keeps changing expire, so it is given a copy that does not change.
    private ModelSnapshot? OwnerOf(Sensor sensor) =>
        sensor.Function is { Kernel: RoutineKernel, Prepare.Target: IFilterModel instance }
            ? owners[instance] = ModelSnapshot.Renew(owners.GetValueOrDefault(instance), instance)
            : null;

    private double[] SignatureOf(Reading reading) => probe.Signature(reading.Function.Kernel, reading.Function.Forms, reading.Uniforms);
}
