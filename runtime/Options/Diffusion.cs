namespace DaruffGen;

/// <summary>How a flow gives the ensemble the part of the posterior covariance, K·R·Kᵀ, that drift alone leaves out.</summary>
public enum Diffusion
{
    /// <summary>By adding K·v to each particle, with v drawn from the measurement noise and K the gain at the end of the flow.</summary>
    Random,

    /// <summary>
    /// Through the residual y − ½(h(x) + h(x̄)), where x̄ is the central trajectory. It needs no draw, but without
    /// the correction it is less accurate where the sensor is strongly curved over the prior.
    /// </summary>
    Deterministic,

    /// <summary>Not at all, as in the paper. The ensemble becomes too narrow, and the filter overconfident.</summary>
    None,
}
