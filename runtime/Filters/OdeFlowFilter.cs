namespace DaruffGen;

/// <summary>
/// The particle flow filter that integrates every particle: the reference for <see cref="DaruffFilter"/>. By default it is
/// vectorised and uses all cores; <see cref="FilterOptions.Vectorize"/> and <see cref="FilterOptions.Threads"/> make it plain.
/// </summary>
public sealed class OdeFlowFilter : ParticleFlowFilter
{
    /// <inheritdoc cref="DaruffFilter(IFilterModel, ReadOnlySpan{double}, ReadOnlySpan{double}, FilterOptions, ReadOnlySpan{double})"/>
    public OdeFlowFilter(
        IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options = null, ReadOnlySpan<double> particles = default)
        : base(new ParticleParts(new Prior(model, mean, covariance, options), particles, byMaps: false))
    {
    }

    private OdeFlowFilter(ParticleParts parts)
        : base(parts)
    {
    }

    /// <inheritdoc/>
    public override OdeFlowFilter Copy() => CopyTo(new OdeFlowFilter(Parts.Twin(PriorForCopy())));
}
