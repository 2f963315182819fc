using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The body of a prediction on a <see cref="Tape"/>: its interval, a signature, the noise, each state's σ and the model's parameters.</summary>
internal readonly ref struct RecordedPrediction(Span<double> body, int states)
{
    private const int Header = 4, Samples = 128;

    private readonly Span<double> body = body;

    public double From => body[0];

    public double To => body[1];

    public int NoiseRank => (int)body[3];

    public Span<double> NoiseRoot => body.Slice(Header, NoiseRank > 0 ? states * states : 0);

    public Span<double> Sigmas => body.Slice(Header + NoiseRoot.Length, states);

    public Span<double> Prepared => body[(Header + NoiseRoot.Length + states)..];

    public static int LengthOf(int states, Propagation? motion, int noiseRank) =>
        Header + (noiseRank > 0 ? states * states : 0) + (motion is null ? 0 : states + motion.Prepared.Length);

    public void Write(Propagation? motion, ReadOnlySpan<double> noiseRoot, int noiseRank)
    {
        body.Clear();
        body[3] = noiseRank;
        noiseRoot[..NoiseRoot.Length].CopyTo(NoiseRoot);
        if (motion is not null)
        {
            (body[0], body[1]) = (motion.From, motion.To);
            body[2] = motion.ReadsModel ? Signature(motion.Equations) : 0;
            motion.Sigmas.CopyTo(Sigmas);
            motion.Prepared.CopyTo(Prepared);
        }
    }

    /// <summary>Lengthens the interval by a motion that goes on from its end with the same parameters, if it is one.</summary>
    public bool TryExtend(Propagation motion)
    {
        bool continues = motion.IsContinuous && NoiseRank == 0 && To == motion.From
            && (motion.ReadsModel ? StillHolds(motion) : Prepared.SequenceEqual(motion.Prepared));
        if (continues)
        {
            body[1] = motion.To;
            body[2] = motion.ReadsModel ? Signature(motion.Equations) : 0;
        }

        return continues;
    }

    /// <summary>Whether a model that has to be asked again for its parameters still gives those that it gave.</summary>
    public bool StillHolds(Propagation motion)
    {
        try
        {
            return !motion.ReadsModel || Signature(motion.Equations) == body[2];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The model's own code no longer has its inputs for that time.
            return false;
        }
    }

    // A hash of the parameters at many times.
    private double Signature(Equations dynamics)
    {
        using var uniforms = new Scratch(dynamics.Uniforms);
        ulong hash = Fnv.Empty;
        for (int sample = 0; sample <= Samples; sample++)
        {
            dynamics.Prepare(Math.Min(To, From + (To - From) * sample / Samples), To - From, uniforms.Span);
            hash = Fnv.Add(hash, uniforms.Span);
        }

        return Fnv.Whole(hash);
    }
}
