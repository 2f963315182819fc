using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Takes the sigma points of a Gaussian through the dynamics, in vector lanes.</summary>
internal sealed class SigmaMotion(ModelDescription model, FilterOptions options)
{
    // So few points can afford to be far more accurate than particles need to be.
    private const double Tolerance = 1e-8;

    private readonly Motions motions = new(model, options with { Tolerance = Math.Min(options.Tolerance, Tolerance) });
    private readonly DirectTransport transport = new(new Workers(1));
    private readonly double[] covariance = new double[model.States * model.States];

    public SigmaPoints Points { get; } = new(model.States, model.States);

    /// <summary>Places the points, moves them and reduces their images.</summary>
    public void Move(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, double from, double to, ReadOnlySpan<double> noise = default)
    {
        Points.Place(mean, root);
        Matrices.MultiplyTransposed(root, root, model.States, covariance);
        if (motions.Propagation(mean, covariance, from, to) is { } motion)
        {
            noise.CopyTo(motion.Lacking);
            transport.Move(motion, Points.Points, Points.Images);
        }
        else
        {
            Points.Points.CopyTo(Points.Images);
        }

        foreach (int angle in model.Discrete ? model.Angles : [])
        {
            Points.Unwrap(angle);
        }

        foreach (int first in model.Discrete ? model.Quaternions : [])
        {
            TurnToFirst(first);
        }

        Points.Reduce();
    }

    // A step may choose the sign of a quaternion.
    private void TurnToFirst(int first)
    {
        Ensemble images = Points.Images;
        for (int point = 1; point < images.Count; point++)
        {
            double agreement = 0;
            for (int i = first; i < first + 4; i++)
            {
                agreement += images[point, i] * images[0, i];
            }

            for (int i = first; i < first + 4 && agreement < 0; i++)
            {
                images[point, i] = -images[point, i];
            }
        }
    }
}
