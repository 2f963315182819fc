namespace DaruffGen;

/// <summary>
/// The classical fixed-step Runge-Kutta method. Each call advances <c>state</c> in place, forwards or backwards.
/// If the result is not finite it throws <see cref="ArithmeticException"/> and leaves the state as it was.
/// </summary>
public static class RungeKutta4
{
    /// <summary>Integrates numbers in equal steps of at most <paramref name="step"/>.</summary>
    public static void Integrate(Rates<double> rates, Span<double> state, double from, double to, double step) =>
        new DelegateSystem<double>(rates, state.Length, null).Run(state, Evenly(from, to, step));

    /// <summary>Integrates polynomials in equal steps of at most <paramref name="step"/>.</summary>
    public static void Integrate<T>(Rates<T> rates, Span<T> state, double from, double to, double step)
        where T : unmanaged, IDifferentialAlgebra<T> =>
        new DelegateSystem<T>(rates, state.Length, T.Algebra.Monomials).Run(state, Evenly(from, to, step));

    /// <summary>Integrates numbers with one step from each time of the schedule to the next.</summary>
    public static void Integrate(Rates<double> rates, Span<double> state, ReadOnlySpan<double> schedule) =>
        new DelegateSystem<double>(rates, state.Length, null).Run(state, Along(schedule));

    /// <summary>Integrates polynomials with one step from each time of the schedule to the next.</summary>
    public static void Integrate<T>(Rates<T> rates, Span<T> state, ReadOnlySpan<double> schedule)
        where T : unmanaged, IDifferentialAlgebra<T> =>
        new DelegateSystem<T>(rates, state.Length, T.Algebra.Monomials).Run(state, Along(schedule));

    private static Func<Integrator, bool> Evenly(double from, double to, double step)
    {
        Require.Finite(from);
        Require.Finite(to);
        Require.Positive(step);
        return integrator =>
        {
            integrator.Fixed(from, to, step);
            return true;
        };
    }

    private static Func<Integrator, bool> Along(ReadOnlySpan<double> schedule)
    {
        Vectors.RequireFinite(schedule, schedule.Length, nameof(schedule));
        double[] times = schedule.Length > 0 ? schedule.ToArray() : throw new ArgumentException("The schedule must hold at least its start.", nameof(schedule));
        return integrator =>
        {
            integrator.Scheduled(times);
            return true;
        };
    }
}
