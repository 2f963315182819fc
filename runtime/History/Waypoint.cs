namespace DaruffGen;

/// <summary>What a smoother needs of an estimate that a filter passed through.</summary>
/// <param name="Time">Its time.</param>
/// <param name="Moments">Its mean and covariance.</param>
/// <param name="IsCurved">Whether it may be far from Gaussian.</param>
/// <param name="Particles">If it is curved and a prediction starts from it, at most <see cref="MostParticles"/> equally weighted ones.</param>
internal sealed record Waypoint(double Time, Belief Moments, bool IsCurved, Ensemble? Particles)
{
    public const int MostParticles = 2000;

    public static Waypoint Read(Archive archive, int states)
    {
        double time = archive.Number(0);
        Belief moments = Belief.Empty(states);
        archive.Numbers(moments.Mean);
        archive.Numbers(moments.Root);
        bool isCurved = archive.Flag(false);
        int count = archive.Count(0, MostParticles);
        Ensemble? particles = count > 0 ? new Ensemble(states, count) : null;
        particles?.Transfer(archive, states, count);
        return new Waypoint(time, moments, isCurved, particles);
    }

    public void Write(Archive archive)
    {
        archive.Number(Time);
        archive.Numbers(Moments.Mean);
        archive.Numbers(Moments.Root);
        archive.Flag(IsCurved);
        archive.Count(Particles?.Count ?? 0, MostParticles);
        Particles?.Transfer(archive, Particles.States, Particles.Count);
    }
}
