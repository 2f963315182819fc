using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>What a step does to a Gaussian m + S·z, as far as it is linear: it gives Mean + Carried·z + Added·w, for standard normal w.</summary>
internal sealed class LinearStep(int states)
{
    public double[] Mean { get; } = new double[states];

    public double[] Carried { get; } = new double[states * states];

    public double[] Added { get; } = new double[states * states];

    /// <summary>Follows the mean onto its angles' turn and its quaternions' spheres.</summary>
    public void Settle(ModelDescription model)
    {
        KalmanMoments.Project(model, Mean, Carried);
        KalmanMoments.Project(model, Mean, Added);
        Manifold.Normalize(model, Mean);
    }

    /// <summary>Writes the Gaussian that the step ends in.</summary>
    public void Write(Span<double> mean, Span<double> root)
    {
        Mean.CopyTo(mean);
        Roots.Add(Carried, Added, states, root);
    }

    public void Transfer(Archive archive)
    {
        archive.Numbers(Mean);
        archive.Numbers(Carried);
        archive.Numbers(Added);
    }
}
