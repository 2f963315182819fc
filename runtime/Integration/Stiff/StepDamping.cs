using System.Numerics;

namespace DaruffGen;

/// <summary>
/// What an error in the rates does to an implicit step. It adds up over the step in a slow mode, but only over the decay time in a
/// fast one. As a system, this has the rates so damped, which lets <see cref="RateNoise"/> find the rounding that is left.
/// </summary>
/// <param name="course">The course that is stepped.</param>
/// <param name="matrix">The matrix of the first of the <see cref="RadauModes"/>, factored for the step.</param>
internal sealed class StepDamping(Course course, NewtonMatrix matrix) : OdeSystem
{
    // A course blends the rates between ticks of the clock that are more than this share of it.
    private const double CoarsestTick = 1e-14;

    private readonly OdeSystem system = course.System;
    private readonly double[] imaginary = new double[course.Start.Length];
    private double tick;
    private bool isLate;

    public override Span<double> Point => system.Point;

    public override Span<double> Rate => system.Rate;

    /// <summary>Replaces errors in the rates by the errors in the point that they cause, divided by the step.</summary>
    public void Apply(Span<double> rates)
    {
        Complex share = RadauModes.Values[0];
        Vectors.Scale(imaginary, share.Imaginary, rates);
        Vectors.Scale(rates, share.Real, rates);
        matrix.Solve(rates, imaginary);
    }

    /// <summary>Measures the rounding for a step. That of the stages' times counts, since a fast state follows its input at once.</summary>
    public void Measure(RateNoise noise, double step)
    {
        double latest = Math.Max(Math.Abs(course.Time), course.Done) + Math.Abs(step);
        tick = course.Direction * Math.Min(Math.BitIncrement(latest) - latest, CoarsestTick * course.Interval);
        isLate = false;
        course.MeasureNoise(noise, step);
    }

    public override void Evaluate(double time)
    {
        course.Evaluate(time - course.Time + (isLate ? tick : 0));
        isLate = !isLate;
        Apply(Rate);
    }

    public override double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps) =>
        system.Error(before, error, steps);
}
