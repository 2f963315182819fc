namespace DaruffGen;

/// <summary>The extended Kalman filter of the same model, with generated Jacobians and a square-root update.</summary>
public sealed class ExtendedKalmanFilter : RecursiveFilter
{
    private readonly LinearizedDynamics dynamics;

    /// <summary>Starts from a Gaussian prior.</summary>
    /// <param name="model">Its parameters are read anew at each call.</param>
    /// <param name="mean">The prior mean.</param>
    /// <param name="covariance">The prior covariance, row after row. It may be singular.</param>
    /// <param name="options">Only the start time and the integration of the dynamics apply.</param>
    public ExtendedKalmanFilter(IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options = null)
        : base(model, mean, covariance, options ?? FilterOptions.Default, 0)
    {
        dynamics = new LinearizedDynamics(Model, Options);
        Normalize(Current);
    }

    private protected override void Propagate(Estimate from, Estimate next)
    {
        dynamics.Propagate(from, next.Time);
        dynamics.Mean.CopyTo(next.Mean);
        Matrices.MultiplyTransposed(dynamics.Factor, dynamics.Factor, States, next.Covariance);
        Vectors.AddScaled(next.Covariance, 1, dynamics.Noise);
        Normalize(next);
    }

    private protected override void Correct(Estimate from, Estimate next, Sensor sensor, Innovation innovation)
    {
        Vectors.Combine(next.Mean, 1, from.Mean, 1, innovation.Shift);
        Matrices.MultiplyTransposed(innovation.Factor, innovation.Factor, States, next.Covariance);
        Normalize(next);
    }

    // The covariance follows a quaternion onto the sphere through the Jacobian of q/|q|, (I − q·qᵀ/|q|²)/|q|.
    private void Normalize(Estimate estimate)
    {
        int n = States;
        foreach (int first in Model.Quaternions)
        {
            using var scratch = new Scratch(2 * n * n);
            Span<double> jacobian = scratch.Span[..(n * n)], product = scratch.Span[(n * n)..], q = estimate.Mean.AsSpan(first, 4);
            double square = Vectors.Dot(q, q);
            Matrices.Identity(jacobian, n);
            for (int i = 0; i < 16; i++)
            {
                ref double entry = ref jacobian[(first + i / 4) * n + first + i % 4];
                entry = (entry - q[i / 4] * q[i % 4] / square) / Math.Sqrt(square);
            }

            Matrices.Multiply(jacobian, estimate.Covariance, n, product);
            Matrices.MultiplyTransposed(product, jacobian, n, estimate.Covariance);
            Matrices.Symmetrize(estimate.Covariance, n);
        }

        Manifold.Normalize(Model, estimate.Mean);
    }
}
