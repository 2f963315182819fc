using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Resamples weighted particles, then parts the copies by Metropolis-Hastings sweeps that leave the target as it is. Each half
/// of the particles takes its proposal from the other. One fitted to the same particles would favour the places of the
/// outermost, which would then leave them too readily and thin the tails.
/// </summary>
internal sealed class Rejuvenation
{
    // The rows of the books. An excess is the log density of the anchor over that of the proposal.
    private const int Excess = 0, ProposedExcess = 1, Memory = 2, BookRows = 3;

    // The acceptance that the size of steps aims at, and those above which jumps are worth every sweep and every other.
    private const double StepAcceptance = 0.35, GoodJumps = 0.25, FairJumps = 0.05;

    private readonly EnsembleTools tools;
    private readonly Target target;
    private readonly Proposal early;
    private readonly Proposal late;
    private readonly BlockWork open;
    private readonly BlockWork propose;
    private readonly BlockWork accept;
    private readonly Ensemble origins;
    private readonly Ensemble states = new();
    private readonly Ensemble scores = new();
    private readonly Ensemble books = new();
    private int[] ancestors = [];
    private Estimate? estimate;
    private double stepSize;
    private int firstLate;
    private bool jumping;
    private ulong key;

    public Rejuvenation(EnsembleTools tools, DensityFit fit, Target target)
    {
        (this.tools, this.target) = (tools, target);
        origins = new Ensemble(tools.States);
        (open, propose, accept) = (Open, Propose, Accept);
        (early, late) = (new Proposal(tools, fit), new Proposal(tools, fit));
    }

    private int ScratchRows => Math.Max(early.ScratchRows, late.ScratchRows);

    private Window Window => estimate!.Shape.Window;

    /// <summary>Forgets what earlier updates have taught, since that is not saved with a filter.</summary>
    public void Begin() => stepSize = 0.5;

    /// <summary>Returns how much the particles still remember of their ancestors: the mean squared correlation.</summary>
    /// <param name="estimate">Its window has origins in the coordinates of a density.</param>
    /// <param name="wanted">The memory at which to stop.</param>
    /// <param name="mostSweeps">When to stop anyway.</param>
    public double Run(Estimate estimate, double wanted, int mostSweeps)
    {
        const int LeastRefits = 2, MostRefits = 6;
        this.estimate = estimate;
        Weights weights = estimate.Cloud.Weights;
        double growth = weights.Count / weights.Effective;
        bool fitted = Resample(weights);
        (double memory, double stuck) = Sweep(wanted, mostSweeps);

        // The copies of a few survivors first have to spread out before a proposal can be fitted to them.
        for (int refits = 0; !fitted && refits < MostRefits && (refits < LeastRefits || memory > wanted); refits++)
        {
            FitProposals(firstLate = origins.Blocks / 2);
            (double kept, double stayed) = Sweep(wanted, mostSweeps);
            (memory, stuck) = (memory * kept, stuck * stayed);
        }

        // The weights of particles that never move multiply from one resampling to the next; those of the others add up.
        double before = estimate.Shape.Inefficiency;
        estimate.Shape.Inefficiency = Math.Min(weights.Count, 1 + stuck * (before * growth - 1) + (memory - stuck) * (before + growth - 2));
        return memory;
    }

