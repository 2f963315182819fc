namespace DaruffGen;

/// <summary>
/// Rounding that moves a rate in stairs, as in the tail of 1 − tanh, which samples a few last digits apart do not show. A value that is
/// judged by its own size alone would have each stair resolved. So errors that shorter steps do not remove are taken for such rounding,
/// and what that has excused is held against the size that the value has reached by the end.
/// </summary>
internal sealed class Grain(int length)
{
    // So many stubborn errors on a course are no chance. What the latest shows then holds for some steps, with room to spare.
    private const int Stubborn = 8, Lifetime = 16;
    private const double Gain = 32;

    // What may have been excused in the end: a share of the value's largest size, and the rounding of numbers near one.
    private const double OfSize = 1e-11, Least = 1e-14;

    // Until there are so many stubborn errors, no more is excused than the size so far allows.
    private const int Desperate = 1000;

    private readonly double[] latest = new double[length];
    private readonly double[] level = new double[length];
    private readonly double[] pending = new double[length];
    private readonly double[] excused = new double[length];
    private int seen;
    private int stepsLeft;

    public void Restart()
    {
        Array.Clear(excused, 0, seen > 0 ? length : 0);
        seen = stepsLeft = 0;
    }

    /// <summary>Is told that the last error did not fall as the step did.</summary>
    public void Persists()
    {
        if (++seen > Stubborn)
        {
            latest.CopyTo(level, 0);
            stepsLeft = Lifetime;
        }
    }

    /// <summary>Takes from an error estimate what the stairs explain.</summary>
    public void Discount(Span<double> error, double step, ReadOnlySpan<double> sizes)
    {
        for (int i = 0; seen >= Stubborn && i < error.Length; i++)
        {
            double size = Math.Abs(error[i]);
            latest[i] = double.IsFinite(size) ? size / step : 0;
            double room = seen > Desperate ? double.PositiveInfinity : 0.1 * (Allowed(sizes[i]) - excused[i]);
            pending[i] = stepsLeft > 0 ? Math.Min(size, Math.Min(room, Gain * step * level[i])) : 0;
            error[i] = size - pending[i];
        }
    }

    /// <summary>Is told that the step stands.</summary>
    public void Keep()
    {
        if (stepsLeft > 0)
        {
            stepsLeft--;
            Vectors.AddScaled(excused, 1, pending);
        }
    }

    public bool WasHarmless(ReadOnlySpan<double> sizes)
    {
        for (int i = 0; seen > Stubborn && i < length; i++)
        {
            if (!(excused[i] <= Allowed(sizes[i])))
            {
                return false;
            }
        }

        return true;
    }

    private static double Allowed(double size) => (OfSize * size) + Least;
}
