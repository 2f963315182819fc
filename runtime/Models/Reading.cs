using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>One measurement, with all that its likelihood needs, so that it outlives changes to the model and the sensor.</summary>
internal sealed class Reading(SensorFunction function)
{
    private readonly int size = function.Size;
    private readonly double[] uniforms = new double[function.Uniforms];
    private readonly double[] values = new double[function.Size];
    private readonly double[] whitener = new double[function.IsLikelihood ? 0 : function.Size * function.Size];
    private readonly double[] masked = new double[function.Size];
    private bool diagonal;

    public SensorFunction Function => function;

    public ReadOnlySpan<double> Uniforms => uniforms;

    /// <summary>The measurement, with NaN where it is missing.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>The lower-triangular W with WᵀW = R⁻¹, and zero rows for missing components.</summary>
    public ReadOnlySpan<double> Whitener => whitener;

    /// <summary>The number of components that are not missing.</summary>
    public int Components { get; private set; }

    /// <summary>Of Student's t; zero for Gaussian noise.</summary>
    public double DegreesOfFreedom { get; private set; }

    /// <summary>The logarithm of the noise's density at zero.</summary>
    public double LogPeak { get; private set; }

    public double? Gate { get; set; }

    public bool IsGaussian => !function.IsLikelihood && DegreesOfFreedom == 0;

    public bool HasHeavyTails => !IsGaussian && !Function.IsLikelihood;

    /// <summary>The rows of scratch that the methods on blocks need.</summary>
    public int ScratchRows => function.ScratchRows + 2 * size;

    /// <summary>The number of values that <see cref="Write"/> writes.</summary>
    public int Length => 4 + uniforms.Length + size + (diagonal ? size : whitener.Length);

    public void Take(Sensor sensor, ReadOnlySpan<double> measurement, double time)
    {
        measurement.CopyTo(values);
        Components = size - measurement.Count(double.NaN);
        DegreesOfFreedom = sensor.DegreesOfFreedom ?? 0;
        Gate = sensor.Gate;
        sensor.Arguments.CopyTo(uniforms.AsSpan(function.FirstArgument));
        sensor.WasRead = true;
        if (Components == 0)
        {
            return;
        }

        if (function.IsLikelihood)
        {
            measurement.CopyTo(uniforms);
        }
        else
        {
            SetNoise(sensor.Noise);
        }

        sensor.Function.Prepare(time, 0, uniforms);
    }

    /// <summary>Reads the parameters of the sensor anew, from any instance of the model.</summary>
    public void Prepare(SensorFunction sensor, double time) => sensor.Prepare(time, 0, uniforms);

    /// <inheritdoc cref="RoutineSignature"/>
    public void Sign(ReadOnlySpan<double> state) => RoutineSignature.Write(function.Kernel, function.Forms, state, uniforms);

    /// <summary>Whether the sensor still gives what it gave when this was signed at a state.</summary>
    public bool StillHolds(ReadOnlySpan<double> state) => RoutineSignature.Holds(function.Kernel, function.Forms, state, uniforms);

    /// <summary>A copy of some values with NaN where the measurement is missing. It is valid until the next call.</summary>
    public ReadOnlySpan<double> Mask(ReadOnlySpan<double> components)
    {
        for (int i = 0; i < size; i++)
        {
            masked[i] = double.IsNaN(values[i]) ? double.NaN : components[i];
        }

        return masked;
    }

    public void Write(Span<double> memory)
    {
        var target = new Carver(memory);
        ((ReadOnlySpan<double>)[Components, DegreesOfFreedom, LogPeak, diagonal ? 1 : 0]).CopyTo(target.Take(4));
        uniforms.CopyTo(target.Take(uniforms.Length));
        values.CopyTo(target.Take(size));
        for (int i = 0; i < whitener.Length; i += diagonal ? size + 1 : 1)
        {
            target.Take(1)[0] = whitener[i];
        }
    }

    public void Read(Span<double> memory)
    {
        Components = (int)memory[0];
        DegreesOfFreedom = memory[1];
        LogPeak = memory[2];
        diagonal = memory[3] == 1;
        var source = new Carver(memory[4..]);
        source.Take(uniforms.Length).CopyTo(uniforms);
        source.Take(size).CopyTo(values);
        Array.Clear(whitener);
        for (int i = 0; i < whitener.Length; i += diagonal ? size + 1 : 1)
        {
            whitener[i] = source.Take(1)[0];
        }
    }

