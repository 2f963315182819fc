using System.Globalization;

namespace DaruffGen.Examples;

/// <summary>Part <paramref name="Number"/> of <paramref name="Count"/>, counted from 1: a block of consecutive runs.</summary>
internal sealed record Shard(int Number, int Count)
{
    public const int MaxCount = 100_000;

    public static Shard Whole { get; } = new(1, 1);

    public static Shard? Parse(string text) =>
        text.Split('/') is [string first, string second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
        && new Shard(number, count) is var shard && shard.IsValid() ? shard : null;

    public bool IsValid() => Number >= 1 && Number <= Count && Count <= MaxCount;

    public int[] Indices(int runs)
    {
        int first = (int)((Number - 1L) * runs / Count), end = (int)((long)Number * runs / Count);
        return [.. Enumerable.Range(first, end - first)];
    }

    public override string ToString() => $"{Number}/{Count}";
}
