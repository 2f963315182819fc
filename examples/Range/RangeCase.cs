namespace DaruffGen.Examples;

/// <summary>The paper's range example: a correlated Gaussian prior, and a range of 1 measured with σ = 0.1.</summary>
internal static class RangeCase
{
    public const int PaperParticles = 1000;
    public const int MaxOrder = 8;
    public const double MeanX = -3.5;
    public const double Correlation = 0.5;
    public const double Range = 1;
    public const double Sigma = 0.1;

    /// <summary>The point of the prior that two independent unit deviations stand for.</summary>
    public static (double X, double Y) PriorPoint(double u, double v) => (MeanX + u, (Correlation * u) + (Math.Sqrt(1 - (Correlation * Correlation)) * v));

    /// <summary>Reads the particles of a file, or draws the paper's number of them if <paramref name="path"/> is null.</summary>
    public static (double X, double Y)[] Prior(string? path, ulong seed)
    {
        if (path is null)
        {
            var noise = new Noise(seed);
            return [.. Enumerable.Range(0, PaperParticles).Select(_ => PriorPoint(noise.Gaussian(), noise.Gaussian()))];
        }

        using var log = LogReader.Open(path, "prior_x", "prior_y");
        int x = log.Column("prior_x"), y = log.Column("prior_y");
        List<(double, double)> particles = [];
        while (log.Read())
        {
            if (particles.Count == FilterOptions.MaxParticles)
            {
                throw log.Error($"there are more particles than the limit of {FilterOptions.MaxParticles}.");
            }

            particles.Add((log.Required(x), log.Required(y)));
            if (particles[^1] == (0, 0))
            {
                throw log.Error(x, "a particle at the origin cannot flow, because the range has no gradient there.");
            }
        }

        return particles.Count > 1 ? [.. particles] : throw log.Error("an ensemble needs at least two particles.");
    }
}
