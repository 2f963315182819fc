using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The polynomial maps of <see cref="DaruffFilter"/> on their own. Each has a variable and an output for each state, and takes
/// a deviation from the centre to the whole new state. Without options they are the default filter's, to a tolerance of 1e-12.
/// </summary>
public static class FilterMaps
{
    /// <summary>
    /// The state transition polynomial map. It leaves out process noise. Degrees that have lost their digits to cancellation are left
    /// out too, which its <see cref="TaylorMap.Order"/> shows.
    /// </summary>
    public static TaylorMap Transition(IFilterModel model, ReadOnlySpan<double> centre, double from, double to, FilterOptions? options = null)
    {
        ModelDescription description = Describe(model, from, to);

        // With no covariance to say what deviations matter, the error control takes them as large as the state.
        Motions motions = Start(description, centre, options);
        double[] covariance = Covariance.FromSigmas([.. centre.ToArray().Select(value => Math.Max(1, Math.Abs(value)))]);
        return motions.Propagation(centre, covariance, from, to) is { } motion
            ? SettledMap.Of(motions.Polynomials(motion), motion, motions.Chain)
            : motions.Chain.ToTaylorMap();
    }

    /// <summary>The flow map of a measurement made at <paramref name="time"/>. It leaves out <see cref="Diffusion.Random"/> noise and the gate.</summary>
    public static TaylorMap Flow(
        Sensor sensor, ReadOnlySpan<double> centre, ReadOnlySpan<double> covariance, ReadOnlySpan<double> measurement, double time = 0, FilterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(sensor);
        return Chain(sensor.Model, sensor, centre, covariance, measurement, Require.Finite(time), time, options);
    }

    /// <summary>The transition followed by the flow, whose covariance is that of the transition polynomial for a Gaussian start.</summary>
    public static TaylorMap Combined(
        IFilterModel model,
        Sensor sensor,
        ReadOnlySpan<double> centre,
        ReadOnlySpan<double> covariance,
        ReadOnlySpan<double> measurement,
        double from,
        double to,
        FilterOptions? options = null) => Chain(Describe(model, from, to), sensor, centre, covariance, measurement, from, to, options);

    private static ModelDescription Describe(IFilterModel model, double from, double to)
    {
        ArgumentNullException.ThrowIfNull(model);
        ModelDescription description = model.Describe();
        return Require.Finite(to) >= Require.Finite(from) || !description.Discrete
            ? description
            : throw new ArgumentException("Discrete dynamics cannot go backwards in time.", nameof(to));
    }

    private static Motions Start(ModelDescription model, ReadOnlySpan<double> centre, FilterOptions? options)
    {
        Vectors.RequireFinite(centre, model.States, nameof(centre));
        var motions = new Motions(model, options ?? new FilterOptions { Tolerance = 1e-12 });
        motions.Chain.Reset(centre);
        return motions;
    }

    private static TaylorMap Chain(
        ModelDescription model,
        Sensor sensor,
        ReadOnlySpan<double> centre,
        ReadOnlySpan<double> covariance,
        ReadOnlySpan<double> measurement,
        double from,
        double to,
        FilterOptions? options)
    {
        Motions motions = Start(model, centre, options);
        Matrices.RequireCovariance(covariance, model.States, nameof(covariance));
        Sensor.RequireMeasurement(model, sensor, measurement);
        Sensor.RequireGaussian(sensor, "a flow map");
        double[] end = centre.ToArray(), spread = covariance.ToArray();
        if (motions.Propagation(centre, covariance, from, to) is { } propagation)
        {
            motions.Append(propagation);
            motions.Chain.End(covariance, end, spread);
        }

        Reading reading = new Readings(model).Take(sensor, measurement, to);
        if (reading.Components > 0)
        {
            var innovation = new Innovation(model.States, reading);
            innovation.Linearize(end);
            innovation.Compare(spread);
            motions.Append(motions.Flow(innovation, end, spread));
        }

        return motions.Chain.ToTaylorMap();
    }
}
