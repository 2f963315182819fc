namespace DaruffGen;

/// <summary>The normalisation of Student's t distribution.</summary>
internal static class StudentsT
{
    // From here on, Stirling's series is accurate to 1e-13.
    private const double Large = 16;

    /// <summary>The logarithm of its peak over a Gaussian's of the same scale: Γ(a + b) / (Γ(a)·aᵇ), with a = ν/2 and b = components/2.</summary>
    public static double LogPeakRatio(double degrees, int components)
    {
        double a = degrees / 2, b = components / 2.0, raised = a, recurrence = 0;
        for (; raised < Large; raised++)
        {
            recurrence += Math.Log(raised / (raised + b));
        }

        // The form of log(1 + x) that keeps its digits for a small x.
        double growth = 2 * Math.Atanh(b / (2 * raised + b));
        return recurrence + (raised + b - 0.5) * growth - b + b * Math.Log(raised / a) + Remainder(raised + b) - Remainder(raised);
    }

    private static double Remainder(double x) => (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - 1.0 / 1680 / (x * x)) / (x * x)) / (x * x)) / x;
}
