namespace DaruffGen;

/// <summary>
/// The plan of a vectorised product. Permuting the variables permutes the terms of a product among themselves, so with a
/// permutation g of period at most four, the sum for a monomial m is also the sum for gm, g²m and g³m on permuted factors.
/// One vector holds such an orbit, and only one monomial of each orbit is listed here.
/// </summary>
internal sealed class ProductTable
{
    public const int Lanes = 4;

    /// <summary>The doubles that one orbit of one factor takes: it is stored twice, so that every rotation is a plain load.</summary>
    public const int Row = 2 * Lanes;

    public ProductTable(Monomials monomials)
    {
        (Period, int[] next) = Enumerable.Range(1, Lanes).Select(period => (period, next: Permute(monomials, period)))
            .MinBy(candidate => Leaders(candidate.next).Sum(m => Divisors(monomials.Exponents(m))));
        int[] leaders = [.. Leaders(next)];
        int[] factors = [.. leaders.Where(m => m > 0 && monomials.Degree[m] < monomials.Order)];
        Factors = [.. factors.SelectMany(m => Orbit(next, m))];
        FactorCounts = [.. Enumerable.Range(0, monomials.Order + 1).Select(order => factors.Count(m => monomials.Degree[m] < order))];

        var offsets = new ushort[monomials.Length];
        for (int k = Factors.Length - 1; k >= 0; k--)
        {
            offsets[Factors[k]] = checked((ushort)(k / Lanes * 2 * Row + k % Lanes));
        }

        Dictionary<int, List<ushort>> sums = Sums(monomials, leaders, offsets);
        var runs = sums.GroupBy(sum => (Degree: monomials.Degree[sum.Key], sum.Value.Count)).OrderBy(run => run.Key).ToList();
        Runs = [.. runs.Select(run => new Run(run.Key.Degree, run.Count(), run.Key.Count / 2, run.Key.Count % 2 == 1))];
        Steps = [.. runs.SelectMany(run => run).SelectMany(sum => sum.Value.Concat(Orbit(next, sum.Key)))];
    }

    /// <summary>The period of the permutation.</summary>
    public int Period { get; }

    /// <summary>The orbits of the degrees from 1 to one below the order: <see cref="Lanes"/> monomials for each.</summary>
    public ushort[] Factors { get; }

    /// <summary>How many of those orbits a product needs, by the order at which it is cut.</summary>
    public int[] FactorCounts { get; }

    /// <summary>Sums of the same shape, by rising degree. Keeping them together makes the loops predictable.</summary>
    public Run[] Runs { get; }

    /// <summary>For each sum: the offset of its square root if it has one, the offsets of its pairs, and its orbit.</summary>
    public ushort[] Steps { get; }

    /// <summary>The image of each monomial when the variables turn in cycles whose lengths divide the period.</summary>
    private static int[] Permute(Monomials monomials, int period)
    {
        var image = new int[monomials.Variables];
        for (int first = 0, length = period; first < image.Length; first += length)
        {
            while (first + length > image.Length || period % length != 0)
            {
                length--;
            }

            for (int k = 0; k < length; k++)
            {
                image[first + k] = first + (k + 1) % length;
            }
        }

        var next = new int[monomials.Length];
        for (int m = 1; m < next.Length; m++)
        {
            next[m] = monomials.Times(next[monomials.Parent[m]], image[monomials.Last[m]]);
        }

        return next;
    }

    private static ushort[] Orbit(int[] next, int m) => [(ushort)m, (ushort)next[m], (ushort)next[next[m]], (ushort)next[next[next[m]]]];

    private static IEnumerable<int> Leaders(int[] next) =>
        Enumerable.Range(0, next.Length).Where(m => m <= next[m] && m <= next[next[m]] && m <= next[next[next[m]]]);

    private static int Divisors(ReadOnlySpan<byte> exponents)
    {
        int count = 1;
        foreach (byte exponent in exponents)
        {
            count *= exponent + 1;
        }

        return count;
    }

    private static Dictionary<int, List<ushort>> Sums(Monomials monomials, int[] leaders, ushort[] offsets)
    {
        Dictionary<int, List<ushort>> sums = leaders.Where(m => monomials.Degree[m] > 1).ToDictionary(m => m, _ => new List<ushort>());
        for (int i = 1; 2 * monomials.Degree[i] <= monomials.Order; i++)
        {
            for (int j = i; j < monomials.Start(monomials.Order - monomials.Degree[i] + 1); j++)
            {
                if (!sums.TryGetValue(monomials.Product(j, i), out List<ushort>? sum))
                {
                    continue;
                }

                sum.Insert(i == j ? 0 : sum.Count, offsets[i]);
                if (i != j)
                {
                    sum.Add(offsets[j]);
                }
            }
        }

        return sums;
    }

    /// <param name="Degree">The degree of the monomials that these sums give.</param>
    /// <param name="Sums">The number of sums.</param>
    /// <param name="Pairs">The number of terms a[i]·b[j] + b[i]·a[j] in each.</param>
    /// <param name="Square">Whether each also has a term a[i]·b[i].</param>
    public readonly record struct Run(int Degree, int Sums, int Pairs, bool Square);
}
