using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A measurement set against a Gaussian, with the sensor linearised at the mean: the diagnostics of every filter, and the
/// update of the Kalman filter. Components are taken one at a time on a square root of the covariance (Potter's method),
/// which stays accurate when the prior is far wider than the noise.
/// </summary>
internal sealed class Innovation(int states, Equations shape)
{
    private readonly int size = shape.Outputs;
    private readonly double[] uniforms = new double[shape.Uniforms];
    private readonly double[] sensed = new double[shape.Linearization.Outputs + shape.Linearization.Temporaries];
    private readonly double[] measurement = new double[shape.Outputs];
    private readonly double[] residual = new double[shape.Outputs];
    private readonly double[] whitener = new double[shape.Outputs * shape.Outputs];
    private readonly double[] noise = new double[shape.Outputs * shape.Outputs];
    private readonly double[] jacobian = new double[shape.Outputs * states];
    private readonly double[] whitened = new double[shape.Outputs * states];
    private readonly double[] shift = new double[states];
    private readonly double[] factor = new double[states * states];

    public ReadOnlySpan<double> Uniforms => uniforms;

    /// <summary>The measurement with quaternions on the side of the prediction, and zero where it is missing.</summary>
    public ReadOnlySpan<double> Measurement => measurement;

    /// <summary>W with WᵀW = R⁻¹, and zero rows for missing components.</summary>
    public ReadOnlySpan<double> Whitener => whitener;

    /// <summary>trace(R⁻¹HPHᵀ): how much more the measurement knows than the prior.</summary>
    public double Information { get; private set; }

    /// <summary>The Kalman correction of the mean.</summary>
    public ReadOnlySpan<double> Shift => shift;

    /// <summary>A square root of the Kalman posterior covariance.</summary>
    public ReadOnlySpan<double> Factor => factor;

    public UpdateResult Compare(Sensor sensor, ReadOnlySpan<double> y, double time, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        int present = SetWhitener(sensor, y);
        if (present == 0)
        {
            y.CopyTo(residual);
            return new UpdateResult { Innovation = residual };
        }

        Linearize(sensor, y, time, mean);
        SetResidual(sensor.Equations, y);
        (double nis, double logDeterminant) = Correct(covariance);
        if (!double.IsFinite(nis + logDeterminant + Information))
        {
            throw new ArithmeticException($"The measurement of sensor '{sensor.Name}' is so far from the prediction that the innovation overflows.");
        }

        for (int i = 0; i < size; i++)
        {
            residual[i] = double.IsNaN(y[i]) ? double.NaN : residual[i];
            logDeterminant -= double.IsNaN(y[i]) ? 0 : 2 * Math.Log(whitener[i * size + i]);
        }

        return new UpdateResult
        {
            Innovation = residual,
            Nis = nis,
            LogLikelihood = -0.5 * (nis + logDeterminant + present * Math.Log(2 * Math.PI)),
            Components = present,
            Rejected = nis > sensor.Gate,
        };
    }

    // A missing component leaves R with its row and column, so that the others keep their own marginal noise.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SetWhitener(Sensor sensor, ReadOnlySpan<double> y)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                noise[i * size + j] = i != j && (double.IsNaN(y[i]) || double.IsNaN(y[j])) ? 0 : sensor.Noise[i * size + j];
            }
        }

        Matrices.Whiten(noise, size, whitener);
        int present = size;
        for (int i = 0; i < size; i++)
        {
            if (double.IsNaN(y[i]))
            {
                (whitener[i * size + i], present) = (0, present - 1);
            }
        }

        return present;
    }

    private void Linearize(Sensor sensor, ReadOnlySpan<double> y, double time, ReadOnlySpan<double> mean)
    {
        Equations equations = sensor.Equations;
        Kernel kernel = equations.Linearization;
        Span<double> coordinates = stackalloc double[kernel.Inputs], outputs = sensed.AsSpan(0, kernel.Outputs);
        Matrices.MultiplyTransposed(equations.Forms, mean, states, coordinates);
        equations.Prepare(time, 0, uniforms);
        kernel.Evaluate(uniforms, coordinates, outputs, sensed.AsSpan(kernel.Outputs));
        for (int i = 0; i < size; i++)
        {
            if (double.IsNaN(y[i]))
            {
                outputs[i] = 0;
                outputs.Slice(size + i * kernel.Inputs, kernel.Inputs).Clear();
            }
        }

        if (Vectors.IndexOfNonFinite(outputs) is >= 0 and int bad)
        {
            string what = bad < size ? $"component {bad}" : $"the slope of component {(bad - size) / kernel.Inputs}";
            string? cause = Diagnosis.Explain(equations, uniforms, coordinates) ?? kernel.Explain(outputs);
            throw cause is null
                ? new ArithmeticException($"Sensor '{sensor.Name}' failed at the estimate: {what} is not finite. Check the model's parameters and domain.")
                : new ExpansionException($"Sensor '{sensor.Name}' failed at the estimate: {cause}.");
        }

        Matrices.Multiply(outputs[size..], equations.Forms, kernel.Inputs, jacobian);
        Matrices.Multiply(whitener, jacobian, size, whitened);
    }

    private void SetResidual(Equations equations, ReadOnlySpan<double> y)
    {
        y.CopyTo(measurement);
        foreach (int first in equations.Quaternions)
        {
            Span<double> q = measurement.AsSpan(first, 4);
            double agreement = 0;
            for (int i = 0; i < 4; i++)
            {
                agreement += double.IsNaN(q[i]) ? 0 : q[i] * sensed[first + i];
            }

            Vectors.Scale(q, agreement < 0 ? -1 : 1, q);
        }

        for (int i = 0; i < size; i++)
        {
            measurement[i] = double.IsNaN(y[i]) ? 0 : measurement[i];
            residual[i] = measurement[i] - sensed[i];
        }

        foreach (int angle in equations.Angles)
        {
            residual[angle] = DaMath.WrapAngle(residual[angle]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Nis, double LogDeterminant) Correct(ReadOnlySpan<double> covariance)
    {
        Span<double> seen = stackalloc double[states];
        Matrices.Factor(covariance, states, factor);
        Matrices.Multiply(whitened, factor, states, jacobian);
        Information = Vectors.Dot(jacobian, jacobian);
        Array.Clear(shift);
        double nis = 0, logDeterminant = 0;
        for (int k = 0; k < size; k++)
        {
            ReadOnlySpan<double> row = whitened.AsSpan(k * states, states);
            Matrices.Multiply(row, factor, states, seen);
            double variance = 1 + Vectors.Dot(seen, seen), surprise = Vectors.Dot(residual, whitener.AsSpan(k * size)) - Vectors.Dot(row, shift);
            double share = 1 / (variance + Math.Sqrt(variance));
            (nis, logDeterminant) = (nis + surprise * surprise / variance, logDeterminant + Math.Log(variance));
            for (int i = 0; i < states; i++)
            {
                Span<double> own = factor.AsSpan(i * states, states);
                double cross = Vectors.Dot(own, seen);
                shift[i] += cross * (surprise / variance);
                Vectors.AddScaled(own, -cross * share, seen);
            }
        }

        return (nis, logDeterminant);
    }
}
