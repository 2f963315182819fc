using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Checks the flow of a sensor that was not straight across the prior. If all particles have arrived where it is straight, the
/// posterior is Kalman's for the line there, and the particles must have its moments.
/// </summary>
internal sealed class FlowCheck(ModelDescription model, Straightness straightness)
{
    // For each coordinate: in σ for the mean, and as a share for the variance.
    private const double LargestShift = 0.1, LargestWidening = 0.1;

    private readonly Frame frame = new(model.States);
    private readonly double[] offset = new double[model.States];
    private readonly double[] whitened = new double[model.States * model.States];

    /// <summary>Whether the flow from one estimate gave the posterior in another. If so, the innovation is that of the line there.</summary>
    public bool Passes(Estimate from, Estimate next, Innovation innovation)
    {
        Array.Clear(offset);
        if (!innovation.TryLinearize(next.Mean) || !(straightness.Departure(next.Cloud, next.Mean, innovation, offset) <= Straightness.LargestDeparture))
        {
            return false;
        }

        Vectors.Combine(offset, 1, from.Mean, -1, next.Mean);
        foreach (int angle in model.Angles)
        {
            offset[angle] = DaMath.WrapAngle(offset[angle]);
        }

        innovation.Slide(offset);
        innovation.Compare(from.Covariance);
        Vectors.AddScaled(offset, 1, innovation.Shift);

        int n = model.States;
        frame.Set(next.Mean, next.Covariance, model.Quaternions, negligible: 1e-12);
        Matrices.Multiply(frame.Whitener, innovation.PosteriorRoot, n, whitened);
        bool agrees = true;
        for (int i = 0; i < frame.Rank; i++)
        {
            double shift = Vectors.Dot(offset, frame.Whitener[(i * n)..]), variance = Vectors.Dot(whitened.AsSpan(i * n, n), whitened.AsSpan(i * n));
            agrees &= Math.Abs(shift) <= LargestShift && Math.Abs(variance - 1) <= LargestWidening;
        }

        return agrees;
    }
}
