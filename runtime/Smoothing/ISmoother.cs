namespace DaruffGen;

/// <summary>Smooths the history of one kind of filter.</summary>
internal interface ISmoother
{
    /// <summary>Writes what later readings tell of each passage, given the estimate at the end of the last.</summary>
    void Run(Passage[] passages, Waypoint last);

    /// <summary>The state at a time within a passage that has been smoothed and can be cut, given that at its end.</summary>
    Belief Within(Passage passage, double time, Belief end);
}
