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

    /// <summary>Sets the linearised sensor against a covariance.</summary>
    public void Compare(ReadOnlySpan<double> covariance)
    {
        Matrices.Factor(covariance, states, prior);
        Correct();
    }

    /// <summary>Sets the linearised sensor against the square root of a covariance.</summary>
    public void CompareWithRoot(ReadOnlySpan<double> root)
    {
        root.CopyTo(prior);
        Correct();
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
    private void Correct()
    {
        Span<double> seen = stackalloc double[states];
        prior.CopyTo(posterior);
        Matrices.Multiply(slopes, prior, states, jacobian);
        Information = Vectors.Dot(jacobian, jacobian);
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
