using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Steps by the implicit <see cref="Radau"/> method, whose steps no decaying mode limits.</summary>
internal sealed class RadauStepper : IStepper
{
    // The stage whose guess gives the Jacobian for the whole step.
    private const int Middle = Radau.Stages / 2;

    // A polynomial that is continued further than this many of its own steps is a worse guess than standing still.
    private const double FarthestGuess = 3;

    // How many times the damping of a state may fall from the middle of a step to an end.
    private const double MostSoftening = 4;

    // Differences that have rescued a step serve for this many.
    private const int RescueSteps = 8;

    // Rounding that was found not to matter is measured again after this many steps.
    private const int QuietSteps = 8;

    // No stage lies at the start, so only a sample there sees a jump before the first. It counts less, since a smooth defect is
    // largest there, and it holds what the last step left.
    private const double StartWeight = 0.2;

    // The error is sampled halfway between two nodes, where it is largest.
    private static readonly double Probe = (Radau.Nodes[Middle - 1] + Radau.Nodes[Middle]) / 2;
    private static readonly double[] ProbeSlope = Radau.Slope(Probe);
    private static readonly double[] StartSlope = Radau.Slope(0);

    private readonly Course course;
    private readonly OdeSystem system;
    private readonly Jacobians jacobians;
    private readonly RadauNewton newton;
    private readonly AlignedBuffer error;
    private readonly AlignedBuffer startError;
    private readonly double[] middleSlopes;
    private readonly double[] endSlopes;
    private RadauStages stages;
    private RadauStages before;
    private double lastStep;
    private double lastEnd;
    private double stepBefore;
    private double lastShare;
    private double naturalBefore;
    private int rescuesLeft;
    private int stepsToNoise;

    public RadauStepper(Course course, IStiffSystem stiff, Jacobians jacobians)
    {
        this.course = course;
        this.jacobians = jacobians;
        system = course.System;
        newton = new RadauNewton(course, stiff, jacobians);
        error = new AlignedBuffer(system.Point.Length);
        startError = new AlignedBuffer(system.Point.Length);
        stages = new RadauStages(system.Point.Length);
        before = new RadauStages(system.Point.Length);
        middleSlopes = new double[jacobians.Layout.Trajectories * jacobians.Layout.Rows];
        endSlopes = new double[middleSlopes.Length];
    }

    /// <summary>That of the polynomial inside the step. Its end is far more accurate.</summary>
    public int Order => Radau.Stages + 1;

    /// <summary>Forgets all earlier steps.</summary>
    public void Restart()
    {
        lastEnd = double.NaN;
        rescuesLeft = 0;
        stepsToNoise = 0;
        newton.Restart();
    }

    public double Begin()
    {
        bool follows = Math.Abs(course.Done - lastEnd) <= course.Resolution;
        stepBefore = follows ? lastStep : 0;
        (stages, before) = (before, stages);
        rescuesLeft = Math.Max(0, rescuesLeft - 1);
        double natural = follows && lastShare > 0.01 ? Math.Abs(lastStep) * Math.Pow(lastShare, -1.0 / Order) : double.NaN;
        double trend = natural / naturalBefore;
        naturalBefore = natural;

        // Where the step that just meets the tolerance keeps shrinking, as before a jump, every other try would be refused.
        return trend < 0.95 ? 0.9 * natural * Math.Max(trend, 0.3) : double.PositiveInfinity;
    }

    public double Try(double step)
    {
        lastStep = step;
        lastEnd = course.Done + Math.Abs(step);
        if (!Solve(step, byDifferences: rescuesLeft > 0) && !Rescue(step))
        {
            return newton.MetNaN ? double.NaN : ShareForStep(0.5);
        }

        if (rescuesLeft == 0 && Softens(step))
        {
            return ShareForStep(0.5);
        }

        // A step that took most of the sweeps must not grow, or the next one fails.
        return lastShare = Math.Max(EstimateError(step), ShareForStep(1 / newton.Effort));
    }

    public void Interpolate(double fraction, int stride, Span<double> values) => stages.Interpolate(fraction, course.Start, stride, values);

    // The error that makes control multiply the step by about this factor.
    private double ShareForStep(double factor) => Math.Pow(factor, -Order);

    private bool Solve(double step, bool byDifferences)
    {
        if (Math.Abs(step) <= FarthestGuess * Math.Abs(stepBefore))
        {
            stages.Continue(before, step / stepBefore);
        }
        else
        {
            stages.All.Clear();
        }

        stages.Place(Middle, course.Start, system.Point);
        if (byDifferences)
        {
            jacobians.Difference(step * Radau.Nodes[Middle]);
        }
        else
        {
            jacobians.Differentiate(step * Radau.Nodes[Middle]);
        }

        newton.Factor(step);
        return newton.Solve(stages);
    }

    // The guess may have been wild. Or the Jacobian is not that of the rates, as where a state slides along a switch.
    private bool Rescue(double step)
    {
        bool hadGuess = Math.Abs(step) <= FarthestGuess * Math.Abs(stepBefore);
        bool byDifferences = !hadGuess && rescuesLeft == 0;
        stepBefore = 0;
        bool isSolved = Solve(step, byDifferences);
        rescuesLeft = isSolved && byDifferences ? RescueSteps : 0;
        return isSolved;
    }

    // A Jacobian that is far stiffer than the rates at some stage shrinks the corrections there, so that they only seem to have settled.
    private bool Softens(double step)
    {
        jacobians.CopyDiagonals(middleSlopes);
        return SoftensAt(0, step) || SoftensAt(Radau.Stages - 1, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SoftensAt(int stage, double step)
    {
        stages.Place(stage, course.Start, system.Point);
        jacobians.Differentiate(step * Radau.Nodes[stage]);
        jacobians.CopyDiagonals(endSlopes);
        double slow = 1 / Math.Abs(step * RadauModes.Values[0].Real);
        for (int i = 0; i < endSlopes.Length; i++)
        {
            if (Math.Abs(middleSlopes[i]) > MostSoftening * (slow + Math.Abs(endSlopes[i])))
            {
                return true;
            }
        }

        return false;
    }

    // The error in the point that comes from the polynomial's slope missing the rates at a fraction of the step.
    private void SampleDefect(double step, double fraction, ReadOnlySpan<double> slope, Span<double> defect)
    {
        stages.Interpolate(fraction, course.Start, 1, system.Point);
        course.Evaluate(step * fraction);
        StageSums.Weighted(defect, step, system.Rate, -1, slope, stages.All);
        newton.Damping.Apply(defect);
    }

    // Sampling between two nodes also controls the dense output of a fast state, whose end is accurate however long the step is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EstimateError(double step)
    {
        Span<double> defect = error.Span, atStart = startError.Span;
        SampleDefect(step, Probe, ProbeSlope, defect);
        SampleDefect(step, 0, StartSlope, atStart);
        for (int i = 0; i < defect.Length; i++)
        {
            defect[i] = Math.Max(Math.Abs(defect[i]), StartWeight * Math.Abs(atStart[i]));
        }

        double share = newton.Judge(stages, defect);
        if (share <= 0.1 || (share <= 1 && --stepsToNoise > 0))
        {
            return share;
        }

        // Rounding that passed for error would hold the steps back without ever having one refused.
        double truncation = newton.JudgeBeyondNoise(stages, defect);
        stepsToNoise = truncation < 0.7 * share ? 0 : QuietSteps;
        return truncation;
    }
}
