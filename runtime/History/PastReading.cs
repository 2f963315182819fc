using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A reading that a filter was given. Its numbers hold the sensor's parameters, unless the sensor is a routine.</summary>
/// <param name="Sensor">The sensor's number in <see cref="Readings"/>.</param>
/// <param name="Time">When it was made.</param>
/// <param name="Numbers">As <see cref="Reading.Write"/> gives them.</param>
/// <param name="Gate">The sensor's gate at that call.</param>
/// <param name="Owner">The instance that a routine belongs to, as it was; otherwise null.</param>
/// <param name="State">Where that instance was probed.</param>
internal sealed record PastReading(int Sensor, double Time, double[] Numbers, double? Gate, FrozenModel? Owner, double[] State)
{
    private const int MostNumbers = 1 << 24;

    public static PastReading Of(Reading reading, SensorFunction sensor, int number, double time, double[] state)
    {
        double[] numbers = new double[reading.Length];
        reading.Write(numbers);
        if (sensor.Kernel is not RoutineKernel || sensor.Prepare.Target is not IFilterModel owner)
        {
            return new PastReading(number, time, numbers, reading.Gate, null, []);
        }

        var frozen = new FrozenModel(owner, Probe.OfSensor(sensor, [.. reading.Uniforms], state, time));
        return new PastReading(number, time, numbers, reading.Gate, frozen, [.. state]);
    }

    public static PastReading Read(Archive archive, IFilterModel model)
    {
        int sensor = archive.Count(0, int.MaxValue);
        double time = archive.Number(0);
        double[] numbers = archive.List([], MostNumbers);
        double gate = archive.Number(0);
        FrozenModel? owner = archive.Flag(false) ? FrozenModel.Read(archive, model) : null;
        return new PastReading(sensor, time, numbers, gate > 0 ? gate : null, owner, archive.List([], MostNumbers));
    }

    public void Write(Archive archive)
    {
        archive.Count(Sensor, int.MaxValue);
        archive.Number(Time);
        archive.List(Numbers, MostNumbers);
        archive.Number(Gate ?? 0);
        archive.Flag(Owner is not null);
        Owner?.Write(archive);
        archive.List(State, MostNumbers);
    }

    /// <summary>Makes the sensor's reusable reading this one again.</summary>
    public Reading Recall(Readings readings)
    {
        Reading reading = readings[Sensor];
        reading.Read(Numbers);
        reading.Gate = Gate;
        if (Owner is not null)
        {
            IFilterModel owner = Owner.Recall(model => Probe.OfSensor(FunctionOf(model), [.. reading.Uniforms], State, Time))
                ?? throw PastCall.Forgotten(FormattableString.Invariant($"the reading of sensor '{reading.Function.Name}' at time {Time}"));
            readings.Prepare(reading, FunctionOf(owner.Describe()), Time);
        }

        return reading;
    }

    private SensorFunction FunctionOf(ModelDescription model) => new Readings(model)[Sensor].Function;
}
