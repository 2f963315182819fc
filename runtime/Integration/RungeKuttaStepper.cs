using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Steps by the <see cref="DormandPrince"/> pair of orders 8 and 7. It needs nothing but the rates, so it suits every system.</summary>
internal sealed class RungeKuttaStepper(Course course) : IStepper
{
    private readonly OdeSystem system = course.System;
    private readonly AlignedBuffer stages = new(DormandPrince.Stages * course.Start.Length);
    private readonly AlignedBuffer error = new(course.Start.Length);
    private double lastStep;

    // The dense output of some entries as polynomials. Writing them pays from the second sample of a step on.
    private double[] curves = [];
    private (int Stride, int Count) curved;
    private bool wasSampled;
    private bool isStraight;

    public int Order => 8;

    /// <summary>The rates at the stages of the last step, one after another. The first is the rate at its start.</summary>
    public Span<double> Stages => stages.Span;

    public double Begin()
    {
        course.Evaluate(0);
        system.Rate.CopyTo(Stages);
        return double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(double step)
    {
        Span<double> point = system.Point, rate = system.Rate, start = course.Start, rates = Stages;
        for (int stage = 1; stage < DormandPrince.Stages; stage++)
        {
            StageSums.Weighted(point, 1, start, step, DormandPrince.Row(stage), rates);
            course.Evaluate(step * DormandPrince.Nodes[stage]);
            rate.CopyTo(rates[(stage * start.Length)..]);
        }

        StageSums.Weighted(point, 1, start, step, DormandPrince.Eighth, rates);
        StageSums.Weighted(error.Span, 0, start, step, DormandPrince.Difference, rates);
        lastStep = step;
        curved = default;
        wasSampled = isStraight = false;
        return course.Judge(error.Span, step);
    }

    public bool InterpolatesExactly() => isStraight = Stages[course.Start.Length..].SequenceEqual(Stages[..^course.Start.Length]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(double fraction, int stride, Span<double> values)
    {
        if (isStraight)
        {
            ReadLine(fraction * lastStep, stride, values);
        }
        else if (wasSampled && values.Length < course.Start.Length)
        {
            ReadCurves(fraction, stride, values);
        }
        else
        {
            SumStages(fraction, stride, values);
        }

        wasSampled = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadLine(double time, int stride, Span<double> values)
    {
        ReadOnlySpan<double> start = course.Start, rates = Stages;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = start[i * stride] + (time * rates[i * stride]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadCurves(double fraction, int stride, Span<double> values)
    {
        const int Terms = DormandPrince.DenseTerms;
        if (curved != (stride, values.Length))
        {
            curved = (stride, values.Length);
            curves = curves.Length < values.Length * Terms ? new double[values.Length * Terms] : curves;
            for (int i = 0; i < values.Length; i++)
            {
                DormandPrince.Curve(Stages[(i * stride)..], course.Start.Length, curves.AsSpan(i * Terms, Terms));
            }
        }

        ReadOnlySpan<double> start = course.Start;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = start[i * stride] + (lastStep * Collocation.At(curves.AsSpan(i * Terms, Terms), fraction));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumStages(double fraction, int stride, Span<double> values)
    {
        Span<double> weights = stackalloc double[DormandPrince.Stages], start = course.Start, rates = Stages;
        DormandPrince.Dense(fraction, weights);
        if (values.Length == start.Length)
        {
            StageSums.Weighted(values, 1, start, lastStep, weights, rates);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            double sum = weights[0] * rates[i * stride];
            for (int stage = DormandPrince.FirstAccurate; stage < weights.Length; stage++)
            {
                sum += weights[stage] * rates[(stage * start.Length) + (i * stride)];
            }

            values[i] = start[i * stride] + (lastStep * sum);
        }
    }
}
