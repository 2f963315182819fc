using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The path of one state over an interval, with its Jacobian and the process noise that gathers along it.</summary>
internal sealed class OpenTransition(ModelDescription model, FilterOptions options)
{
    private readonly int n = model.States;
    private readonly LinearizedDynamics dynamics = new(model, options);
    private readonly Estimate end = new(model.States, particles: 0);

    /// <summary>The Jacobian and the noise may be empty, and the next state may be the state itself.</summary>
    public void Follow(double from, double to, ReadOnlySpan<double> state, Span<double> next, Span<double> jacobian, Span<double> noise)
    {
        if (!jacobian.IsEmpty)
        {
            Matrices.Identity(end.Root, n);
            Propagate(from, to, state, takesNoise: false);
            end.Root.CopyTo(jacobian);
        }

        // Errors are judged by the carried spread. Without one, the state and the noise are right whatever their units.
        Array.Clear(end.Root);
        Propagate(from, to, state, takesNoise: true);
        end.Mean.CopyTo(next);
        end.Covariance.AsSpan(0, noise.Length).CopyTo(noise);
    }

    private void Propagate(double from, double to, ReadOnlySpan<double> state, bool takesNoise)
    {
        state.CopyTo(end.Mean);
        if (to > from)
        {
            dynamics.Propagate(state, end.Root, from, to);
            dynamics.Mean.CopyTo(end.Mean);
            dynamics.Factor.CopyTo(end.Root);
            if (takesNoise)
            {
                Matrices.Factor(dynamics.Noise, n, end.Root);
            }
        }

        KalmanMoments.Settle(model, end);
    }
}
