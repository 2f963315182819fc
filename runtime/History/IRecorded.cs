namespace DaruffGen;

/// <summary>What a history needs to know of the kind of filter.</summary>
internal interface IRecorded
{
    /// <summary>Keeps what a smoother needs of an estimate.</summary>
    Waypoint Waypoint(Estimate estimate, bool withParticles);

    /// <summary>Makes a restored estimate one that the filter can go on from.</summary>
    void Adopt(Estimate estimate);
}
