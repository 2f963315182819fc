namespace DaruffGen;

/// <summary>
/// The adaptive Runge-Kutta 7/8 method of Prince and Dormand. Each call advances <c>state</c> in place, forwards or
/// backwards. If the solution diverges it throws <see cref="ArithmeticException"/> and leaves the state as it was.
/// </summary>
/// <remarks>
/// It sees a delegate only at the stages of its steps, so it can step over a pulse or a zone. Tell it of those with
/// <see cref="StepLimits"/>, or write the equations as a <see cref="FilterModelAttribute"/> class, whose switches are found.
/// </remarks>
public static class RungeKutta78
{
    /// <summary>Integrates numbers. The error of a step is at most absolute + relative·|value| in each state.</summary>
    public static void Integrate(Rates<double> rates, Span<double> state, double from, double to, double relative = 1e-12, double absolute = 1e-12) =>
        Run(rates, state, from, to, new StepLimits { Relative = relative, Absolute = absolute }, null);

    /// <summary>Integrates numbers, with a longest step and times at which to stop.</summary>
    public static void Integrate(Rates<double> rates, Span<double> state, double from, double to, StepLimits limits) =>
        Run(rates, state, from, to, limits, null);

    /// <summary>Integrates polynomials. The error control holds each degree of each state to that degree's largest coefficient.</summary>
    public static void Integrate<T>(Rates<T> rates, Span<T> state, double from, double to, double relative = 1e-12, double absolute = 1e-12)
        where T : unmanaged, IDifferentialAlgebra<T> =>
        Run(rates, state, from, to, new StepLimits { Relative = relative, Absolute = absolute }, T.Algebra.Monomials);

    /// <summary>Integrates polynomials, with a longest step and times at which to stop.</summary>
    public static void Integrate<T>(Rates<T> rates, Span<T> state, double from, double to, StepLimits limits)
        where T : unmanaged, IDifferentialAlgebra<T> => Run(rates, state, from, to, limits, T.Algebra.Monomials);

    private static void Run<T>(Rates<T> rates, Span<T> state, double from, double to, StepLimits limits, Monomials? monomials)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(limits);
        Timetable timetable = limits.Between(Require.Finite(from), Require.Finite(to));
        new DelegateSystem<T>(rates, state.Length, monomials) { RelativeTolerance = limits.Relative, AbsoluteTolerance = limits.Absolute }
            .Run(state, integrator => integrator.Adaptive(from, to, timetable: timetable));
    }
}
