using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The dynamics and the process noise of a model at one time, for states that have been checked.</summary>
internal sealed class OpenDynamics(ModelDescription model)
{
    private const string Subject = "The dynamics";

    private readonly int n = model.States;
    private readonly double[] uniforms = new double[model.Dynamics?.Uniforms ?? 0];

    public void Evaluate(double time, double step, ReadOnlySpan<double> states, Span<double> values, Span<double> jacobians)
    {
        WriteRest(states, values, jacobians);
        if (model.Dynamics is not { } dynamics)
        {
            return;
        }

        dynamics.Prepare(time, step, uniforms);
        WriteValues(dynamics, states, values);
        for (int item = 0; item < jacobians.Length / (n * n); item++)
        {
            WriteJacobian(dynamics, states.Slice(item * n, n), jacobians.Slice(item * n * n, n * n));
        }
    }

    public void Noise(double time, double step, ReadOnlySpan<double> states, Span<double> matrices)
    {
        matrices.Clear();
        for (int item = 0; item < states.Length / n && model.ProcessNoise is { } noise; item++)
        {
            Span<double> matrix = matrices.Slice(item * n * n, n * n);
            noise(time, step, states.Slice(item * n, n), matrix);
            if (Matrices.CovarianceFault(matrix, n) is { } fault)
            {
                throw new ArgumentException(
                    FormattableString.Invariant($"The process noise of model '{model.Name}' at time {time}, for state {item}, {fault}."));
            }
        }
    }

    // The kernels leave out the states that do not move.
    private void WriteRest(ReadOnlySpan<double> states, Span<double> values, Span<double> jacobians)
    {
        if (!model.Discrete)
        {
            values.Clear();
            jacobians.Clear();
            return;
        }

        states.CopyTo(values);
        for (int first = 0; first < jacobians.Length; first += n * n)
        {
            Matrices.Identity(jacobians.Slice(first, n * n), n);
        }
    }

    private void WriteValues(Equations dynamics, ReadOnlySpan<double> states, Span<double> values)
    {
        var method = new MethodEvaluator(dynamics, uniforms);
        using var scratch = new Scratch((n + dynamics.Coordinates) * Block.Lanes);
        Span<double> block = scratch.Span.Rows(0, n), outputs = scratch.Span.Rows(n, dynamics.Coordinates);
        for (int first = 0; first < states.Length / n; first += Block.Lanes)
        {
            Batch.Load(states, first, block);
            method.Evaluate(dynamics.Motion, block, outputs);
            Batch.Load(values, first, block);
            for (int row = 0; row < dynamics.Coordinates; row++)
            {
                outputs.Row(row).CopyTo(block.Row(dynamics.StateOf(row)));
            }

            Batch.Store(block, values, first);
        }

        if (Vectors.IndexOfNonFinite(values) is >= 0 and int bad)
        {
            throw method.Failure(Subject, states.Slice(bad / n * n, n));
        }
    }

    private void WriteJacobian(Equations dynamics, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        var method = new MethodEvaluator(dynamics, uniforms);
        using var rows = new Scratch(dynamics.Coordinates * n);
        if (!method.TryDifferentiate(state, rows.Span))
        {
            throw method.Failure(Subject, state);
        }

        for (int row = 0; row < dynamics.Coordinates; row++)
        {
            rows.Span.Slice(row * n, n).CopyTo(jacobian[(dynamics.StateOf(row) * n)..]);
        }
    }
}
