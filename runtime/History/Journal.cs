using static System.FormattableString;

namespace DaruffGen;

/// <summary>Makes the calls of a filter that has a history: it records each, and puts a late reading in its place by making the later ones again.</summary>
/// <param name="pipeline">It runs on the description of <paramref name="redirected"/>.</param>
/// <param name="model">The instance whose parameters a new call reads.</param>
/// <param name="redirected">Lets the pipeline read earlier parameters.</param>
/// <param name="span">How far back the history reaches.</param>
/// <param name="parts">What differs between filters.</param>
internal sealed class Journal(Pipeline pipeline, IFilterModel model, RedirectedModel redirected, double span, IRecorded parts) : IWitness
{
    private readonly List<Waypoint> path = [];
    private Waypoint? beforeReading;

    public Ledger Ledger { get; } = new(span);

    public void Predict(double time)
    {
        pipeline.RequireTime(time);
        if (time > pipeline.Current.Time)
        {
            Append(Make(time, model, reading: null, null, out _));
        }
    }

    public UpdateResult Step(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        bool isLate = Require.Finite(time) < pipeline.Current.Time;
        if (isLate)
        {
            RequireKept(time);
        }

        Reading reading = pipeline.Take(sensor, measurement, time);
        PastReading? record = reading.Components == 0
            ? null
            : PastReading.Of(reading, sensor.Function, pipeline.Readings.NumberOf(sensor.Function), time, pipeline.Current.Mean);
        if (isLate)
        {
            return record is null ? UpdateResult.Missing(reading) : Insert(record);
        }

        Append(Make(time, model, reading, record, out UpdateResult result));
        return result;
    }

    /// <summary>Records a reset of some states.</summary>
    public void AddReset(Waypoint before, LinearStep step) => Append(new PastCall(before.Time) { Before = before, Reset = step });

    void IWitness.Leaves(Estimate estimate) => path.Add(parts.Waypoint(estimate, withParticles: true));

    void IWitness.Updates(Estimate estimate) => beforeReading = parts.Waypoint(estimate, withParticles: false);

    private void Append(PastCall call)
    {
        if (call is not { Motion: null, Reading: null, Reset: null })
        {
            Ledger.Replace(Ledger.Calls.Count, [call]);
        }
    }

    private void RequireKept(double time)
    {
        double now = pipeline.Current.Time, start = Ledger.Start(now);
        if (time < start)
        {
            throw new ArgumentException(
                Invariant($"The measurement of time {time} is too old: the filter is at {now}, and its History of {span} reaches back to {start}."),
                nameof(time));
        }

        if (Ledger.Calls.Skip(Ledger.PlaceOf(time)).FirstOrDefault(call => call.Reset is not null) is { } reset)
        {
            throw new ArgumentException(
                Invariant($"The measurement of time {time} is too old: states were reset at {reset.From}, and History does not repeat that."),
                nameof(time));
        }
    }

    private PastCall Make(double time, IFilterModel instance, Reading? reading, PastReading? record, out UpdateResult result)
    {
        Estimate start = pipeline.Current;
        double from = start.Time;
        double[]? checkpoint = time > from ? Checkpoint.Of(start) : null;
        FrozenModel? frozen = time > from ? new FrozenModel(instance, Probe.OfMotion(redirected.Description, start.Mean, from, time)) : null;
        path.Clear();
        beforeReading = null;
        result = pipeline.Run(time, reading, this);
        return new PastCall(from)
        {
            Motion = frozen is null ? null : new PastMotion([.. path], time, frozen),
            Reading = record,
            Before = beforeReading,
            Checkpoint = checkpoint,
        };
    }

    private UpdateResult Insert(PastReading late)
    {
        int place = Ledger.PlaceOf(late.Time), first = Ledger.CheckpointFor(place);
        double[] present = Checkpoint.Of(pipeline.Current);
        List<PastCall> repeated = [];
        try
        {
            Ledger.Calls[first].RequireFresh();
            Resume(Ledger.Calls[first].Checkpoint!);
            for (int i = first; i < place; i++)
            {
                repeated.Add(Repeat(Ledger.Calls[i], Ledger.Calls[i].To, Ledger.Calls[i].Reading, out _));
            }

            // The prediction that passed the reading's time is cut there, and both parts have its parameters.
            repeated.Add(Repeat(Ledger.Calls[place], late.Time, late, out UpdateResult result));
            result = result with { Innovation = result.Innovation.ToArray() };
            for (int i = place; i < Ledger.Calls.Count; i++)
            {
                repeated.Add(Repeat(Ledger.Calls[i], Ledger.Calls[i].To, Ledger.Calls[i].Reading, out _));
            }

            Ledger.Replace(first, repeated);
            return result;
        }
        catch
        {
            Resume(present);
            throw;
        }
        finally
        {
            redirected.Read(null);
        }
    }

    private PastCall Repeat(PastCall call, double time, PastReading? record, out UpdateResult result)
    {
        call.RequireFresh();
        IFilterModel? instance = call.Motion?.Recall();
        if (instance is not null)
        {
            redirected.Read(instance.Describe());
        }

        return Make(time, instance ?? model, record?.Recall(pipeline.Readings), record, out result);
    }

    private void Resume(double[] checkpoint)
    {
        Estimate estimate = pipeline.Spare();
        Checkpoint.Restore(checkpoint, estimate);
        parts.Adopt(estimate);
        pipeline.Commit(estimate);
    }
}
