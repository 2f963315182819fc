namespace DaruffGen;

/// <summary>
/// The predictions and readings of a <see cref="Window"/>, as plain numbers in memory of a fixed size. Each entry has its kind,
/// its length, the mean about which angles were gathered before it, and a body.
/// </summary>
internal sealed class Tape(int states)
{
    /// <summary>The kind of a prediction. That of a reading is its number among the model's sensors.</summary>
    public const int PredictionKind = -1;

    // These bound the time that one replay takes.
    private const int MostPredictions = 256, MostReadings = 1024;

    private readonly int capacity = 32_768 + 16 * states * states;
    private double[] values = [];
    private int lastEntry;
    private int afterPrediction;

    public int Length { get; private set; }

    public int Predictions { get; private set; }

    public int Readings { get; private set; }

    /// <summary>Whether any of the predictions added noise.</summary>
    public bool IsNoisy { get; private set; }

    public bool IsHalfFull => 2 * Length > capacity || 2 * Predictions > MostPredictions || 2 * Readings > MostReadings;

    private Span<double> Memory => Reserve();

    public Span<double> Reserve() => values.Length > 0 ? values : values = GC.AllocateUninitializedArray<double>(capacity);

    public void Clear()
    {
        Length = afterPrediction = 0;
        Predictions = Readings = 0;
        IsNoisy = false;
    }

    /// <summary>The entry that begins at a position.</summary>
    public Entry At(int position) => new(values.AsSpan(position, (int)values[position + 1]), states);

    public bool TryAddReading(ReadOnlySpan<double> reference, int number, Reading reading, double power)
    {
        if (Readings == MostReadings || !TryAdd(number, reference, 1 + reading.Length))
        {
            return false;
        }

        Span<double> body = At(lastEntry).Body;
        body[0] = power;
        reading.Sign(reference);
        reading.Write(body[1..]);
        Readings++;
        return true;
    }

    /// <summary>Averages a reading into an earlier one that it repeats, with no prediction between them. A state at rest then never fills the tape.</summary>
    /// <param name="number">The sensor's number.</param>
    /// <param name="reading">The new reading.</param>
    /// <param name="power">The power of its likelihood.</param>
    /// <param name="earlier">Room for another reading of that sensor.</param>
    public bool TryMerge(int number, Reading reading, double power, Reading earlier)
    {
        const int MostSearched = 64;
        for (int position = afterPrediction, count = 0; position < Length && count < MostSearched; position += At(position).Length, count++)
        {
            Span<double> body = At(position).Body;
            if (At(position).Kind != number)
            {
                continue;
            }

            earlier.Read(body[1..]);
            reading.Sign(At(position).Reference);
            if (earlier.TryMerge(body[0], reading, power))
            {
                body[0] += power;
                earlier.Write(body[1..]);
                return true;
            }
        }

        return false;
    }

    public bool TryAddPrediction(ReadOnlySpan<double> reference, Propagation? motion, ReadOnlySpan<double> noiseRoot, int noiseRank)
    {
        if (noiseRank == 0 && (motion is null || TryExtend(motion)))
        {
            return true;
        }

        if (Predictions == MostPredictions || !TryAdd(PredictionKind, reference, RecordedPrediction.LengthOf(states, motion, noiseRank)))
        {
            return false;
        }

        motion?.Sign(reference);
        new RecordedPrediction(At(lastEntry).Body, states).Write(motion, noiseRoot, noiseRank);
        Predictions++;
        afterPrediction = Length;
        IsNoisy |= noiseRank > 0;
        return true;
    }

    public void CopyTo(Tape other)
    {
        other.Length = Length;
        other.Predictions = Predictions;
        other.Readings = Readings;
        other.IsNoisy = IsNoisy;
        other.lastEntry = lastEntry;
        other.afterPrediction = afterPrediction;
        if (Length > 0)
        {
            Memory[..Length].CopyTo(other.Memory);
        }
    }

    public void Transfer(Archive archive)
    {
        Length = archive.Count(Length, capacity);
        Predictions = archive.Count(Predictions, MostPredictions);
        Readings = archive.Count(Readings, MostReadings);
        IsNoisy = archive.Flag(IsNoisy);
        afterPrediction = archive.Count(afterPrediction, Length);
        lastEntry = archive.Count(Length == 0 ? 0 : lastEntry, Length);
        archive.Numbers(Length == 0 ? [] : Memory[..Length]);
    }

    // A trajectory that is only cut into pieces is one prediction.
    private bool TryExtend(Propagation motion)
    {
        if (Length == 0 || At(lastEntry).Kind != PredictionKind)
        {
            return false;
        }

        motion.Sign(At(lastEntry).Reference);
        return new RecordedPrediction(At(lastEntry).Body, states).TryExtend(motion);
    }

    private bool TryAdd(int kind, ReadOnlySpan<double> reference, int bodyLength)
    {
        int length = 2 + states + bodyLength;
        if (Length + length > capacity)
        {
            return false;
        }

        Span<double> entry = Memory.Slice(Length, length);
        (entry[0], entry[1]) = (kind, length);
        reference.CopyTo(entry[2..]);
        lastEntry = Length;
        Length += length;
        return true;
    }

    internal readonly ref struct Entry(Span<double> values, int states)
    {
        private readonly Span<double> values = values;

        public int Kind => (int)values[0];

        public int Length => values.Length;

        public Span<double> Reference => values.Slice(2, states);

        public Span<double> Body => values[(2 + states)..];
    }
}
