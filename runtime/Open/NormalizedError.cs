using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The normalised estimation error squared, eᵀ·P⁻¹·e, in the directions in which the covariance P has any spread.</summary>
internal sealed class NormalizedError(ModelDescription model)
{
    // The share of a variance below which a direction has no spread.
    private const double Negligible = 1e-12;

    // What an error may have in such a direction, as shares of a state's σ and of its value.
    private const double StrayOfSigma = 1e-4, StrayOfValue = 1e-9;

    private readonly int n = model.States;
    private readonly Frame frame = new(model.States);
    private readonly double[] error = new double[model.States];
    private readonly double[] marginal = new double[model.States * model.States];

    /// <summary>The value, which is infinite if the estimate is certain of something false, and its degrees of freedom.</summary>
    public (double Value, int Degrees) Of(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, ReadOnlySpan<double> truth)
    {
        SetError(mean, truth);
        covariance.CopyTo(marginal);
        DropMissing();
        frame.Set(mean, marginal, model.Quaternions, Negligible);
        Span<double> whitened = stackalloc double[frame.Rank];
        for (int axis = 0; axis < frame.Rank; axis++)
        {
            whitened[axis] = Vectors.Dot(error, frame.Whitener[(axis * n)..]);
        }

        double value = Vectors.Dot(whitened, whitened);
        return (frame.Rank < n && Strays(mean, whitened, Math.Sqrt(value)) ? double.PositiveInfinity : value, frame.Rank);
    }

    private void SetError(ReadOnlySpan<double> mean, ReadOnlySpan<double> truth)
    {
        Vectors.Combine(error, 1, truth, -1, mean);
        foreach (int angle in model.Angles)
        {
            error[angle] = DaMath.WrapAngle(error[angle]);
        }

        // The truth on the side of the estimate, in the plane that touches the sphere there.
        foreach (int first in model.Quaternions)
        {
            ReadOnlySpan<double> estimated = mean.Slice(first, 4), actual = truth.Slice(first, 4);
            if (actual.Count(double.NaN) is not (0 or 4))
            {
                throw new ArgumentException($"States {first} to {first + 3} are a quaternion, so give all or none of them.", nameof(truth));
            }

            double along = Vectors.Dot(actual, estimated) / Vectors.Dot(estimated, estimated);
            double scale = (along < 0 ? -1 : 1) / Math.Sqrt(Vectors.Dot(actual, actual));
            Vectors.Combine(error.AsSpan(first, 4), scale, actual, -scale * along, estimated);
        }
    }

    private void DropMissing()
    {
        for (int i = 0; i < n; i++)
        {
            if (!double.IsNaN(error[i]))
            {
                continue;
            }

            error[i] = 0;
            for (int j = 0; j < n; j++)
            {
                marginal[i * n + j] = marginal[j * n + i] = 0;
            }
        }
    }

    // Whether the error has a part that the covariance rules out.
    private bool Strays(ReadOnlySpan<double> mean, ReadOnlySpan<double> whitened, double distance)
    {
        for (int i = 0; i < n; i++)
        {
            double rest = error[i] - Vectors.Dot(whitened, frame.Root[(i * frame.Rank)..]);
            double size = model.IsOnManifold(i) ? 1 : Math.Abs(mean[i]);
            if (Math.Abs(rest) > StrayOfSigma * (1 + distance) * Math.Sqrt(marginal[i * n + i]) + StrayOfValue * size)
            {
                return true;
            }
        }

        return false;
    }
}
