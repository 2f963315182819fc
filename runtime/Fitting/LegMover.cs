using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Moves a state and its slopes along the dynamics, without process noise.</summary>
internal sealed class LegMover(ModelDescription model, FitOptions options)
{
    private readonly int n = model.States;
    private readonly LinearizedDynamics dynamics =
        new(WithoutNoise(model), new FilterOptions { PropagationStep = options.PropagationStep });

    /// <summary>Moves both in place. The slopes are n × n, and the error of each state is judged against the length of its row.</summary>
    public void Move(Span<double> state, Span<double> slopes, Leg leg)
    {
        if (leg.From == leg.To || model.Dynamics is null)
        {
            return;
        }

        dynamics.Propagate(state, slopes, leg.From, leg.To);
        dynamics.Mean.CopyTo(state);
        dynamics.Factor.CopyTo(slopes);
        foreach (int first in model.Quaternions)
        {
            KeepOnSphere(state.Slice(first, 4), slopes.Slice(first * n, 4 * n));
        }

        Manifold.Normalize(model, state);
    }

    /// <summary>Where a state ends, to modest accuracy, or nothing if it diverges.</summary>
    public double[] EndOf(ReadOnlySpan<double> start, Leg leg)
    {
        double[] state = [.. start], slopes = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            slopes[i * (n + 1)] = 1 + Math.Abs(start[i]);
        }

        try
        {
            Move(state, slopes, leg);
            return state;
        }
        catch (ArithmeticException)
        {
            return [];
        }
    }

    private static ModelDescription WithoutNoise(ModelDescription model) =>
        new() { Name = model.Name, States = model.States, Order = model.Order, Dynamics = model.Dynamics, Discrete = model.Discrete };

    // The slope of q / |q| is (I − q·qᵀ / |q|²) / |q|.
    private void KeepOnSphere(ReadOnlySpan<double> q, Span<double> rows)
    {
        double square = Vectors.Dot(q, q);
        Span<double> along = stackalloc double[n];
        Matrices.Multiply(q, rows, 4, along);
        for (int i = 0; i < 4; i++)
        {
            Vectors.AddScaled(rows.Slice(i * n, n), -q[i] / square, along);
        }

        Vectors.Scale(rows, 1 / Math.Sqrt(square), rows);
    }
}
