namespace DaruffGen;

/// <summary>The settings of a propagator.</summary>
public sealed record PropagatorOptions
{
    /// <summary>
    /// The error that the steps of one call may make together, as a share of the size that each state has at each step. It is below 1.
    /// The dynamics may then enlarge that error, as they do any change of the start.
    /// </summary>
    public double Tolerance
    {
        get;
        init => field = Require.Positive(value, nameof(Tolerance)) < 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Tolerance), value, "It is a share of each state, and must be below 1.");
    } = 1e-12;

    /// <inheritdoc cref="FilterOptions.Order"/>
    public int? Order { get; init => field = value is { } order ? Require.InRange(order, 1, Monomials.MaxOrder, nameof(Order)) : null; }

    /// <summary>The most threads that a batch uses; 0 for all cores. Results do not depend on it.</summary>
    public int Threads { get; init => field = Require.InRange(value, 0, 1024, nameof(Threads)); }
}
