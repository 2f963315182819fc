namespace DaruffGen;

/// <summary>All that a filter knows at one time. A call builds a new estimate beside the old, which makes it all or nothing.</summary>
/// <param name="states">The length of the state.</param>
/// <param name="particles">Zero for a filter without particles.</param>
internal sealed class Estimate(int states, int particles)
{
    public double Time { get; set; }

    public Draws Draws { get; } = new();

    public double[] Mean { get; } = new double[states];

    public double[] Covariance { get; } = new double[states * states];

    /// <summary>A square root of the covariance, in a filter without particles.</summary>
    public double[] Root { get; } = new double[particles > 0 ? 0 : states * states];

    public bool HasParticles => particles > 0;

    public Cloud Cloud { get; } = new(particles > 0 ? states : 0, particles);

    public Shape Shape { get; } = new(particles > 0 ? states : 0);

    /// <summary>Makes this the successor of another estimate, with its moments and particles still to be written.</summary>
    public Estimate After(Estimate earlier, double time)
    {
        Time = time;
        (Draws.Seed, Draws.Count) = (earlier.Draws.Seed, earlier.Draws.Count);
        if (HasParticles)
        {
            earlier.Cloud.Weights.CopyTo(Cloud.Weights);
            earlier.Shape.CopyTo(Shape);
        }

        if (Shape.IsCurved)
        {
            Cloud.Weights.Reserve();
        }

        return this;
    }

    /// <summary>Saves or restores all that it holds beyond its time, its draws, its moments and its particles.</summary>
    public void TransferDetails(Archive archive)
    {
        archive.Numbers(Root);
        if (HasParticles)
        {
            archive.Numbers(Cloud.Covariance);
            Cloud.Weights.Transfer(archive, Cloud.Count);
            Shape.Transfer(archive, Cloud.Count);
        }
    }

    /// <summary>Takes the mean and covariance from the particles, with the spread that they do not show.</summary>
    public void TakeMoments()
    {
        Cloud.Mean.CopyTo(Mean);
        Cloud.Covariance.CopyTo(Covariance);
        if (Shape.Hidden.Rank > 0)
        {
            Roots.AddSquare(Covariance, Shape.Hidden.Root, states);
        }
    }
}
