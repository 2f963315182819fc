namespace DaruffGen;

/// <summary>The parts that a public filter is assembled from.</summary>
internal interface IFilterParts : IRecorded
{
    /// <summary>What they were made from.</summary>
    Prior Prior { get; }

    Pipeline Pipeline { get; }

    /// <summary>Whether an estimate holds more than moments and particles.</summary>
    bool HasDetails => true;

    /// <summary>Called before the work of each call.</summary>
    void Begin()
    {
    }

    /// <summary>Called when a call has succeeded.</summary>
    void End()
    {
    }

    /// <summary>Writes a Gaussian into an estimate that has its time and its draws.</summary>
    void Start(Prior prior, Estimate estimate);

    /// <summary>Writes the successor of an estimate in which some states are replaced.</summary>
    /// <param name="from">The estimate.</param>
    /// <param name="next">Its successor.</param>
    /// <param name="replacement">The rule, which has just been linearised.</param>
    /// <param name="step">What that gave.</param>
    void Replace(Estimate from, Estimate next, Replacement replacement, LinearStep step);

    ISmoother Smoother(PastDynamics dynamics);
}
