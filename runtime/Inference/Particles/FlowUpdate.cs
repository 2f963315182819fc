namespace DaruffGen;

/// <summary>Updates equally weighted particles by the flow, and gives them the diffusion that it leaves out.</summary>
internal sealed class FlowUpdate(EnsembleTools tools, Motions motions, IMover mover) : IUpdate
{
    private readonly Innovations innovations = new(tools.States);

    public void Require(Sensor sensor) => Sensor.RequireGaussian(sensor, "the flow without its correction");

    public UpdateResult Update(Estimate from, Estimate next, Reading reading)
    {
        Innovation innovation = innovations[reading];
        innovation.Linearize(from.Mean);
        innovation.Compare(from.Covariance);
        UpdateResult result = UpdateResult.Of(innovation);
        if (result.Applies)
        {
            Move(from, next, innovation);
        }

        return result;
    }

    /// <summary>Runs the flow of an innovation that has been compared with the estimate.</summary>
    public void Move(Estimate from, Estimate next, Innovation innovation)
    {
        Flow flow = motions.Flow(innovation, from.Mean, from.Covariance);
        mover.Move(flow, from.Cloud.Particles, next.Cloud);
        Settle(next, flow);
    }

    /// <summary>Finishes particles that have been moved and measured, after a flow or none.</summary>
    public void Settle(Estimate next, Flow? flow)
    {
        if (flow is { Options.Diffusion: Diffusion.Random })
        {
            tools.Noise.Add(next.Cloud, flow.DiffusionRoot, flow.DiffusionRank, next.Draws.Next());
        }

        tools.Manifold.Gather(next.Cloud);
        next.TakeMoments();
    }
}
