namespace DaruffGen;

/// <summary>
/// A rough account of the sampling error that has become part of the estimate: the variance of each state's mean, as a share of
/// that state's variance. It grows whenever a density is taken from particles, and fades as readings and noise outweigh the past.
/// </summary>
internal sealed class SamplingError(int states)
{
    // An error of 0.4 σ.
    private const double Largest = 0.16;

    private const double LargestPower = 30;

    private readonly double[] shares = new double[states];

    public bool IsLarge => Vectors.IndexOfAbove(shares, Largest) >= 0;

    public void Clear() => Array.Clear(shares);

    /// <summary>Adds an error, as a share of the part of each variance that the particles carry.</summary>
    public void Add(double share, ReadOnlySpan<double> carried, ReadOnlySpan<double> whole)
    {
        for (int i = 0, entry = 0; i < states; i++, entry += states + 1)
        {
            shares[i] += whole[entry] > 0 ? share * Math.Min(1, carried[entry] / whole[entry]) : 0;
        }
    }

    /// <summary>
    /// A reading z σ away is judged by the tails of a density that came from particles, whose error counts about 2z² times there. Far out,
    /// a mode that was too light for the particles outweighs those tails, however long ago it was lost.
    /// </summary>
    public void Extrapolate(double squaredDistance)
    {
        double factor = Math.Max(2 * squaredDistance, Math.Exp(Math.Min(squaredDistance / 8, LargestPower)));
        foreach (ref double share in shares.AsSpan())
        {
            share = Math.Min(Math.Max(1, share), factor * share);
        }
    }

    /// <summary>An update that narrows a state by some factor leaves the square of that factor of its error.</summary>
    public void Narrow(ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        for (int i = 0, entry = 0; i < states; i++, entry += states + 1)
        {
            // Chance moves a measured variance both ways, so small rises count as well.
            shares[i] *= before[entry] > 0 ? Math.Min(1.2, after[entry] / before[entry]) : 0;
        }
    }

    public void Blur(ReadOnlySpan<double> noise, ReadOnlySpan<double> after)
    {
        for (int i = 0, entry = 0; i < states; i++, entry += states + 1)
        {
            shares[i] *= after[entry] > 0 ? Math.Max(0, 1 - noise[entry] / after[entry]) : 0;
        }
    }

    public void CopyTo(SamplingError other) => shares.CopyTo(other.shares, 0);

    public void Transfer(Archive archive) => archive.Numbers(shares);
}
