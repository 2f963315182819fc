using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Steps by summing the Taylor series of the trajectory. The error comes from the defect at the end of the step, the difference
/// between the slope of the sum and the rate there. Unlike the last terms of the series, it does not vanish by symmetry or at rest.
/// </summary>
internal sealed class TaylorStepper(Course course, ITrajectorySeries series) : IStepper
{
    private readonly OdeSystem system = course.System;
    private readonly AlignedBuffer error = new(course.Start.Length);
    private int terms;
    private bool hasBegun;
    private double unit;
    private double lastStep;

    public int Order => terms + 1;

    public bool IsCalm => series.IsCalm(lastStep / unit);

    /// <summary>Prepares for the rest of a course.</summary>
    /// <param name="order">The highest term of the series.</param>
    /// <param name="length">A guess at the length of a step.</param>
    public TaylorStepper Restart(int order, double length)
    {
        terms = order;
        lastStep = course.Direction * length;
        hasBegun = false;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Begin()
    {
        // In units of the last step the terms stay far from overflow, whatever the model's unit of time.
        unit = lastStep;
        series.Expand(course.Start, course.Time, unit, terms);

        // Error control knows better once it has seen a step.
        double length = hasBegun ? double.PositiveInfinity : FirstLength();
        hasBegun = true;
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(double step)
    {
        Span<double> defect = error.Span;
        series.Sum(step / unit, system.Point, defect);
        course.Evaluate(step);

        // The defect grows as the power of the time that the last term has, and the error is its integral.
        double weight = step / Order;
        Vectors.Combine(defect, weight / unit, defect, -weight, system.Rate);

        // Taking it off makes the result about ten times better than the estimate, as in a Runge-Kutta pair.
        Vectors.AddScaled(system.Point, -1, defect);
        lastStep = step;
        return course.Judge(defect, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(double fraction, int stride, Span<double> values)
    {
        double tau = fraction * lastStep / unit;
        if (values.Length == course.Start.Length)
        {
            series.Sum(tau, values, []);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = series.Sum(tau, i * stride);
        }
    }

    // The length at which the last two terms reach the error that is allowed: infinite if they vanish, and NaN if they do not exist.
    private double FirstLength()
    {
        double last = Math.Pow(Share(terms), -1.0 / terms);
        double lastButOne = Math.Pow(Share(terms - 1), -1.0 / (terms - 1));
        double length = Math.Abs(unit) * Math.Min(last, lastButOne);
        return length > 0 ? length : double.NaN;
    }

    // The size of a term in a step of one unit, as a share of the error that is allowed.
    private double Share(int order)
    {
        series.CopyOrder(order, error.Span);
        return system.Error(course.Start, error.Span, course.Interval / Math.Abs(unit));
    }
}
