using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Moves a Gaussian by its sigma points. Process noise is gathered along the mean.</summary>
internal sealed class UnscentedPrediction(ModelDescription model, FilterOptions options) : GaussianPrediction(model)
{
    private readonly SigmaMotion motion = new(model, options);
    private readonly LinearizedDynamics? noise = model.ProcessNoise is null ? null : new(model, options) { OnlyForNoise = true };

    public override void Linearize(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, double from, double to, LinearStep step)
    {
        Array.Clear(step.Added);
        if (noise is not null)
        {
            noise.Propagate(mean, root, from, to);
            Matrices.Factor(noise.Noise, mean.Length, step.Added);
        }

        motion.Move(mean, root, from, to, noise is null ? default : noise.Noise);
        motion.Points.Mean.CopyTo(step.Mean, 0);
        motion.Points.Carried.CopyTo(step.Carried, 0);
        Roots.Add(step.Added, motion.Points.Bends, mean.Length, step.Added);
    }
}
