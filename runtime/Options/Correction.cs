namespace DaruffGen;

/// <summary>What a particle filter does where the flow alone would miss the true posterior.</summary>
public enum Correction
{
    /// <summary>
    /// Each update measures whether the sensor is straight across the ensemble and the ensemble is Gaussian. If so the flow
    /// moves the particles. If not they are weighted, resampled and moved by Metropolis-Hastings steps.
    /// </summary>
    Automatic,

    /// <summary>Nothing: the flow alone, as in the paper. It serves only Gaussian noise, and is wrong without a sign where the posterior is not Gaussian.</summary>
    None,
}
