namespace DaruffGen.Examples;

/// <summary>Tallies how well a filter's stated uncertainty fits its errors.</summary>
internal sealed class Consistency
{
    private double neesSum;
    private long steps;
    private long errors;
    private long inside;

    public double MeanNees => neesSum / steps;

    public double Within3Sigma => (double)inside / errors;

    public void Add(double[] error, double[] sigma, double nees)
    {
        neesSum += nees;
        steps++;
        errors += error.Length;
        inside += error.Zip(sigma).Count(state => Math.Abs(state.First) <= 3 * state.Second);
    }

    public void Print(RunContext context)
    {
        context.Print("mean NEES (10 is right)", $"{MeanNees:F1}");
        context.Print("errors within 3 sigma", $"{100 * Within3Sigma:F1}%");
    }
}
