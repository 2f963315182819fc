namespace DaruffGen.Generator.Algebra;

/// <summary>
/// A product in whole vectors of eight coefficients. Apart from the terms with a constant part, each coefficient is a sum of
/// a[i]·b[j] + b[i]·a[j]. A step takes one such pair for each lane, with all i and all j within reach of one shuffle.
/// </summary>
internal sealed class ShufflePlan
{
    public const int Lanes = 8;

    /// <param name="order">The degree at which the product is cut.</param>
    /// <param name="padded">Whether the last vector may overhang the polynomial. Otherwise it overlaps the one before.</param>
    public ShufflePlan(Monomials monomials, int order, bool padded)
    {
        int length = monomials.Start(order + 1);
        Starts = [.. Enumerable.Range(0, (length + Lanes - 1) / Lanes).Select(vector => padded ? vector * Lanes : Math.Min(vector * Lanes, length - Lanes))];
        List<Pair>[] pending = [.. Starts.Select(_ => new List<Pair>())];
        for (int i = 1; 2 * monomials.Degree[i] <= order; i++)
        {
            for (int j = i; j < monomials.Start(order - monomials.Degree[i] + 1); j++)
            {
                int product = monomials.Product(j, i);
                pending[product / Lanes].Add(new Pair(product - Starts[product / Lanes], i, j));
            }
        }

        Steps = [.. pending.Select(Cover)];
    }

    /// <summary>The coefficient in lane 0 of each vector.</summary>
    public int[] Starts { get; }

    /// <summary>The steps of each vector. A lane has at most one pair in a step.</summary>
    public List<Pair[]>[] Steps { get; }

    public int StepCount => Steps.Sum(steps => steps.Count);

    // Greedily, the step with the most lanes for its instructions.
    private static List<Pair[]> Cover(List<Pair> pending)
    {
        var steps = new List<Pair[]>();
        while (pending.Count > 0)
        {
            Pair[] step = pending
                .SelectMany(pair => Reaches(pair.I).SelectMany(i => Reaches(pair.J).Select(j => (Reach: (i, j), pair))))
                .GroupBy(entry => entry.Reach, entry => entry.pair)
                .Select(group => (Cost: 4 + group.Key.i.Cost + group.Key.j.Cost, Pairs: group.GroupBy(pair => pair.Lane, (_, pairs) => pairs.First()).ToArray()))
                .OrderByDescending(candidate => (double)candidate.Pairs.Length / candidate.Cost)
                .First().Pairs;
            steps.Add(step);
            pending.RemoveAll(step.Contains);
        }

        return steps;
    }

    // A coefficient can come from a broadcast, from a shuffle of its vector, or from a shuffle of that and a neighbour.
    private static (int Cost, int From)[] Reaches(int index) => [(2, index), (3, index / Lanes), (4, index / Lanes), (4, index / Lanes - 1)];

    public readonly record struct Pair(int Lane, int I, int J);
}
