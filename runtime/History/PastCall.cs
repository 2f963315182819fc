namespace DaruffGen;

/// <summary>One call of a filter, as its history keeps it: a prediction, a reading, both, or a reset of some states. It is never changed.</summary>
/// <param name="From">The filter's time before it.</param>
internal sealed record PastCall(double From)
{
    private const int MostNumbers = int.MaxValue;

    public PastMotion? Motion { get; init; }

    public PastReading? Reading { get; init; }

    /// <summary>What a reset did to <see cref="Before"/>.</summary>
    public LinearStep? Reset { get; init; }

    /// <summary>The estimate that the reading or the reset changed. Null if neither did.</summary>
    public Waypoint? Before { get; init; }

    /// <summary>The whole estimate before the call, from which it can be made again. Most older calls have none.</summary>
    public double[]? Checkpoint { get; init; }

    /// <summary>Whether it was saved by other kernels, which read their parameters otherwise.</summary>
    public bool IsStale { get; init; }

    public double To => Motion?.To ?? From;

    public static InvalidOperationException Forgotten(string what) => new(
        $"The history cannot repeat {what}: something that the model reads has changed since. It keeps the model's own fields, "
        + "properties and small arrays, but no statics, variables captured by delegates or contents of large tables.");

    public static PastCall Read(Archive archive, IFilterModel model, int states)
    {
        var call = new PastCall(archive.Number(0))
        {
            IsStale = archive.Flag(false),
            Motion = archive.Flag(false) ? PastMotion.Read(archive, model, states) : null,
            Reading = archive.Flag(false) ? PastReading.Read(archive, model) : null,
            Before = archive.Flag(false) ? Waypoint.Read(archive, states) : null,
            Checkpoint = archive.Flag(false) ? archive.List([], MostNumbers) : null,
            Reset = archive.Flag(false) ? new LinearStep(states) : null,
        };
        call.Reset?.Transfer(archive);
        return call;
    }

    public void Write(Archive archive)
    {
        archive.Number(From);
        archive.Flag(IsStale);
        archive.Flag(Motion is not null);
        Motion?.Write(archive);
        archive.Flag(Reading is not null);
        Reading?.Write(archive);
        archive.Flag(Before is not null);
        Before?.Write(archive);
        if (archive.Flag(Checkpoint is not null))
        {
            archive.List(Checkpoint!, MostNumbers);
        }

        archive.Flag(Reset is not null);
        Reset?.Transfer(archive);
    }

    public void RequireFresh()
    {
        if (IsStale)
        {
            throw new InvalidOperationException(FormattableString.Invariant(
                $"The history at time {From} was saved with other equations than the model has now, so it cannot be repeated."));
        }
    }
}
