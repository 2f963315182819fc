namespace DaruffGen;

/// <summary>What an <see cref="OdeSystem"/> adds to be stepped by the implicit method when it turns stiff.</summary>
internal interface IStiffSystem
{
    /// <summary>Where its point holds the trajectories, or null if it stays explicit.</summary>
    StiffLayout? Layout { get; }

    /// <summary>Writes the Jacobian of one trajectory's rates, by rows. It may be approximate, which costs only time.</summary>
    void Differentiate(double time, ReadOnlySpan<double> state, Span<double> jacobian);

    /// <summary>Makes a solver for the whole point. Only a system that holds more than its layout tells needs its own.</summary>
    NewtonMatrix NewMatrix(Jacobians jacobians) => new(jacobians);
}

/// <summary>Where a system's point holds its trajectories. One alone, at the start of the point, needs only its rows.</summary>
/// <param name="Rows">The number of states of a trajectory.</param>
internal sealed record StiffLayout(int Rows)
{
    /// <summary>The number of trajectories, each of which has its own Jacobian.</summary>
    public int Trajectories { get; init; } = 1;

    /// <summary>How many of them lie side by side in each row: 1, or the width of a vector. Such groups follow one another.</summary>
    public int Lanes { get; init; } = 1;

    /// <summary>The entries in a row of a single trajectory: its value, then derivatives of it, which share its Jacobian.</summary>
    public int Columns { get; init; } = 1;

    /// <summary>The highest degree of those derivatives. Newton's method reaches each degree one sweep after the one below.</summary>
    public int Degree { get; init; }

    /// <summary>The place of a trajectory's value in the point.</summary>
    public int IndexOf(int trajectory, int row) => (((trajectory / Lanes * Rows) + row) * Lanes * Columns) + (trajectory % Lanes);
}