    /// <summary>
    /// Makes this the average of itself and a repetition, if the other is one: Gaussian, of the same quantity and with the same
    /// noise. The two likelihoods, each to its power, are then this one to the sum of the powers.
    /// </summary>
    public bool TryMerge(double power, Reading other, double otherPower)
    {
        bool repeats = IsGaussian && other.IsGaussian && function.Equations!.Quaternions.Length == 0
            && Uniforms.SequenceEqual(other.uniforms) && Whitener.SequenceEqual(other.whitener);
        if (!repeats)
        {
            return false;
        }

        Span<double> difference = stackalloc double[size], whitened = stackalloc double[size];
        Vectors.Combine(difference, 1, other.values, -1, values);
        difference.Replace(double.NaN, 0);
        foreach (int angle in function.Equations!.Angles)
        {
            // Two angles are one only for particles that wrap both alike, and those that do not must have no chance.
            difference[angle] = DaMath.WrapAngle(difference[angle]);
            if (Math.Abs(difference[angle]) + 8 / whitener[angle * size + angle] > Math.PI && !double.IsNaN(values[angle]))
            {
                return false;
            }
        }

        double share = otherPower / (power + otherPower);
        Matrices.MultiplyTransposed(whitener, difference, size, whitened);
        Vectors.AddScaled(values, share, difference);
        LogPeak += share * (other.LogPeak - LogPeak) - 0.5 * share * (1 - share) * Vectors.Dot(whitened, whitened);
        return true;
    }

    /// <summary>y − h(x) for a block of states, with angles wrapped, y on the side of each predicted quaternion, and zero where y is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residuals(Span<double> states, Span<double> residuals, Span<double> scratch)
    {
        function.Evaluate(uniforms, states, residuals, scratch);
        foreach (int first in function.Equations!.Quaternions)
        {
            TurnToReading(residuals.Rows(first, 4), values.AsSpan(first, 4));
        }

        for (int i = 0; i < size; i++)
        {
            var measured = new Vector<double>(values[i]);
            bool missing = double.IsNaN(values[i]);
            foreach (ref Vector<double> value in residuals.Row(i).AsVectors())
            {
                value = missing ? default : measured - value;
            }
        }

        foreach (int angle in function.Equations.Angles)
        {
            foreach (ref Vector<double> value in residuals.Row(angle).AsVectors())
            {
                value -= Math.Tau * Vector.Round(value / Math.Tau);
            }
        }
    }

    /// <summary>Takes a block of residuals to units of the noise's σ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(Span<double> residuals, Span<double> whitened)
    {
        if (!diagonal)
        {
            Block.Transform(whitener, residuals, whitened);
            return;
        }

        for (int i = 0; i < size; i++)
        {
            Vectors.Scale(whitened.Row(i), whitener[i * size + i], residuals.Row(i));
        }
    }

    /// <summary>The log-likelihood of each of a block of states; NaN outside the model's domain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LogLikelihoods(Span<double> states, Span<double> result, Span<double> scratch)
    {
        if (function.IsLikelihood)
        {
            function.Evaluate(uniforms, states, result, scratch);
            return;
        }

        Span<double> residuals = scratch.Rows(0, size), whitened = scratch.Rows(size, size);
        Residuals(states, residuals, scratch[(2 * residuals.Length)..]);
        Whiten(residuals, whitened);
        Block.SquaredLengths(whitened, result);
        double degrees = DegreesOfFreedom;
        foreach (ref Vector<double> value in result.AsVectors())
        {
            Vector<double> misfit = degrees == 0 ? value : (degrees + Components) * LogOnePlus(value / degrees);
            value = new Vector<double>(LogPeak) - 0.5 * misfit;
        }
    }

    private static Vector<double> LogOnePlus(Vector<double> x) =>
        Vector.ConditionalSelect(Vector.LessThan(x, new Vector<double>(1e-5)), x - 0.5 * x * x, Vector.Log(Vector<double>.One + x));

    // Where −y is nearer, adding 2y to the prediction makes the residual −y − h.
    private static void TurnToReading(Span<double> predicted, ReadOnlySpan<double> measured)
    {
        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            double agreement = 0;
            for (int i = 0; i < 4; i++)
            {
                agreement += double.IsNaN(measured[i]) ? 0 : measured[i] * predicted.Row(i)[lane];
            }

            for (int i = 0; i < 4 && agreement < 0; i++)
            {
                predicted.Row(i)[lane] += 2 * measured[i];
            }
        }
    }

    // A missing component leaves R with its row and column, so that the others keep their own marginal noise.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetNoise(ReadOnlySpan<double> noise)
    {
        using var present = new Scratch(size * size);
        diagonal = true;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                bool dropped = i != j && (double.IsNaN(values[i]) || double.IsNaN(values[j]));
                present.Span[i * size + j] = dropped ? 0 : noise[i * size + j];
                diagonal &= i == j || present.Span[i * size + j] == 0;
            }
        }

        if (diagonal)
        {
            Array.Clear(whitener);
        }
        else
        {
            Matrices.Whiten(present.Span, size, whitener);
        }

        LogPeak = -0.5 * Components * Math.Log(Math.Tau) + (DegreesOfFreedom == 0 ? 0 : StudentsT.LogPeakRatio(DegreesOfFreedom, Components));
        for (int i = 0; i < size; i++)
        {
            ref double weight = ref whitener[i * size + i];
            weight = double.IsNaN(values[i]) ? 0 : diagonal ? 1 / Math.Sqrt(noise[i * size + i]) : weight;
            LogPeak += weight == 0 ? 0 : Math.Log(weight);
        }
    }
}
