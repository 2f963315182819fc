namespace DaruffGen;

/// <summary>
/// Algorithm 1 of the paper: one map for a prediction and an update. No particle moves before the flow, so its covariance
/// comes from the transition polynomial.
/// </summary>
internal sealed class CombinedStep(EnsembleTools tools, Motions motions, FlowUpdate update, TooFewParticles? tooFew)
{
    private readonly MapTransport transport = new(tools.States, tools.Workers);
    private readonly Innovations innovations = new(tools.States);

    public UpdateResult Step(Estimate from, Estimate next, Reading reading)
    {
        tooFew?.RequirePrior(from);
        motions.Chain.Reset(from.Mean);
        motions.Append(motions.Propagation(from.Mean, from.Covariance, from.Time, next.Time));
        motions.Chain.End(from.Covariance, next.Mean, next.Covariance);

        UpdateResult result = UpdateResult.Missing(reading);
        Innovation innovation = innovations[reading];
        if (reading.Components > 0)
        {
            innovation.Linearize(next.Mean);
            innovation.Compare(next.Covariance);
            result = UpdateResult.Of(innovation);
        }

        Flow? flow = result.Applies ? motions.Flow(innovation, next.Mean, next.Covariance) : null;
        motions.Append(flow);
        if (flow is { NeedsCentre: true })
        {
            flow.Arrive(motions.Polynomials(flow).End);
        }

        transport.Move(motions.Chain.ToStateMap(), from.Cloud.Particles, next.Cloud.Particles);
        tools.Moments.Measure(next.Cloud);
        update.Settle(next, flow);
        return result with { Exhausted = tooFew is not null };
    }
}
