using System.Numerics;
using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The likelihood that the correction aims at: takes origins through a window's tape to the present, and scores them by the
/// readings on it and by the one in hand. Process noise is drawn anew each time, which Metropolis-Hastings allows.
/// </summary>
internal sealed class Target
{
    /// <summary>The rows of the scores: what counts in full, and what is being tempered.</summary>
    public const int Settled = 0, Fresh = 1, ScoreRows = 2;

    private readonly EnsembleTools tools;
    private readonly ModelDescription model;
    private readonly Readings recalled;
    private readonly Propagation? motion;
    private readonly DirectTransport transport;
    private readonly BlockWork place;
    private readonly BlockWork score;
    private readonly double[] reference;
    private (Window Window, Ensemble Origins) placing;
    private (Reading Reading, double Power, int Row) scoring;
    private Ensemble? states;
    private Ensemble? scores;
    private bool tempersTape;

    public Target(EnsembleTools tools, FilterOptions options)
    {
        (this.tools, model) = (tools, tools.Model);
        (place, score) = (Place, Score);
        recalled = new Readings(model);
        motion = model.Dynamics is { } dynamics ? new Propagation(dynamics, model.Discrete, options) { Losses = Losses.Any } : null;
        transport = new DirectTransport(tools.Workers);
        reference = new double[model.States];
    }

    /// <summary>The reading in hand.</summary>
    public Reading Reading { get => field ?? throw new InvalidOperationException("No update has begun."); private set; }

    /// <summary>The power of the fresh scores in the target.</summary>
    public double Power { get; set; }

    /// <summary>
    /// How much wider than a Gaussian anchor the origins were drawn, to find what lies in its tails. The ratio of the two
    /// densities is then part of the fresh score.
    /// </summary>
    public double Width { get; set; }

    /// <param name="reading">The reading in hand.</param>
    /// <param name="mean">The state about which the particles are gathered.</param>
    /// <param name="tempersTape">Whether the readings on the tape are fresh too, because the particles start again from the anchor.</param>
    public void Begin(Reading reading, ReadOnlySpan<double> mean, bool tempersTape)
    {
        Reading = reading;
        mean.CopyTo(reference);
        this.tempersTape = tempersTape;
        Power = 0;
        Width = 1;
    }

    /// <summary>Puts the reading in hand on a window's tape, and its scores with the settled ones.</summary>
    public void Record(Window window)
    {
        Span<double> narrowing = stackalloc double[Block.Lanes];
        for (int block = 0; block < window.Scores.Blocks && window.HasOrigins; block++)
        {
            WriteNarrowing(window.Origins.Particles.Block(block), narrowing);
            Vectors.AddScaled(window.Scores.Row(block, Settled), Power, window.Scores.Row(block, Fresh));
            Vectors.AddScaled(window.Scores.Row(block, Settled), -1, narrowing);
        }

        int number = recalled.NumberOf(Reading.Function);
        if (!window.Tape.TryMerge(number, Reading, Power, recalled[number]))
        {
            window.AddReading(reference, number, Reading, Power);
        }
    }

    /// <summary>Adds to a basis what the reading in hand and those on a tape see, in a frame's coordinates.</summary>
    public void AddSeen(Tape? tape, Frame frame, Basis basis)
    {
        frame.AddCombinations(Reading.Function.Forms, basis);
        for (int position = 0; position < tape?.Length && basis.Count < frame.Rank; position += tape.At(position).Length)
        {
            frame.AddCombinations(tape.At(position).Kind is >= 0 and int number ? recalled[number].Function.Forms : [], basis);
        }
    }

    /// <summary>Takes a hidden spread through the predictions on a tape. Returns false if the mean did not stay in the model's domain.</summary>
    public bool TryFollow(Tape tape, HiddenSpread hidden)
    {
        for (int position = 0; position < tape.Length && motion is not null; position += tape.At(position).Length)
        {
            Tape.Entry entry = tape.At(position);
            if (entry.Kind == Tape.PredictionKind)
            {
                Recall(motion, entry);
                hidden.Follow(motion, transport, entry.Reference);
            }
        }

        return Vectors.IsFinite(hidden.Root);
    }

