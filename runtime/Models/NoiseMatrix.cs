using System.Diagnostics.CodeAnalysis;

namespace DaruffGen;

/// <summary>The symmetric matrix that a <see cref="ProcessNoiseAttribute"/> method writes. It starts as zero.</summary>
public readonly ref struct NoiseMatrix
{
    private readonly Span<double> values;

    /// <summary>Views memory as a matrix, row after row.</summary>
    public NoiseMatrix(Span<double> values, int states)
    {
        if (states < 1 || values.Length != (long)states * states)
        {
            throw new ArgumentException($"'{nameof(values)}' has {values.Length} values, not {states} × {states}.", nameof(values));
        }

        this.values = values;
        States = states;
    }

    /// <summary>The number of rows and of columns.</summary>
    public int States { get; }

    /// <summary>Sets an entry and its mirror image.</summary>
    [SuppressMessage("Design", "CA1044", Justification = "With a getter, += in a loop over all entries would add twice off the diagonal.")]
    public double this[int row, int column]
    {
        set
        {
            RequireState(row, nameof(row));
            RequireState(column, nameof(column));
            values[row * States + column] = value;
            values[column * States + row] = value;
        }
    }

    /// <summary>
    /// Sets a state's entry on the diagonal to σ². For continuous dynamics that is dx = … + σ·dW, so σ is per root of the unit of time.
    /// Its sign does not matter.
    /// </summary>
    public void SetSigma(int state, double sigma)
    {
        RequireState(state, nameof(state));
        values[state * States + state] = sigma * sigma;
    }

    /// <summary>Sets the whole diagonal, from a σ for each state.</summary>
    public void SetSigmas(params ReadOnlySpan<double> sigmas)
    {
        if (sigmas.Length != States)
        {
            throw new ArgumentException($"The process noise was given {sigmas.Length} σ for {States} states.", nameof(sigmas));
        }

        for (int state = 0; state < States; state++)
        {
            SetSigma(state, sigmas[state]);
        }
    }

    private void RequireState(int index, string name)
    {
        if ((uint)index >= (uint)States)
        {
            throw new ArgumentOutOfRangeException(name, $"The process noise has no {name} {index}: the states are 0 to {States - 1}.");
        }
    }
}
