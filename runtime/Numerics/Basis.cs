namespace DaruffGen;

/// <summary>Orthonormal directions, gathered one at a time.</summary>
internal sealed class Basis(int capacity)
{
    private readonly double[] rows = new double[capacity * capacity];

    public int Dimension { get; private set; }

    public int Count { get; private set; }

    /// <summary>A row for each direction.</summary>
    public ReadOnlySpan<double> Rows => rows.AsSpan(0, Count * Dimension);

    public void Clear(int dimension) => (Dimension, Count) = (dimension, 0);

    /// <summary>Turns a vector into the unit vector of what is new in it. Returns false if that is less than a share of its length.</summary>
    public bool Reduce(Span<double> vector, double least)
    {
        double before = Math.Sqrt(Vectors.Dot(vector, vector));

        // The second round removes what rounding left of the first.
        for (int round = 0; round < 2; round++)
        {
            for (int i = 0; i < Count; i++)
            {
                ReadOnlySpan<double> direction = rows.AsSpan(i * Dimension, Dimension);
                Vectors.AddScaled(vector, -Vectors.Dot(direction, vector), direction);
            }
        }

        double after = Math.Sqrt(Vectors.Dot(vector, vector));
        Vectors.Scale(vector, 1 / after, vector);
        return after > least * before;
    }

    /// <summary>Adds what is new in a vector, if that is more than a share of its length.</summary>
    public void Add(ReadOnlySpan<double> vector, double least = 1e-12)
    {
        if (Count < Dimension)
        {
            Span<double> row = rows.AsSpan(Count * Dimension, Dimension);
            vector[..Dimension].CopyTo(row);
            Count += Reduce(row, least) ? 1 : 0;
        }
    }

    /// <summary>Adds directions until they span the space.</summary>
    public void Complete()
    {
        Span<double> axis = stackalloc double[Dimension];
        for (int i = 0; i < Dimension; i++)
        {
            axis.Clear();
            axis[i] = 1;
            Add(axis, 1e-3);
        }
    }
}
