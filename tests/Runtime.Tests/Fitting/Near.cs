namespace DaruffGen.Runtime.Tests.Fitting;

internal static class Near
{
    public static void Equal(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            Assert.Equal(expected[i], actual[i], tolerance);
        }
    }

    public static void Relative(double expected, double actual, double share) => Assert.Equal(expected, actual, share * Math.Abs(expected));

    public static FitResult Converged(BatchFit fit)
    {
        FitResult result = fit.Solve();
        Assert.True(result.Converged, result.Report);
        return result;
    }
}
