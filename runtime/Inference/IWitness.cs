namespace DaruffGen;

/// <summary>Is shown the estimates that a call passes through. They are valid only while they are shown.</summary>
internal interface IWitness
{
    /// <summary>An estimate from which a prediction, or a part of one, is about to start.</summary>
    void Leaves(Estimate estimate);

    /// <summary>An estimate that a reading has changed, as it was before.</summary>
    void Updates(Estimate estimate);
}
