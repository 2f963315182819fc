namespace DaruffGen;

/// <summary>
/// The adaptive Runge-Kutta 7/8 method of Prince and Dormand. Each call advances <c>state</c> in place, forwards or
/// backwards. If the solution diverges it throws <see cref="ArithmeticException"/> and leaves the state as it was.
/// </summary>
public static class RungeKutta78
{
    /// <summary>Integrates numbers. The error of a step is at most absolute + relative·|value| in each state.</summary>
    public static void Integrate(Rates<double> rates, Span<double> state, double from, double to, double relative = 1e-12, double absolute = 1e-12) =>
        Run(rates, state, from, to, relative, absolute, null);

    /// <summary>Integrates polynomials. The error control holds each degree of each state to that degree's largest coefficient.</summary>
    public static void Integrate<T>(Rates<T> rates, Span<T> state, double from, double to, double relative = 1e-12, double absolute = 1e-12)
        where T : unmanaged, IDifferentialAlgebra<T> => Run(rates, state, from, to, relative, absolute, T.Algebra.Monomials);

    private static void Run<T>(Rates<T> rates, Span<T> state, double from, double to, double relative, double absolute, Monomials? monomials)
        where T : unmanaged
    {
        Require.Finite(from);
        Require.Finite(to);
        Require.Positive(relative);
        ArgumentOutOfRangeException.ThrowIfNegative(Require.Finite(absolute), nameof(absolute));
        new DelegateSystem<T>(rates, state.Length, monomials) { RelativeTolerance = relative, AbsoluteTolerance = absolute }
            .Run(state, integrator => integrator.Adaptive(from, to));
    }
}
