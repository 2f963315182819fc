using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The distribution of x = S·z given y = D·z + N·w, for standard normal z and w. It orthogonalises the rows of their joint square root,
/// so no covariance is formed or inverted. A component of y that the earlier ones fix is left out.
/// </summary>
/// <param name="states">The length of x and of z.</param>
/// <param name="outputs">The length of y.</param>
/// <param name="noises">The length of w.</param>
internal sealed class Conditional(int states, int outputs, int noises)
{
    private readonly int columns = states + noises;

    // The rows of y, and then those of x.
    private readonly double[] joint = new double[(outputs + states) * (states + noises)];

    // The same rows in the orthonormal directions that y spans. Those of y form a lower triangle.
    private readonly double[] shares = new double[(outputs + states) * outputs];

    /// <summary>The logarithm of the determinant of a square root of y's covariance.</summary>
    public double LogSpread { get; private set; }

    /// <summary>Begins with the matrices S and D, and no noise.</summary>
    public void Begin(ReadOnlySpan<double> root, ReadOnlySpan<double> carried)
    {
        Array.Clear(joint);
        for (int i = 0; i < outputs; i++)
        {
            carried.Slice(i * states, states).CopyTo(Row(i));
        }

        for (int i = 0; i < states; i++)
        {
            root.Slice(i * states, states).CopyTo(Row(outputs + i));
        }
    }

    /// <summary>A row of N, to be written before <see cref="Solve"/>.</summary>
    public Span<double> Noise(int output) => Row(output)[states..];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        Array.Clear(shares);
        LogSpread = 0;
        for (int k = 0; k < outputs; k++)
        {
            Span<double> direction = Row(k);
            double length = Math.Sqrt(Vectors.Dot(direction, direction));
            if (!(length > 0))
            {
                continue;
            }

            shares[(k * outputs) + k] = length;
            LogSpread += Math.Log(length);
            Vectors.Scale(direction, 1 / length, direction);
            for (int i = k + 1; i < outputs + states; i++)
            {
                double share = Vectors.Dot(Row(i), direction);
                shares[(i * outputs) + k] = share;
                Vectors.AddScaled(Row(i), -share, direction);
            }
        }
    }

    /// <summary>Turns a value of y into independent standard normal ones, in place.</summary>
    public void Whiten(Span<double> value)
    {
        for (int k = 0; k < outputs; k++)
        {
            double length = shares[(k * outputs) + k];
            double surprise = value[k] - Vectors.Dot(value[..k], shares.AsSpan(k * outputs));
            value[k] = length > 0 ? surprise / length : 0;
        }
    }

    /// <summary>Adds the mean of x given a value of y, which is whitened in place.</summary>
    public void AddMean(Span<double> value, Span<double> sum)
    {
        Whiten(value);
        for (int i = 0; i < states; i++)
        {
            sum[i] += Vectors.Dot(value[..outputs], shares.AsSpan((outputs + i) * outputs));
        }
    }

    /// <summary>Writes a square root of the covariance of x given y.</summary>
    public void WriteRoot(Span<double> root)
    {
        using var rest = new Scratch(states * columns);
        joint.AsSpan(outputs * columns).CopyTo(rest.Span);
        Roots.Compress(rest.Span, states, root);
    }

    private Span<double> Row(int row) => joint.AsSpan(row * columns, columns);
}
