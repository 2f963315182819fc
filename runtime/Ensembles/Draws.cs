namespace DaruffGen;

/// <summary>The state of a filter's random numbers: a seed, and how many draws have been made from it.</summary>
internal sealed class Draws(ulong seed = 0)
{
    public ulong Seed { get; set; } = seed;

    public ulong Count { get; set; }

    /// <summary>The key of a new draw, for <see cref="Normals"/>.</summary>
    public ulong Next() => Normals.Key(Seed, ++Count);

    /// <summary>A new number that is uniform within (0, 1).</summary>
    public double Uniform() => ((Next() >> 12) + 0.5) / (1L << 52);
}
