namespace DaruffGen;

/// <summary>How a <see cref="BatchFit"/> ended. Where several apply, it is the last of this list.</summary>
public enum FitStatus
{
    /// <summary>A minimum was found, and it determines every state.</summary>
    Converged,

    /// <summary>A minimum was found, but the state can move along <see cref="FitResult.Unobservable"/> without leaving it.</summary>
    Unobservable,

    /// <summary>A minimum was found, but gates rejected more than half of a sensor method's observations.</summary>
    MostlyRejected,

    /// <summary>The search was still under way at <see cref="FitOptions.MaxIterations"/>.</summary>
    IterationLimit,

    /// <summary>No step lowers the cost, although the slopes say that one should.</summary>
    Stalled,
}
