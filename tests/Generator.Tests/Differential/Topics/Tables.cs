namespace DaruffGen.Generator.Tests;

/// <summary>Tables that the state indexes.</summary>
internal static class Tables
{
    public static Topic Topic { get; } = new()
    {
        Members = Topic.Entries("""
            Steps: static readonly double[] Steps = [-2, -0.6131, 0.1173, 0.7219, 2];
            Knots: readonly Real[] Knots = [.. Enumerable.Range(0, 90).Select(i => (Real)(0.0471 * i - 2.0113))];
            Heights: public double[] Heights = [.. Enumerable.Range(0, 90).Select(i => Math.Sin(0.1 * i))];
            Terrain: readonly double[,] Terrain = { { 1, 2, 0.5 }, { -1, 0, 0.3 }, { 0.7, 0.2, -2 } };
            Scan: static Real Scan(Real v) { int i = 0; while (i < 3 && v > Steps[i + 1]) i++; return (v - Steps[i]) * Steps[4 - i]; }
            Lerp: Real Lerp(int i, Real v) => Heights[i] + (v - Knots[i]) / (Knots[i + 1] - Knots[i]) * (Heights[i + 1] - Heights[i]);
            Search: Real Search(Real v) => Lerp(~Array.BinarySearch(Knots, v) - 1, v);
            Bisect: Real Bisect(Real v) { int low = 0, high = Knots.Length - 1; while (high - low > 1) { int middle = (low + high) / 2;
                if (Knots[middle] > v) high = middle; else low = middle; } return Lerp(low, v); }
            """),
        Fixed = Topic.Entries("""
            real: Scan($bounded)
            real: ($atom * Steps[(int)(2 + $bounded + 0.1 * $number)])
            real: ($atom * Terrain[$index, $index])
            statement: $variable = Scan($bounded);
            """),
        RunTime = Topic.Entries("""
            real: Search($bounded)
            real: Bisect($bounded)
            real: ($atom * Heights[(int)(40 + 20 * $bounded + $number)])
            statement: $variable = Search($bounded) * Bisect($bounded);
            """),
    };
}
