namespace DaruffGen;

/// <summary>What a value that a script notes is the argument of.</summary>
internal enum Cue
{
    Exponential,
    Saturating,
    Wave,
    Divisor,
}

/// <summary>
/// The decisions of one run of a routine, in their order. A later run can be made to take the same ones, which continues that piece of
/// the routine past its edges. It also collects the margins of those decisions, and the arguments of functions that can be narrow.
/// </summary>
internal sealed class Script
{
    private readonly List<(double Mode, double Sample)> decisions = [];
    private readonly List<Cue> cues = [];
    private readonly List<double> arguments = [];
    private double[] margins = [];
    private int length;
    private int next;
    private int nextMargin;
    private bool isRecording;

    /// <summary>The number of margins of the recorded run.</summary>
    public int Margins { get; private set; }

    public IReadOnlyList<Cue> Cues => cues;

    /// <summary>Whether the margins of the next run are wanted.</summary>
    public bool KeepsMargins { get; set; }

    /// <summary>Makes the next run the one that is recorded.</summary>
    public void Record()
    {
        decisions.Clear();
        cues.Clear();
        Margins = 0;
        isRecording = true;
    }

    /// <summary>Forgets what was recorded, so that later runs decide for themselves.</summary>
    public void Void()
    {
        Record();
        isRecording = false;
    }

    /// <summary>Begins a run on polynomials of this length.</summary>
    public void Begin(int polynomialLength)
    {
        length = polynomialLength;
        next = nextMargin = 0;
        arguments.Clear();
    }

    public void End()
    {
        Margins = isRecording ? nextMargin : Margins;
        isRecording = false;
    }

    public bool HasDecisionsOf(Script other)
    {
        bool isSame = decisions.Count == other.decisions.Count;
        for (int i = 0; isSame && i < decisions.Count; i++)
        {
            isSame = decisions[i].Mode.Equals(other.decisions[i].Mode);
        }

        return isSame;
    }

    /// <summary>The mode that the run is to take, and a value that leads to it, given those that it would take by itself.</summary>
    public (double Mode, double Sample) Decide(double mode, double sample)
    {
        if (isRecording)
        {
            decisions.Add((mode, sample));
        }

        return next < decisions.Count ? decisions[next++] : (mode, sample);
    }

    /// <summary>Room for the next margin, or nothing if it is not wanted.</summary>
    public Span<double> NextMargin()
    {
        int index = nextMargin++;
        if (!KeepsMargins)
        {
            return [];
        }

        if (margins.Length < nextMargin * length)
        {
            Array.Resize(ref margins, 2 * nextMargin * length);
        }

        return margins.AsSpan(index * length, length);
    }

    public void Note(Cue cue, double argument)
    {
        if (isRecording)
        {
            cues.Add(cue);
        }

        arguments.Add(argument);
    }

    /// <summary>Writes the first terms of each margin of the last run. One that a failure kept it from reaching is NaN.</summary>
    public void CopyMargins(int terms, Span<double> target)
    {
        target[..(Margins * terms)].Fill(double.NaN);
        for (int i = 0; i < Math.Min(Margins, nextMargin); i++)
        {
            margins.AsSpan(i * length, terms).CopyTo(target[(i * terms)..]);
        }
    }

    /// <summary>The arguments of the last run, one for each cue.</summary>
    public double Argument(int cue) => cue < arguments.Count ? arguments[cue] : double.NaN;
}
