namespace DaruffGen;

/// <summary>
/// A filter whose estimate is an ensemble of particles. An update moves each along the flow x′ = P·Hᵀ·R⁻¹·(y − h(x)),
/// P′ = −P·Hᵀ·R⁻¹·H·P (Servadio, arXiv:2505.01598), or by the <see cref="Correction"/> where that would miss the posterior.
/// It cannot be derived from elsewhere.
/// </summary>
public abstract class ParticleFlowFilter : RecursiveFilter
{
    private protected ParticleFlowFilter(ParticleParts parts)
        : base(parts) => Parts = parts;

    /// <summary>The size of the ensemble.</summary>
    public int ParticleCount => Parts.Pipeline.Current.Cloud.Count;

    private protected ParticleParts Parts { get; }

    /// <inheritdoc/>
    public abstract override ParticleFlowFilter Copy();

    /// <summary>
    /// Copies equally weighted particles, one after another, into <see cref="ParticleCount"/> × <see cref="IFilter.States"/> values.
    /// While the correction carries weights, they are a resampled copy.
    /// </summary>
    public void CopyParticlesTo(Span<double> particles)
    {
        Vectors.RequireLength(particles, ParticleCount * States, nameof(particles));
        Ensemble shown = Parts.Show(Parts.Pipeline.Current).Particles;
        for (int p = 0; p < ParticleCount; p++)
        {
            shown.Get(p, particles[(p * States)..]);
        }
    }

    /// <summary>
    /// The separate parts of the estimate, the heaviest first. A ring or a curve is one mode. Finding them takes a fit of the
    /// particles, and does not change the filter.
    /// </summary>
    public IReadOnlyList<Mode> Modes() => Parts.Modes();
}
