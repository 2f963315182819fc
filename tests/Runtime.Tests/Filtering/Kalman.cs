namespace DaruffGen.Runtime.Tests.Filtering;

/// <summary>The Kalman filter of a position and a velocity in closed form, with updates in information form.</summary>
internal sealed record Kalman(double X, double V, double Pxx, double Pxv, double Pvv)
{
    public double[] Mean => [X, V];

    public double[] Covariance => [Pxx, Pxv, Pxv, Pvv];

    public Kalman Predict(double t, double push = 0, double density = 0) => new(
        X + V * t + push * t * t / 2,
        V + push * t,
        Pxx + 2 * t * Pxv + t * t * Pvv + density * t * t * t / 3,
        Pxv + t * Pvv + density * t * t / 2,
        Pvv + density * t);

    /// <summary>Takes in y = a·x + b·v with noise of variance r.</summary>
    public Kalman Update(double a, double b, double r, double y)
    {
        double det = Pxx * Pvv - Pxv * Pxv;
        (double sxx, double sxv, double svv) = (Pvv / det + a * a / r, -Pxv / det + a * b / r, Pxx / det + b * b / r);
        double information = 1 / det + (a * a * Pxx + 2 * a * b * Pxv + b * b * Pvv) / (det * r), residual = (y - a * X - b * V) / r;
        double gain = residual / (information * det);
        return new(X + (Pxx * a + Pxv * b) * gain, V + (Pxv * a + Pvv * b) * gain, svv / information, -sxv / information, sxx / information);
    }
}
