using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A reading set against a Gaussian, with the sensor linearised at the mean: the diagnostics of a straight sensor, and the
/// update of the Kalman filter. Components are taken one at a time on a square root of the covariance (Potter's method),
/// which stays accurate when the prior is far wider than the noise.
/// </summary>
internal sealed class Innovation(int states, Reading reading)
{
    // The share of a state's σ below which a combination of states is lost, in a covariance and in its square root.
    private const double CovarianceRounding = 1e-8, RootRounding = 2e-16;

    private readonly Equations equations = reading.Function.Equations!;
    private readonly int size = reading.Function.Size;
    private readonly double[] sensed = new double[reading.Function.Equations!.Linearization.Outputs + reading.Function.Equations.Linearization.Temporaries];
    private readonly double[] coordinates = new double[reading.Function.Coordinates];
    private readonly double[] measurement = new double[reading.Function.Size];
    private readonly double[] residual = new double[reading.Function.Size];
    private readonly double[] jacobian = new double[reading.Function.Size * states];
    private readonly double[] slopes = new double[reading.Function.Size * states];
    private readonly double[] shift = new double[states];
    private readonly double[] prior = new double[states * states];
    private readonly double[] posterior = new double[states * states];

    public Reading Reading => reading;

    /// <summary>The measurement with quaternions on the side of the prediction, and zero where it is missing.</summary>
    public ReadOnlySpan<double> Measurement => measurement;

    /// <summary>y − h(mean), and zero where y is missing.</summary>
    public ReadOnlySpan<double> Residual => residual;

    /// <summary>The Jacobian H in units of the noise's σ.</summary>
    public ReadOnlySpan<double> Slopes => slopes;

    /// <summary>trace(R⁻¹HPHᵀ): how much more the measurement knows than the prior.</summary>
    public double Information { get; private set; }

    public double Nis { get; private set; }

    public double LogLikelihood { get; private set; }

    /// <summary>The Kalman correction of the mean.</summary>
    public ReadOnlySpan<double> Shift => shift;

    /// <summary>A square root of the prior covariance.</summary>
    public ReadOnlySpan<double> PriorRoot => prior;

    /// <summary>A square root of the Kalman posterior covariance.</summary>
    public ReadOnlySpan<double> PosteriorRoot => posterior;

    /// <summary>Linearises the sensor, and returns false if it or its slope is not finite there.</summary>
    public bool TryLinearize(ReadOnlySpan<double> mean)
    {
        Kernel kernel = equations.Linearization;
        Span<double> outputs = sensed.AsSpan(0, kernel.Outputs);
        Matrices.MultiplyTransposed(equations.Forms, mean, states, coordinates);
        kernel.Evaluate(reading.Uniforms, coordinates, outputs, sensed.AsSpan(kernel.Outputs));
        for (int i = 0; i < size; i++)
        {
            if (double.IsNaN(reading.Values[i]))
            {
                outputs[i] = 0;
                outputs.Slice(size + i * kernel.Inputs, kernel.Inputs).Clear();
            }
        }

        if (!Vectors.IsFinite(outputs))
        {
            return false;
        }

        Matrices.Multiply(outputs[size..], equations.Forms, kernel.Inputs, jacobian);
        Matrices.Multiply(reading.Whitener, jacobian, size, slopes);
        SetResidual();
        return true;
    }

    /// <summary>Linearises the sensor, or throws with the operation that failed.</summary>
    public void Linearize(ReadOnlySpan<double> mean)
    {
        if (TryLinearize(mean))
        {
            return;
        }

        Kernel kernel = equations.Linearization;
        int bad = Vectors.IndexOfNonFinite(sensed);
        string what = bad < size ? $"component {bad}" : $"the slope of component {(bad - size) / kernel.Inputs}";
        string? cause = Diagnosis.Explain(equations, reading.Uniforms, coordinates) ?? kernel.Explain(sensed.AsSpan(0, kernel.Outputs));
        throw cause is null
            ? new ArithmeticException($"Sensor '{equations.Name}' failed at the estimate: {what} is not finite. Check the model's parameters and domain.")
            : new ExpansionException($"Sensor '{equations.Name}' failed at the estimate: {cause}.");
    }

    /// <summary>Keeps the line that has just been linearised, but takes the residual at another point of it.</summary>
    public void Slide(ReadOnlySpan<double> offset)
    {
        for (int i = 0; i < size; i++)
        {
            residual[i] -= Vectors.Dot(offset, jacobian.AsSpan(i * states));
        }
    }

