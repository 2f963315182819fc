using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>
/// Steps by the Adams predictor and corrector, which evaluate the rates twice where Runge-Kutta does 13 times. It suits long courses
/// of smooth dynamics whose rates are costly. Runge-Kutta takes the first steps, until there are enough past rates.
/// </summary>
internal sealed class AdamsStepper(Course course) : IStepper
{
    // An Adams step is about this share of the step that Runge-Kutta could take.
    private const double RelativeLength = 0.36;

    // Quickly growing steps would make the extrapolation magnify rounding.
    private const double MostGrowth = 1.1, MostStartingGrowth = 1.3;

    // The next step aims at this share of the error that is allowed.
    private const double Aim = 0.3;

    // The difference of two correctors leaves out the error of evaluating at the predicted point, and the margin that Runge-Kutta has.
    private const double Caution = 16;

    // Runge-Kutta is tried again after this many steps, and whenever their number has grown by this factor.
    private const int FirstTrial = 32, TrialSpacing = 3;

    // At less precision, stability limits the steps and Runge-Kutta is as fast.
    private const double LeastPrecision = 1e9;

    private readonly OdeSystem system = course.System;
    private readonly RungeKuttaStepper starter = new(course);
    private readonly RateHistory history = new(course.Start.Length);
    private readonly AdamsWeights weights = new();
    private readonly AlignedBuffer miss = new(course.Start.Length);
    private double lastStep;
    private double nextLength;
    private double longest;
    private long steps;
    private long nextTrial;

    // How many Adams steps cost as much as one of Runge-Kutta.
    private double worth;

    /// <summary>A step that is tried again has the same past, so its error falls more slowly than the order of the method says.</summary>
    public int Order => history.IsFull ? 4 : starter.Order;

    public bool HasShortSteps => true;

    /// <summary>Whether this method would cover the rest of a course with less work than Runge-Kutta.</summary>
    public static bool IsFaster(Workload work)
    {
        double start = AdamsWeights.Count * work.RungeKuttaStepCost;
        double steps = work.Course.Left / Math.Min(work.Longest, RelativeLength * work.Step);
        return start + (steps * StepCost(work)) < work.RungeKuttaCost && work.Precision() >= LeastPrecision;
    }

    /// <summary>Prepares for the rest of a course.</summary>
    public AdamsStepper Restart(Workload work)
    {
        history.Clear();
        nextLength = RelativeLength * work.Step;
        worth = work.RungeKuttaStepCost / StepCost(work);
        longest = work.Longest;
        steps = 0;
        nextTrial = FirstTrial;
        return this;
    }

    public double Begin()
    {
        if (++steps == nextTrial && IsOvertaken())
        {
            return double.NaN;
        }

        if (history.IsFull)
        {
            course.Evaluate(0);
        }
        else
        {
            starter.Begin();
        }

        history.Add(course.Done, system.Rate);
        return nextLength;
    }

    public double Try(double step)
    {
        lastStep = step;
        double share = history.IsFull ? PredictAndCorrect(step) : starter.Try(step);
        nextLength = Math.Abs(step) * Growth(share);
        return share;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(double fraction, int stride, Span<double> values)
    {
        if (!history.IsFull)
        {
            starter.Interpolate(fraction, stride, values);
            return;
        }

        weights.Integrate(Math.Max(fraction, 1e-300));
        for (int i = 0, entry = 0; i < values.Length; i++, entry += stride)
        {
            values[i] = course.Start[entry] + (lastStep * (history.Sum(weights.Predictor, entry) + (weights.Corrector * miss.Span[entry])));
        }
    }

    private static double StepCost(Workload work) => 1200 + (2 * work.RateCost) + (25 * work.PointVectors);

    // Stability limits Adams far sooner than Runge-Kutta, and at steps so short that they would not seem stiff.
    private bool IsOvertaken()
    {
        nextTrial *= TrialSpacing;
        double length = worth * nextLength;
        if (length > Math.Min(course.Left, longest))
        {
            return false;
        }

        starter.Begin();
        double share = starter.Try(course.Direction * length);
        course.Start.CopyTo(system.Point);
        return share <= 1;
    }

    private double Growth(double share) => history.IsFull
        ? Math.Min(MostGrowth, Math.Pow(share / Aim, -1.0 / (AdamsWeights.Count + 1)))
        : Math.Min(MostStartingGrowth, RelativeLength * Math.Pow(share, -1.0 / starter.Order));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PredictAndCorrect(double step)
    {
        weights.Begin(history.Places, course.Done, Math.Abs(step));
        weights.Integrate(1);
        history.Sum(weights.Predictor, weights.Extrapolation);
        Span<double> meanRate = history.FirstSum, expected = history.SecondSum;
        Vectors.Combine(system.Point, 1, course.Start, step, meanRate);

        course.Evaluate(step);
        Span<double> error = expected;
        Correct(step * weights.Corrector, Caution * step * weights.Difference, expected, error);
        return course.Judge(error, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct(double correction, double difference, Span<double> expected, Span<double> error)
    {
        Span<Vector<double>> points = InVectors(system.Point), rates = InVectors(system.Rate), misses = InVectors(miss.Span);
        Span<Vector<double>> expectations = InVectors(expected), errors = InVectors(error);
        for (int i = 0; i < points.Length; i++)
        {
            Vector<double> missed = rates[i] - expectations[i];
            misses[i] = missed;
            points[i] += correction * missed;
            errors[i] = difference * missed;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> InVectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
