namespace DaruffGen;

/// <summary>
/// The differential algebra recursive update flow filter. It integrates the dynamics and the flow once, on polynomials,
/// and moves all particles by evaluating the resulting maps.
/// </summary>
public sealed class DaruffFilter : ParticleFlowFilter
{
    /// <summary>Starts from a Gaussian prior.</summary>
    /// <param name="model">Its parameters are read anew at each call.</param>
    /// <param name="mean">The prior mean.</param>
    /// <param name="covariance">The prior covariance, row after row. It may be singular.</param>
    /// <param name="options">Null for <see cref="FilterOptions.Default"/>.</param>
    /// <param name="particles">Draws from that prior, one after another, to use instead of the filter's own. They set the particle count.</param>
    public DaruffFilter(
        IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options = null, ReadOnlySpan<double> particles = default)
        : base(new ParticleParts(new Prior(model, mean, covariance, options), particles, byMaps: true))
    {
    }

    private DaruffFilter(ParticleParts parts)
        : base(parts)
    {
    }

    /// <summary>What the guard found in the last call.</summary>
    public GuardReport Guard => Parts.Guard;

    /// <inheritdoc/>
    public override DaruffFilter Copy() => CopyTo(new DaruffFilter(Parts.Twin(PriorForCopy())));
}
