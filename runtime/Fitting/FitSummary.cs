namespace DaruffGen;

/// <summary>Turns the end of a search into a <see cref="FitResult"/>.</summary>
internal static class FitSummary
{
    public static FitResult Of(Arc arc, LeastSquares solution, DampedSearch search)
    {
        Trial trial = solution.Trial;
        var information = new LeastSquares(arc, trial, solution.Losses, forCovariance: true);
        double[][] unobservable = [.. information.Unobservable.Select(direction => InStates(trial, direction))];
        FitResidual[] residuals = [.. arc.Observations.Zip(trial.Lines, ResidualOf)];
        string[] mostlyRejected = MostlyRejected(arc, residuals);

        var result = new FitResult(trial.State, CovarianceOf(information, unobservable))
        {
            Status = search.Status != FitStatus.Converged ? search.Status
                : mostlyRejected.Length > 0 ? FitStatus.MostlyRejected
                : unobservable.Length > 0 ? FitStatus.Unobservable
                : FitStatus.Converged,
            Unobservable = unobservable,
            Residuals = residuals,
            ChiSquare = solution.ChiSquare,
            DegreesOfFreedom = solution.Values - (arc.Chart.Unknowns - unobservable.Length),
            Iterations = search.Iterations,
            IgnoresProcessNoise = arc.Model.ProcessNoise is not null,
        };
        result.Report = FitReport.Write(result, solution.Remaining, search.Failure, mostlyRejected);
        return result;
    }

    private static FitResidual ResidualOf(Observation observation, TrialLine line) => new(observation, line.Residual, line.State)
    {
        ChiSquare = line.Square,
        Weight = observation.Noise.Weight(line.Square),
        Rejected = observation.Noise.Rejects(line.Square),
    };

    private static string[] MostlyRejected(Arc arc, FitResidual[] residuals) =>
    [
        .. residuals.Where((_, i) => arc.Observations[i].Noise.Components > 0)
            .GroupBy(residual => residual.Sensor.Name)
            .Where(method => 2 * method.Count(residual => residual.Rejected) > method.Count())
            .Select(method => method.Key),
    ];

    private static double[] InStates(Trial trial, double[] direction)
    {
        int n = trial.State.Length;
        double[] moved = [.. Enumerable.Range(0, n).Select(i => Vectors.Dot(direction, trial.Slopes.AsSpan(i * n)))];
        double largest = moved.MaxBy(Math.Abs);
        return [.. moved.Select(entry => entry == 0 ? 0 : entry / largest)];
    }

    // With the slopes D of the state in the unknowns, the covariance is (D·R⁻¹)(D·R⁻¹)ᵀ.
    private static double[] CovarianceOf(LeastSquares information, double[][] unobservable)
    {
        int n = information.Trial.State.Length;
        double[] root = [.. information.Trial.Slopes], covariance = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            information.Triangle.Divide(root.AsSpan(i * n, n));
        }

        Matrices.MultiplyTransposed(root, root, n, covariance);
        foreach (int state in Enumerable.Range(0, n).Where(state => unobservable.Any(direction => direction[state] != 0)))
        {
            for (int other = 0; other < n; other++)
            {
                covariance[state * n + other] = covariance[other * n + state] = other == state ? double.PositiveInfinity : double.NaN;
            }
        }

        return covariance;
    }
}
