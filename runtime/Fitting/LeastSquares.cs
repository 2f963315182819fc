namespace DaruffGen;

/// <summary>The weighted linear problem of one trial, with the prior. What it cannot observe is held where it is.</summary>
internal sealed class LeastSquares
{
    // The singular values that rounding, or the error of an integration, can make of a zero.
    private const double RoundedZero = 1e-13, IntegratedZero = 1e-9;

    private readonly Chart chart;

    /// <param name="arc">What the trial was made on.</param>
    /// <param name="trial">The linearised observations.</param>
    /// <param name="losses">One for each observation.</param>
    /// <param name="forCovariance">Whether to weigh each by its information, rather than by the slope of its cost.</param>
    public LeastSquares(Arc arc, Trial trial, Loss[] losses, bool forCovariance = false)
    {
        chart = arc.Chart;
        Trial = trial;
        Losses = losses;
        Triangle = new Triangle(chart.Unknowns);
        double[] reach = new double[chart.Unknowns];
        foreach ((TrialLine line, Loss loss) in trial.Lines.Zip(losses))
        {
            double weight = loss.Weight(line.Square);
            AddRows(line, forCovariance ? weight * loss.Efficiency : weight);
            Vectors.AddScaled(reach, weight, line.Reach);
            Cost += loss.Cost(line.Square);
            ChiSquare += weight * line.Square;
            Values += weight > 0 ? loss.Components : 0;
        }

        AddPrior();
        Lengths = [.. Enumerable.Range(0, chart.Unknowns).Select(Triangle.ColumnLength)];
        double[] sizes = [.. reach[..chart.Free].Select(square => square > 0 ? Math.Sqrt(square) : 1)];
        Unobservable = HoldUnobservable(sizes, arc.IsIntegrated ? IntegratedZero : RoundedZero);
        Remaining = Triangle.Gain;
    }

    public Trial Trial { get; }

    public Loss[] Losses { get; }

    public Triangle Triangle { get; }

    /// <summary>What the fit minimises.</summary>
    public double Cost { get; private set; }

    public double ChiSquare { get; private set; }

    /// <summary>The number of measured values that count, with those of the prior.</summary>
    public int Values { get; private set; }

    /// <summary>The root mean square of the weighted residuals, in σ.</summary>
    public double Rms => Math.Sqrt(ChiSquare / Math.Max(1, Values));

    /// <summary>For each unknown, 1/σ if all others were known.</summary>
    public double[] Lengths { get; }

    /// <summary>Directions in the free unknowns.</summary>
    public double[][] Unobservable { get; }

    /// <summary>The length of the undamped step, in σ of the estimate.</summary>
    public double Remaining { get; }

    private void AddRows(TrialLine line, double weight)
    {
        Span<double> row = stackalloc double[chart.Unknowns + 1];
        for (int start = 0; start < line.Rows.Length; start += row.Length)
        {
            Vectors.Scale(row, Math.Sqrt(weight), line.Rows.AsSpan(start, row.Length));
            Triangle.Add(row);
        }
    }

    private void AddPrior()
    {
        for (int j = chart.Free; j < chart.Unknowns; j++)
        {
            double deviation = Trial.Unknowns[j];
            Triangle.AddSingle(j, 1, -deviation);
            Cost += deviation * deviation;
            ChiSquare += deviation * deviation;
            Values++;
        }
    }

    private double[][] HoldUnobservable(double[] sizes, double threshold)
    {
        double[][] basis = NullSpace.Of(Triangle, sizes, threshold);
        foreach (double[] direction in basis)
        {
            double[] row = new double[chart.Unknowns + 1];
            for (int j = 0; j < sizes.Length; j++)
            {
                row[j] = direction[j] * sizes[j];
                direction[j] /= sizes[j];
            }

            Triangle.Add(row);
        }

        return basis;
    }
}
