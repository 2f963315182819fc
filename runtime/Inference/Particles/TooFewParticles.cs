namespace DaruffGen;

/// <summary>
/// The update of a filter whose particles cannot span its uncertain states. The caller's own particles can still flow under the
/// prior's covariance. An update that would rest on their own moments is refused. The filter can be made all the same, so that a
/// file which it once saved opens.
/// </summary>
internal sealed class TooFewParticles(FlowUpdate flow, int dimensions, bool areGiven) : IUpdate
{
    public void Require(Sensor sensor) => flow.Require(sensor);

    public UpdateResult Update(Estimate from, Estimate next, Reading reading)
    {
        RequirePrior(from);
        return flow.Update(from, next, reading) with { Exhausted = true };
    }

    /// <summary>Throws unless the covariance is still the prior's, which shows in a rank that the particles cannot have.</summary>
    public void RequirePrior(Estimate estimate)
    {
        using var root = new Scratch(estimate.Covariance.Length);
        int count = estimate.Cloud.Count;
        if (!areGiven || Matrices.Factor(estimate.Covariance, estimate.Mean.Length, root.Span, negligible: 1e-10) < count)
        {
            throw new ArgumentException(
                $"{count} particles cannot span {dimensions} uncertain states, so an update would be biased and overconfident. "
                + $"Set {nameof(FilterOptions.Particles)} to at least {dimensions + 1}, and better to many times that.");
        }
    }
}
