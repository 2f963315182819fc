using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Finds the stages of a <see cref="Radau"/> step by Newton's method, with one Jacobian for all stages and sweeps.</summary>
internal sealed class RadauNewton
{
    // The share of a step's allowed error that the iteration may leave.
    private const double Leftover = 0.05;

    private const int MostSweeps = 14;

    // Corrections that shrink by less than this have met rounding, or will not converge.
    private const double Stalling = 0.6;

    // The rounding of one degree is magnified in the next, beyond any that the rates show. Corrections that stall after they have
    // fallen to this share of the largest are such jitter.
    private const double JitterShare = 1e-8;

    // How many times the jitter of one sweep may exceed that of another.
    private const double JitterRange = 4;

    private readonly Course course;
    private readonly OdeSystem system;
    private readonly int length;
    private readonly int degree;
    private readonly NewtonMatrix[] matrices;
    private readonly RateNoise noise;
    private readonly AlignedBuffer rates;
    private readonly AlignedBuffer residuals;
    private readonly AlignedBuffer parts;
    private readonly AlignedBuffer correction;
    private readonly AlignedBuffer judged;
    private double step;
    private double knownJitter;
    private bool knowsNoise;
    private bool jitters;

    public RadauNewton(Course course, IStiffSystem stiff, Jacobians jacobians)
    {
        this.course = course;
        system = course.System;
        length = system.Point.Length;
        degree = jacobians.Layout.Degree;
        matrices = [.. RadauModes.Values.Select(_ => stiff.NewMatrix(jacobians))];
        Damping = new StepDamping(course, matrices[0]);
        noise = new RateNoise(Damping);
        rates = new AlignedBuffer(Radau.Stages * length);
        residuals = new AlignedBuffer(Radau.Stages * length);
        parts = new AlignedBuffer(Radau.Stages * length);
        correction = new AlignedBuffer(length);
        judged = new AlignedBuffer(length);
    }

    public StepDamping Damping { get; }

    /// <summary>The share of the most sweeps that the last solution took.</summary>
    public double Effort { get; private set; }

    /// <summary>Whether the last failure met a value that is not finite.</summary>
    public bool MetNaN { get; private set; }

    /// <summary>Forgets all earlier steps.</summary>
    public void Restart() => knownJitter = 0;

    /// <summary>Prepares for a step, with the Jacobians as they now are.</summary>
    public void Factor(double signedStep)
    {
        step = signedStep;
        knowsNoise = false;
        jitters = false;
        noise.Forget();
        for (int mode = 0; mode < matrices.Length; mode++)
        {
            matrices[mode].Factor(step * RadauModes.Values[mode]);
        }
    }

    /// <summary>Improves a guess until it solves the step, and returns false if it does not come to that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(RadauStages stages)
    {
        int most = MostSweeps + (2 * degree), stalls = 0;
        double last = 0, lastRatio = 0, peak = 0;
        for (int sweep = 0; sweep < most; sweep++)
        {
            Sweep(stages);
            double size = Judge(stages, correction.Span);
            double ratio = sweep == 0 ? 0 : size / last;
            bool hasStalled = ratio > Stalling;
            if (hasStalled)
            {
                size = JudgeBeyondNoise(stages, correction.Span);
            }

            MetNaN = double.IsNaN(size);
            double contraction = Math.Min(Stalling, Math.Max(ratio, lastRatio));
            double toCome = sweep < 2 || hasStalled ? size : size * contraction / (1 - contraction);
            peak = Math.Max(peak, size);
            jitters = hasStalled && lastRatio > Stalling && toCome > Leftover && IsJitter(size, peak);
            if (size == 0 || jitters || (sweep > 0 && toCome <= Leftover))
            {
                Effort = (sweep + 1.0) / most;
                return true;
            }

            // A degree is driven by the corrections of those below, so it may grow until they have settled.
            if (MetNaN || (hasStalled && ++stalls > (2 * degree) + 1))
            {
                return false;
            }

            last = size;
            lastRatio = ratio;
        }

        return false;
    }

    /// <summary>An error as a share of what the step may have. It leaves the end of the step in the system's point.</summary>
    public double Judge(RadauStages stages, ReadOnlySpan<double> error)
    {
        stages.Place(Radau.Stages - 1, course.Start, system.Point);
        Span<double> sizes = judged.Span;
        error.CopyTo(sizes);
        for (int i = 0; jitters && i < sizes.Length; i++)
        {
            sizes[i] = Math.Max(0, Math.Abs(sizes[i]) - (JitterRange * correction.Span[i]));
        }

        return course.Judge(judged.Span, step, noise);
    }

    /// <summary>The same, without what the rounding of the rates explains.</summary>
    public double JudgeBeyondNoise(RadauStages stages, ReadOnlySpan<double> error)
    {
        if (!knowsNoise)
        {
            Damping.Measure(noise, step);
            knowsNoise = true;
        }

        return Judge(stages, error);
    }

    private bool IsJitter(double size, double peak)
    {
        if (degree > 0 && size <= JitterShare * peak)
        {
            knownJitter = size;
        }

        return size <= JitterRange * knownJitter;
    }

    // Solves (I − step·A⊗J)·change = step·A·rates − stages, mode by mode.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(RadauStages stages)
    {
        for (int stage = 0; stage < Radau.Stages; stage++)
        {
            stages.Place(stage, course.Start, system.Point);
            course.Evaluate(step * Radau.Nodes[stage]);
            system.Rate.CopyTo(Slot(rates, stage));
        }

        for (int stage = 0; stage < Radau.Stages; stage++)
        {
            StageSums.Weighted(Slot(residuals, stage), -1, stages[stage], step, Radau.Row(stage), rates.Span);
        }

        for (int part = 0; part < Radau.Stages; part++)
        {
            StageSums.Weighted(Slot(parts, part), 0, course.Start, 1, RadauModes.ToPart(part), residuals.Span);
        }

        for (int mode = 0; mode < matrices.Length; mode++)
        {
            matrices[mode].Solve(Slot(parts, 2 * mode), Slot(parts, (2 * mode) + 1));
        }

        correction.Span.Clear();
        for (int stage = 0; stage < Radau.Stages; stage++)
        {
            Span<double> change = Slot(residuals, stage);
            StageSums.Weighted(change, 0, course.Start, 1, RadauModes.ToStage(stage), parts.Span);
            Vectors.AddScaled(stages[stage], 1, change);
            KeepLarger(correction.Span, change);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Slot(AlignedBuffer buffer, int index) => buffer.Span.Slice(index * length, length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void KeepLarger(Span<double> sizes, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < sizes.Length; i += Vector<double>.Count)
        {
            Vector.Max(new Vector<double>(sizes[i..]), Vector.Abs(new Vector<double>(values[i..]))).CopyTo(sizes[i..]);
        }
    }
}
