namespace DaruffGen.Examples;

/// <summary>Random numbers for one run, which depend on the seed and the run's index alone (SplitMix64).</summary>
internal sealed class Noise(ulong seed, int index = 0)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong state = Mix(Mix(seed + GoldenGamma) + (ulong)index);

    /// <summary>64 random bits, such as the seed of the run's filter.</summary>
    public ulong NextSeed() => Mix(state += GoldenGamma);

    /// <summary>Uniform between 0 and 1, both excluded.</summary>
    public double Uniform() => ((NextSeed() >> 12) + 0.5) / (1UL << 52);

    public double Gaussian(double sigma = 1) => sigma * Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(Math.Tau * Uniform());

    /// <summary>Adds independent Gaussian noise to each value.</summary>
    public void Perturb(Span<double> values, ReadOnlySpan<double> sigmas)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] += Gaussian(sigmas[i]);
        }
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
