namespace DaruffGen.Examples;

/// <summary>The statistics of a campaign. Runs are summed in the order of their index, so sharding cannot change a digit.</summary>
internal sealed class CampaignResult
{
    private const int RunsPlotted = 100;

    private readonly double[][] squaredErrors = Rows();
    private readonly double[][] variances = Rows();
    private readonly double[] nees = new double[AttitudeCase.Steps];
    private readonly List<RunRecord> plotted = [];

    public CampaignResult(Campaign campaign, IEnumerable<RunRecord> runs)
    {
        Campaign = campaign;
        foreach (RunRecord run in runs)
        {
            FirstFailure ??= run.Failure;
            if (run.Failure is null)
            {
                Add(run);
            }
        }

        if (Finished == 0)
        {
            throw new InputException($"the filter failed in every run; {FirstFailure}");
        }
    }

    public Campaign Campaign { get; }

    public Consistency Consistency { get; } = new();

    public int Finished { get; private set; }

    public int Failed => Campaign.Runs - Finished;

    public string? FirstFailure { get; }

    public IReadOnlyList<RunRecord> Plotted => plotted;

    public double[] Nees => [.. nees.Select(sum => sum / Finished)];

    /// <summary>The root of each step's total variance in a group of states.</summary>
    public static double[] RootSum(double[][] variances, StateGroup group, int runs = 1) => [.. variances.Select(step => Math.Sqrt(group.States.Sum(i => step[i]) / runs))];

    public double[] Rmse(StateGroup group) => RootSum(squaredErrors, group, Finished);

    /// <summary>The filter's own σ of a state at each step, as the root mean square over the runs.</summary>
    public double[] Sigma(int state) => [.. variances.Select(step => Math.Sqrt(step[state] / Finished))];

    private static double[][] Rows() => [.. Enumerable.Range(0, AttitudeCase.Steps).Select(_ => new double[AttitudeCase.States])];

    private void Add(RunRecord run)
    {
        if (Finished++ < RunsPlotted)
        {
            plotted.Add(run);
        }

        for (int step = 0; step < AttitudeCase.Steps; step++)
        {
            Consistency.Add(run.Errors[step], run.Sigmas[step], run.Nees[step]);
            nees[step] += run.Nees[step];
            for (int i = 0; i < AttitudeCase.States; i++)
            {
                squaredErrors[step][i] += run.Errors[step][i] * run.Errors[step][i];
                variances[step][i] += run.Sigmas[step][i] * run.Sigmas[step][i];
            }
        }
    }
}
