namespace DaruffGen;

/// <summary>The parts that a public filter is assembled from.</summary>
internal interface IFilterParts
{
    Pipeline Pipeline { get; }

    /// <summary>Whether moments and particles are all that an estimate holds.</summary>
    bool FitsFirstFormat => false;

    /// <summary>Called before the work of each call.</summary>
    void Begin()
    {
    }

    /// <summary>Called when a call has succeeded.</summary>
    void End()
    {
    }

    /// <summary>Makes a restored estimate one that these parts can go on from.</summary>
    void Adopt(Estimate estimate)
    {
    }
}
