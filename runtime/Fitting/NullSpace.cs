namespace DaruffGen;

/// <summary>
/// Finds the combinations of the free unknowns that the observations do not see, by one-sided Jacobi rotations. Each column is first
/// divided by the size of its terms, so units do not matter, and a slope that is only what rounding left counts as zero.
/// </summary>
internal static class NullSpace
{
    private const int MostSweeps = 60;

    /// <summary>A basis in units of 1 / <paramref name="reach"/>, in which each vector has an unknown of its own.</summary>
    /// <param name="triangle">The free unknowns are its first columns.</param>
    /// <param name="reach">The size of the terms of each of those columns.</param>
    /// <param name="threshold">The largest singular value that counts as zero.</param>
    public static double[][] Of(Triangle triangle, double[] reach, double threshold)
    {
        int k = reach.Length;
        double[][] columns = [.. Enumerable.Range(0, k).Select(j => Vector(k, i => triangle[i, j] / reach[j]))];
        double[][] directions = [.. Enumerable.Range(0, k).Select(j => Vector(k, i => i == j ? 1 : 0))];
        bool turned = true;
        for (int sweep = 0; sweep < MostSweeps && turned; sweep++)
        {
            turned = Sweep(columns, directions, negligible: 1e-4 * threshold);
        }

        double[] singular = [.. columns.Select(column => Math.Sqrt(Vectors.Dot(column, column)))];
        double[][] basis = [.. directions.Where((_, j) => singular[j] <= threshold)];
        Separate(basis);

        // A null vector is uncertain by the error of the matrix over the smallest singular value that is not zero.
        double error = singular.Where(value => value <= threshold).Append(threshold / 100).Max();
        double gap = singular.Where(value => value > threshold).Append(1).Min();
        double uncertainty = Math.Min(10 * error / gap, 1e-4);
        return [.. basis.Select(vector => Vector(k, i => Math.Abs(vector[i]) > uncertainty ? vector[i] : 0))];
    }

    private static double[] Vector(int length, Func<int, double> entry) => [.. Enumerable.Range(0, length).Select(entry)];

    // Makes each pair of columns orthogonal in turn, and returns whether any was not.
    private static bool Sweep(double[][] columns, double[][] directions, double negligible)
    {
        bool turned = false;
        for (int p = 0; p < columns.Length; p++)
        {
            for (int q = p + 1; q < columns.Length; q++)
            {
                double a = Vectors.Dot(columns[p], columns[p]), b = Vectors.Dot(columns[q], columns[q]);
                double cross = Vectors.Dot(columns[p], columns[q]);
                if (Math.Min(a, b) <= negligible * negligible || Math.Abs(cross) <= 1e-15 * Math.Sqrt(a * b))
                {
                    continue;
                }

                double cotangent = (b - a) / (2 * cross);
                double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + double.Hypot(1, cotangent));
                Rotate(columns[p], columns[q], tangent);
                Rotate(directions[p], directions[q], tangent);
                turned = true;
            }
        }

        return turned;
    }

    private static void Rotate(double[] x, double[] y, double tangent)
    {
        double cos = 1 / double.Hypot(1, tangent), sin = cos * tangent;
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = (cos * x[i] - sin * y[i], sin * x[i] + cos * y[i]);
        }
    }

    // Gauss-Jordan elimination, which parts combinations that have nothing to do with each other.
    private static void Separate(double[][] basis)
    {
        foreach (double[] vector in basis)
        {
            int pivot = vector.Index().MaxBy(entry => Math.Abs(entry.Item)).Index;
            Vectors.Scale(vector, 1 / vector[pivot], vector);
            foreach (double[] other in basis.Where(other => other != vector))
            {
                Vectors.AddScaled(other, -other[pivot], vector);
            }
        }
    }
}
