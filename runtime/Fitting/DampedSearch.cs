namespace DaruffGen;

/// <summary>Searches for the unknowns of least cost: first with <see cref="Widening"/> if there may be outliers, then as stated.</summary>
internal sealed class DampedSearch(Arc arc, FitOptions options)
{
    // The approach ends when its step is this short, in σ.
    private const double ApproachTolerance = 0.1;

    // Where errors of the arithmetic decide the cost, a step of this many tolerances may be left.
    private const double NoisyTolerances = 100;

    // The integration resolves 1e-9 of this many σ.
    private const double SigmasInUnit = 1e3;

    private readonly Loss[] stated = [.. arc.Observations.Select(observation => observation.Noise)];
    private double[] units = [];

    public int Iterations { get; private set; }

    /// <summary>Converged, or why not.</summary>
    public FitStatus Status { get; private set; }

    /// <summary>What the model threw at the last step that it refused, if no later one was taken.</summary>
    public string? Failure { get; private set; }

    public LeastSquares Run(double[] guess)
    {
        Trial near = Descend(Start(guess), isApproach: true).Trial;
        return Descend(near, isApproach: false);
    }

    // How finely to integrate depends on σ, which only a first pass can tell.
    private Trial Start(double[] guess)
    {
        units = [.. guess.Select((value, j) => j >= arc.Chart.Free || value == 0 ? 1 : Math.Abs(value))];
        double[] assumed = [.. units];
        Trial trial = arc.Follow(guess, units);
        var problem = new LeastSquares(arc, trial, Widening.For(arc.Observations, trial));
        ChooseUnits(problem);

        double coarseness = assumed.Zip(units, (used, wanted) => used / wanted).Append(1).Max();
        bool isAdaptive = arc.IsIntegrated && options.PropagationStep is null;
        bool errorsMatter = isAdaptive && coarseness > Math.Max(10, SigmasInUnit * problem.Remaining);
        trial = errorsMatter ? arc.Follow(guess, units) : trial;
        options.Progress?.Invoke(0, trial.Lines.Sum(line => line.Square));
        return trial;
    }

    private LeastSquares Descend(Trial start, bool isApproach)
    {
        double tolerance = isApproach ? ApproachTolerance : options.Tolerance;
        int mostIterations = isApproach ? options.MaxIterations / 2 : options.MaxIterations;
        Loss[] LossesAt(Trial trial) => isApproach ? Widening.For(arc.Observations, trial) : stated;

        var region = new TrustRegion(arc.Chart.Unknowns);
        var best = new LeastSquares(arc, start, LossesAt(start));

        // Residuals far below their σ ask for a finer step, since the stated σ then says nothing. Those of an exact fit are rounding.
        double exact = 1e-8 * best.Rms;
        while (best.Remaining > tolerance * Math.Min(1, Math.Max(best.Rms, exact)))
        {
            if (isApproach && !Widening.IsNeeded(arc.Observations, best.Trial))
            {
                break;
            }

            bool isNear = best.Remaining <= NoisyTolerances * options.Tolerance * Math.Max(1, best.Rms);
            if (Iterations >= mostIterations)
            {
                return End(best, best.Remaining <= tolerance ? FitStatus.Converged : FitStatus.IterationLimit);
            }

            double[] step = region.Step(best);
            double[] unknowns = [.. best.Trial.Unknowns.Zip(step, (value, change) => value + change)];
            double predicted = best.Triangle.Reduction(step);
            if (unknowns.SequenceEqual(best.Trial.Unknowns) || !(predicted > 1e-16 * best.Cost || isNear))
            {
                return End(best, isNear ? FitStatus.Converged : FitStatus.Stalled);
            }

            LeastSquares? tried = Try(unknowns, best.Losses);
            double share = tried is null || LosesAnUnknown(best.Trial, tried.Trial) ? double.NaN : Achieved(best, tried, predicted);
            region.Learn(step, share);
            if (share > 0)
            {
                Loss[] losses = LossesAt(tried!.Trial);
                best = losses == tried.Losses ? tried : new LeastSquares(arc, tried.Trial, losses);
                ChooseUnits(best);
                Failure = null;
            }

            options.Progress?.Invoke(Iterations, best.ChiSquare);
            if (isNear && share <= 0)
            {
                break;
            }
        }

        return End(best, FitStatus.Converged);
    }

    // Near the minimum the cost is too flat to tell two states apart through its errors, but the step that remains still can.
    private static double Achieved(LeastSquares before, LeastSquares after, double predicted)
    {
        const double Flat = 1e-6;
        bool isCloser = after.Cost <= before.Cost * (1 + Flat) && after.Remaining < 0.7 * before.Remaining;
        double share = (before.Cost - after.Cost) / predicted;
        return isCloser ? Math.Max(share, 0.5) : share;
    }

    // A long step can lower the cost and yet land on a plateau, as where an exponential has died out. No slope leads back from there.
    private bool LosesAnUnknown(Trial before, Trial after)
    {
        const double Vanished = 1e-6;
        static double Reach(Trial trial, int unknown) => trial.Lines.Sum(line => line.Reach[unknown]);
        bool isFar = after.Lines.Sum(line => line.Square) > Vanished * before.Lines.Sum(line => line.Square);
        return isFar && Enumerable.Range(0, arc.Chart.Free).Any(j => Reach(after, j) < Vanished * Reach(before, j));
    }

    private LeastSquares? Try(double[] unknowns, Loss[] losses)
    {
        Iterations++;
        try
        {
            return new LeastSquares(arc, arc.Follow(unknowns, units), losses);
        }
        catch (ArithmeticException failure)
        {
            Failure = failure.Message;
            return null;
        }
    }

    private void ChooseUnits(LeastSquares problem)
    {
        for (int j = 0; j < units.Length; j++)
        {
            // A power of two scales without rounding.
            double unit = SigmasInUnit / problem.Lengths[j];
            units[j] = unit is > 1e-100 and < 1e100 ? Math.ScaleB(1, Math.ILogB(unit)) : units[j];
        }
    }

    private LeastSquares End(LeastSquares best, FitStatus status)
    {
        Status = status;
        return best;
    }
}