    /// <summary>The mean log density of the anchor at the origins.</summary>
    public double MeanAnchorDensity()
    {
        using var scratch = new Scratch((Density.ScratchRows + 1) * Block.Lanes);
        Span<double> values = scratch.Span.Row(Density.ScratchRows);
        double sum = 0;
        for (int block = 0; block < Window.Origins.Particles.Blocks; block++)
        {
            Window.Density.Evaluate(Window.Origins.Particles.Block(block), values, scratch.Span);
            sum += Vectors.Dot(values[..Window.Origins.Particles.Filled(block)], estimate!.Cloud.Weights.Row(block));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TakeWhere(Span<Vector<double>> taken, Span<double> from, Span<double> to)
    {
        Span<Vector<double>> proposed = from.AsVectors(), own = to.AsVectors();
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = Vector.ConditionalSelect(taken[i & (taken.Length - 1)], proposed[i], own[i]);
        }
    }

    // Fits a proposal to the blocks on each side of a boundary, and returns whether both had enough particles.
    private bool FitProposals(int boundary)
    {
        Weights weights = estimate!.Cloud.Weights;
        double first = early.Fit(Window, weights, (0, boundary), target.Reading);
        double second = late.Fit(Window, weights, (boundary, Window.Origins.Particles.Blocks), target.Reading);
        return Math.Min(first, second) >= Math.Min(weights.Count / 16.0, 30 + 2 * Window.Origins.States);
    }

    private Proposal ProposalFor(int block) => block < firstLate ? late : early;

    // The proposals are fitted first, while the particles are still distinct. Returns whether that went well.
    private bool Resample(Weights weights)
    {
        ancestors = ancestors.Length == weights.Count ? ancestors : new int[weights.Count];
        weights.Choose(estimate!.Draws.Uniform(), ancestors);
        int boundary = Window.Origins.Particles.Blocks / 2, firstOfLate = ancestors.AsSpan().IndexOfAnyInRange(boundary * Block.Lanes, int.MaxValue);
        firstLate = ((firstOfLate < 0 ? ancestors.Length : firstOfLate) + Block.Lanes / 2) / Block.Lanes;
        bool fitted = FitProposals(boundary);
        weights.SetEqual(weights.Count);
        Descend(Window.Origins.Particles, origins);
        Descend(estimate.Cloud.Particles, states);
        Descend(Window.Scores, scores);
        return fitted;
    }

    private void Descend(Ensemble ensemble, Ensemble spare)
    {
        ensemble.CopyTo(spare, ancestors);
        spare.CopyTo(ensemble);
    }

    // Returns the mean memory, and the share of particles that never moved.
    private (double Memory, double Stuck) Sweep(double wanted, int mostSweeps)
    {
        int blocks = origins.Blocks;
        books.Resize(BookRows, origins.Count);
        tools.Passes.Run(open, blocks, ScratchRows + 1);
        double memory = 1, stuck = 1, jumpAcceptance = 1;
        for (int sweep = 0; sweep < mostSweeps && memory > wanted; sweep++)
        {
            jumping = jumpAcceptance >= GoodJumps || (jumpAcceptance >= FairJumps && sweep % 2 == 0);
            key = estimate!.Draws.Next();
            tools.Passes.Run(propose, blocks, ScratchRows + 1);
            target.Replay(Window, origins, states, scores, estimate.Draws);
            key = estimate.Draws.Next();
            Span<double> sums = tools.Passes.Run(accept, blocks, 5, sums: 3, Passes.Light);
            (double acceptance, memory, stuck) = (sums[0], sums[1], sums[2]);
            if (jumping)
            {
                jumpAcceptance = acceptance;
            }
            else
            {
                stepSize = Math.Min(1, stepSize * Math.Clamp(acceptance / StepAcceptance, 0.3, 1.6));
            }
        }

        return (memory, stuck);
    }

    private void Open(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> own = Window.Origins.Particles.Block(block), logProposal = scratch.Row(ScratchRows);
        ProposalFor(block).Evaluate(own, logProposal, scratch);
        WriteExcess(own, logProposal, books.Row(block, Excess), scratch);
        books.Row(block, Memory).Fill(1);
    }

    private void Propose(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> logProposal = scratch.Row(ScratchRows);
        ProposalFor(block).Draw(jumping ? null : stepSize, key, block, Window.Origins.Particles.Block(block), origins.Block(block), logProposal, scratch);
        WriteExcess(origins.Block(block), logProposal, books.Row(block, ProposedExcess), scratch);
    }

    private void WriteExcess(Span<double> points, Span<double> logProposal, Span<double> excess, Span<double> scratch)
    {
        Window.Density.Evaluate(points, excess, scratch);

        // A wide start is a standard Gaussian, whose logarithm only has to be scaled.
        Vectors.Scale(excess, 1 / (target.Width * target.Width), excess);
        Vectors.AddScaled(excess, -1, logProposal);
    }

    // Sums the accepted proposals, the memory and the particles that never moved.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> gain = scratch.Row(3), uniforms = scratch.Row(4);
        Vectors.Combine(gain, 1, books.Row(block, ProposedExcess), -1, books.Row(block, Excess));
        Vectors.AddScaled(gain, 1, scores.Row(block, Target.Settled));
        Vectors.AddScaled(gain, -1, Window.Scores.Row(block, Target.Settled));
        Vectors.AddScaled(gain, target.Power, scores.Row(block, Target.Fresh));
        Vectors.AddScaled(gain, -target.Power, Window.Scores.Row(block, Target.Fresh));
        Normals.FillUniform(key, block, uniforms);

        Span<Vector<double>> taken = gain.AsVectors(), memory = books.Row(block, Memory).AsVectors();
        double kept = jumping ? 0 : 1 - stepSize * stepSize;
        for (int i = 0; i < taken.Length; i++)
        {
            taken[i] = Vector.GreaterThan<double>(taken[i], Vector.Log(uniforms.AsVectors()[i]));
            memory[i] = Vector.ConditionalSelect(taken[i], memory[i] * Math.Min(kept, 1 - 1e-15), memory[i]);
            scratch.Row(0).AsVectors()[i] = taken[i] & Vector<double>.One;
            scratch.Row(1).AsVectors()[i] = memory[i];
            scratch.Row(2).AsVectors()[i] = Vector.Equals<double>(memory[i], Vector<double>.One) & Vector<double>.One;
        }

        TakeWhere(taken, origins.Block(block), Window.Origins.Particles.Block(block));
        TakeWhere(taken, states.Block(block), estimate!.Cloud.Particles.Block(block));
        TakeWhere(taken, scores.Block(block), Window.Scores.Block(block));
        TakeWhere(taken, books.Row(block, ProposedExcess), books.Row(block, Excess));
        CrossSums.Add(scratch.Rows(0, 3), estimate.Cloud.Weights.Row(block), sums);
    }
}
