using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>The weights of an ensemble's particles, which add up to one. Equal ones take no memory.</summary>
internal sealed class Weights
{
    private const int Lanes = Block.Lanes;

    // The row of a full block of equal weights, then that of the last block.
    private readonly double[] equalRows = new double[2 * Lanes];
    private double[] values = [];

    public Weights(int count = 1) => SetEqual(count);

    public int Count { get; private set; }

    public bool AreEqual { get; private set; }

    /// <summary>1 / Σ w²: how many equally weighted particles would be as good.</summary>
    public double Effective { get; private set; }

    private int Blocks => Block.CountFor(Count);

    public double this[int particle] => AreEqual ? equalRows[0] : values[particle];

    /// <summary>The weights of a block. They are zero past the last particle.</summary>
    public Span<double> Row(int block) => AreEqual ? equalRows.AsSpan(block == Blocks - 1 ? Lanes : 0, Lanes) : values.AsSpan(block * Lanes, Lanes);

    public void SetEqual(int count)
    {
        Count = count;
        Effective = count;
        AreEqual = true;
        Array.Fill(equalRows, 1.0 / count);
        equalRows.AsSpan(Lanes + count - (Blocks - 1) * Lanes).Clear();
    }

    /// <summary>Makes room for unequal weights.</summary>
    public void Reserve() => values = values.Length >= Blocks * Lanes ? values : new double[Blocks * Lanes];

    /// <summary>The weights, to be changed in place. Call <see cref="Normalize"/> afterwards.</summary>
    public Span<double> Edit()
    {
        if (AreEqual)
        {
            Reserve();
            Array.Fill(values, 1.0 / Count);
            values.AsSpan(Count).Clear();
            AreEqual = false;
        }

        return values.AsSpan(0, Blocks * Lanes);
    }

    /// <summary>Scales the weights to a sum of one, and returns the sum that they had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Normalize()
    {
        Span<double> all = Edit();
        Vector<double> sums = default, squares = default;
        foreach (Vector<double> weights in all.AsVectors())
        {
            sums += weights;
            squares += weights * weights;
        }

        double sum = Vector.Sum(sums);
        Vectors.Scale(all, 1 / sum, all);
        Effective = sum * sum / Vector.Sum(squares);
        return sum;
    }

    public void CopyTo(Weights other)
    {
        other.SetEqual(Count);
        if (!AreEqual)
        {
            Edit().CopyTo(other.Edit());
            other.Effective = Effective;
        }
    }

    /// <summary>Systematic resampling: takes the particle at each of evenly spaced points of the cumulative weight.</summary>
    /// <param name="offset">The first point, in (0, 1) of their spacing.</param>
    /// <param name="chosen">Receives the particles.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(double offset, Span<int> chosen)
    {
        int last = Count - 1, particle = 0;
        while (this[last] == 0)
        {
            last--;
        }

        double reached = this[0];
        for (int i = 0; i < chosen.Length; i++)
        {
            while (reached < (i + offset) / chosen.Length && particle < last)
            {
                reached += this[++particle];
            }

            chosen[i] = particle;
        }
    }

    public void Transfer(Archive archive, int count)
    {
        bool equal = archive.Flag(AreEqual);
        if (equal || Count != count)
        {
            SetEqual(count);
        }

        if (equal)
        {
            return;
        }

        archive.Numbers(Edit()[..Count]);
        Effective = archive.Number(Effective);
    }
}
