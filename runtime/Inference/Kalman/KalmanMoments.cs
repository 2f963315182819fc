using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Finishes a Gaussian estimate whose mean and square root have been written.</summary>
internal static class KalmanMoments
{
    /// <summary>Wraps and normalises the mean, and forms the covariance.</summary>
    public static void Settle(ModelDescription model, Estimate estimate)
    {
        Project(model, estimate.Mean, estimate.Root);
        Matrices.MultiplyTransposed(estimate.Root, estimate.Root, model.States, estimate.Covariance);
        Manifold.Normalize(model, estimate.Mean);
    }

    /// <summary>Takes a square root along with a mean whose quaternions are about to be normalised.</summary>
    public static void Project(ModelDescription model, ReadOnlySpan<double> mean, Span<double> root)
    {
        foreach (int first in model.Quaternions)
        {
            FollowOntoSphere(mean.Slice(first, 4), root.Slice(first * model.States, 4 * model.States));
        }
    }

    // The Jacobian of q/|q| is (I − q·qᵀ/|q|²)/|q|.
    private static void FollowOntoSphere(ReadOnlySpan<double> q, Span<double> rows)
    {
        int n = rows.Length / 4;
        double square = Vectors.Dot(q, q);
        Span<double> along = stackalloc double[n];
        Matrices.Multiply(q, rows, 4, along);
        for (int i = 0; i < 4; i++)
        {
            Span<double> row = rows.Slice(i * n, n);
            Vectors.Combine(row, 1 / Math.Sqrt(square), row, -q[i] / square / Math.Sqrt(square), along);
        }
    }
}