    /// <summary>
    /// How far the states that the linearised sensor sees could move it, in σ of its noise, if none cancelled another. Rounding
    /// is relative to this.
    /// </summary>
    public double Reach(ReadOnlySpan<double> covariance)
    {
        Span<double> sigmas = stackalloc double[states];
        for (int i = 0; i < states; i++)
        {
            sigmas[i] = Math.Sqrt(Math.Abs(covariance[i * states + i]));
        }

        double reach = 0;
        for (int k = 0; k < size; k++)
        {
            reach = Math.Max(reach, Reach(k, sigmas));
        }

        return reach;
    }

    /// <summary>Sets the linearised sensor against a covariance.</summary>
    public void Compare(ReadOnlySpan<double> covariance)
    {
        Matrices.Factor(covariance, states, prior);
        Correct(CovarianceRounding);
    }

    /// <summary>Sets the linearised sensor against the square root of a covariance.</summary>
    public void CompareWithRoot(ReadOnlySpan<double> root)
    {
        root.CopyTo(prior);
        Correct(RootRounding);
    }

    private double Reach(int component, ReadOnlySpan<double> sigmas)
    {
        double reach = 0;
        for (int i = 0; i < states; i++)
        {
            reach += Math.Abs(slopes[component * states + i]) * sigmas[i];
        }

        return reach;
    }

    // The update must not rest on a spread that rounding has decided, nor make one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RequireDigits(double rounding)
    {
        const double LargestShare = 0.1;
        Span<double> sigmas = stackalloc double[states];
        for (int i = 0; i < states; i++)
        {
            sigmas[i] = Math.Sqrt(Vectors.Dot(prior.AsSpan(i * states, states), prior.AsSpan(i * states)));
        }

        for (int k = 0; k < size; k++)
        {
            ReadOnlySpan<double> seen = jacobian.AsSpan(k * states, states);
            double reach = Reach(k, sigmas);
            if (rounding * reach > LargestShare * Math.Sqrt(1 + Vectors.Dot(seen, seen)) || RootRounding * reach > LargestShare)
            {
                throw new ArithmeticException(FormattableString.Invariant(
                    $"Sensor '{equations.Name}' is {reach:0.0e0} times sharper than the states that it sees, which is beyond rounding. Narrow the prior."));
            }
        }
    }

    private void SetResidual()
    {
        reading.Values.CopyTo(measurement);
        measurement.AsSpan().Replace(double.NaN, 0);
        foreach (int first in equations.Quaternions)
        {
            Span<double> q = measurement.AsSpan(first, 4);
            Vectors.Scale(q, Vectors.Dot(q, sensed.AsSpan(first)) < 0 ? -1 : 1, q);
        }

        Vectors.Combine(residual, 1, measurement, -1, sensed);
        foreach (int angle in equations.Angles)
        {
            residual[angle] = DaMath.WrapAngle(residual[angle]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct(double rounding)
    {
        Span<double> seen = stackalloc double[states];
        prior.CopyTo(posterior);
        Matrices.Multiply(slopes, prior, states, jacobian);
        Information = Vectors.Dot(jacobian, jacobian);
        RequireDigits(rounding);
        Array.Clear(shift);
        double nis = 0, logDeterminant = 0;
        for (int k = 0; k < size; k++)
        {
            ReadOnlySpan<double> row = slopes.AsSpan(k * states, states);
            Matrices.Multiply(row, posterior, states, seen);
            double variance = 1 + Vectors.Dot(seen, seen);
            double surprise = Vectors.Dot(residual, reading.Whitener[(k * size)..]) - Vectors.Dot(row, shift);
            double share = 1 / (variance + Math.Sqrt(variance));
            nis += surprise * surprise / variance;
            logDeterminant += Math.Log(variance);
            for (int i = 0; i < states; i++)
            {
                Span<double> own = posterior.AsSpan(i * states, states);
                double cross = Vectors.Dot(own, seen);
                shift[i] += cross * (surprise / variance);
                Vectors.AddScaled(own, -cross * share, seen);
            }
        }

        if (!double.IsFinite(nis + logDeterminant + Information))
        {
            throw new ArithmeticException($"The measurement of sensor '{equations.Name}' is so far from the prediction that the innovation overflows.");
        }

        Nis = nis;
        LogLikelihood = reading.LogPeak - 0.5 * (nis + logDeterminant);
    }
}
