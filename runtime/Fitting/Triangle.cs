namespace DaruffGen;

/// <summary>
/// A linear least-squares problem A·x ≈ b, reduced by Givens rotations to R·x = z as its rows arrive. AᵀA is never formed, so only
/// half as many digits are lost as by the normal equations.
/// </summary>
internal sealed class Triangle(int size)
{
    // Each row of R, followed by its entry of z.
    private readonly double[] rows = new double[size * (size + 1)];

    public int Size => size;

    /// <summary>|z|: by how much the solution shortens the residual.</summary>
    public double Gain => Math.Sqrt(Enumerable.Range(0, size).Sum(i => this[i, size] * this[i, size]));

    public double this[int row, int column] => rows[row * (size + 1) + column];

    public Triangle Copy()
    {
        var copy = new Triangle(size);
        rows.CopyTo(copy.rows, 0);
        return copy;
    }

    /// <summary>Adds a row of A followed by its entry of b, and overwrites it.</summary>
    public void Add(Span<double> row)
    {
        for (int i = 0; i < size; i++)
        {
            if (row[i] == 0)
            {
                continue;
            }

            Span<double> own = rows.AsSpan(i * (size + 1), size + 1);
            double length = double.Hypot(own[i], row[i]);
            double cos = own[i] / length, sin = row[i] / length;
            for (int j = i; j <= size; j++)
            {
                (own[j], row[j]) = (cos * own[j] + sin * row[j], cos * row[j] - sin * own[j]);
            }
        }
    }

    /// <summary>Adds the equation weight·x[unknown] = target.</summary>
    public void AddSingle(int unknown, double weight, double target)
    {
        Span<double> row = stackalloc double[size + 1];
        row[unknown] = weight;
        row[size] = target;
        Add(row);
    }

    public double ColumnLength(int column) =>
        Enumerable.Range(0, column + 1).Aggregate(0.0, (sum, i) => double.Hypot(sum, this[i, column]));

    /// <summary>The least-squares solution.</summary>
    public double[] Solve()
    {
        double[] x = new double[size];
        for (int i = size - 1; i >= 0; i--)
        {
            x[i] = (this[i, size] - Vectors.Dot(x.AsSpan(i + 1), rows.AsSpan(i * (size + 1) + i + 1))) / this[i, i];
        }

        return x;
    }

    /// <summary>By how much x lowers the squared residual: |z|² − |z − R·x|².</summary>
    public double Reduction(ReadOnlySpan<double> x)
    {
        double reduction = 0;
        for (int i = 0; i < size; i++)
        {
            double moved = Vectors.Dot(x, rows.AsSpan(i * (size + 1)));
            reduction += moved * (2 * this[i, size] - moved);
        }

        return reduction;
    }

    /// <summary>Replaces a row vector v by v·R⁻¹, whose squared length is the variance of v·x.</summary>
    public void Divide(Span<double> vector)
    {
        for (int i = 0; i < size; i++)
        {
            vector[i] /= this[i, i];
            Vectors.AddScaled(vector[(i + 1)..size], -vector[i], rows.AsSpan(i * (size + 1) + i + 1));
        }
    }
}