    /// <summary>Whether the steps on a tape can be made again.</summary>
    public bool CanReplay(Tape tape)
    {
        for (int position = 0; position < tape.Length; position += tape.At(position).Length)
        {
            Tape.Entry entry = tape.At(position);
            if (!(entry.Kind == Tape.PredictionKind ? CanPredictAgain(entry) : CanReadAgain(entry)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the present states and both scores of some origins. A state that left the domain is NaN, and scores −∞.</summary>
    public void Replay(Window window, Ensemble origins, Ensemble states, Ensemble scores, Draws draws)
    {
        (this.states, this.scores, placing) = (states, scores, (window, origins));
        states.Resize(model.States, origins.Count);
        scores.Resize(ScoreRows, origins.Count);
        scores.Values.Clear();
        tools.Passes.Run(place, origins.Blocks, 0, grain: Passes.Light);
        for (int position = 0; position < window.Tape.Length; position += window.Tape.At(position).Length)
        {
            Tape.Entry entry = window.Tape.At(position);
            tools.Manifold.Align(states, entry.Reference);
            if (entry.Kind == Tape.PredictionKind)
            {
                Predict(entry, draws);
            }
            else
            {
                recalled[entry.Kind].Read(entry.Body[1..]);
                AddScores(recalled[entry.Kind], entry.Body[0], tempersTape ? Fresh : Settled);
            }
        }

        tools.Manifold.Align(states, reference);
        AddScores(Reading, 1, Fresh);
    }

    /// <summary>Writes the fresh scores of particles that are at the present already.</summary>
    public void ScoreFresh(Ensemble states, Ensemble scores)
    {
        (this.states, this.scores) = (states, scores);
        for (int block = 0; block < scores.Blocks; block++)
        {
            scores.Row(block, Fresh).Clear();
        }

        AddScores(Reading, 1, Fresh);
    }

    private void Predict(Tape.Entry entry, Draws draws)
    {
        var recorded = new RecordedPrediction(entry.Body, model.States);
        if (motion is not null)
        {
            Recall(motion, entry);
            transport.Move(motion, states!, states!);
        }

        tools.RawNoise.Add(states!, recorded.NoiseRoot, recorded.NoiseRank, draws.Next());
    }

    private void Recall(Propagation propagation, Tape.Entry entry)
    {
        var recorded = new RecordedPrediction(entry.Body, model.States);
        propagation.Recall(entry.Reference, recorded.Sigmas, recorded.From, recorded.To, recorded.Prepared);
    }

    // The logarithm of the anchor's density over that of the wide start.
    private void WriteNarrowing(Span<double> origins, Span<double> result)
    {
        result.Clear();
        if (Width > 1)
        {
            Block.SquaredLengths(origins, result);
            Vectors.Scale(result, -0.5 * (1 - 1 / (Width * Width)), result);
            RowOperations.Shift(ref result[0], ref result[0], -origins.Length / Block.Lanes * Math.Log(Width));
        }
    }

    private bool CanPredictAgain(Tape.Entry entry)
    {
        if (motion is null)
        {
            return true;
        }

        var prediction = new RecordedPrediction(entry.Body, model.States);
        return prediction.StillHolds(motion) && RoutineSignature.Holds(motion.Kernel, motion.Equations.Forms, entry.Reference, prediction.Prepared);
    }

    private bool CanReadAgain(Tape.Entry entry)
    {
        Reading earlier = recalled[entry.Kind];
        if (earlier.Function.Kernel is not RoutineKernel)
        {
            return true;
        }

        earlier.Read(entry.Body[1..]);
        return earlier.StillHolds(entry.Reference);
    }

    private void AddScores(Reading reading, double power, int row)
    {
        scoring = (reading, power, row);
        tools.Passes.Run(score, states!.Blocks, reading.ScratchRows + 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> origin = placing.Origins.Block(block), x = states!.Block(block);
        WriteNarrowing(origin, scores!.Row(block, Fresh));
        if (placing.Window.Anchor == Anchor.Particles)
        {
            origin.CopyTo(x);
            return;
        }

        Frame frame = placing.Window.Density.Frame;
        frame.Colour(origin, x);
        foreach (int first in placing.Window.Anchor == Anchor.Prior ? [] : model.Quaternions)
        {
            Tangent.Lift(frame.Centre.Slice(first, 4), x.Rows(first, 4));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> x = states!.Block(block), values = scratch.Row(0), sizes = scratch.Row(1);
        scoring.Reading.LogLikelihoods(x, values, scratch[(2 * Block.Lanes)..]);
        Block.SquaredLengths(x, sizes);
        Span<Vector<double>> totals = scores!.Row(block, scoring.Row).AsVectors();
        for (int i = 0; i < totals.Length; i++)
        {
            Vector<double> total = totals[i] + scoring.Power * values.AsVectors()[i];
            Vector<double> valid = Vector.IsFinite(total) & Vector.IsFinite(sizes.AsVectors()[i]);
            totals[i] = Vector.ConditionalSelect(valid, total, new Vector<double>(double.NegativeInfinity));
        }
    }
}
