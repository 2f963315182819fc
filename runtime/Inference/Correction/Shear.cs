namespace DaruffGen;

/// <summary>
/// Straightens origins for a sensor that bends only a few of them. Given those few, the others are Gaussian about a linear function
/// of what the sensor predicts from the few alone. Subtracting that function keeps volumes, and leaves a cloud that is curved only
/// in the few, however thin it is in the others.
/// </summary>
internal sealed class Shear(EnsembleTools tools)
{
    // A prediction that the others explain to this share of its variance adds nothing.
    private const double Negligible = 1e-10;

    private readonly int n = tools.States;
    private readonly Basis bent = new(tools.States);
    private readonly double[] toStates = new double[tools.States * tools.States];
    private readonly double[] across = new double[tools.States * tools.States];
    private readonly Dictionary<Reading, Regression> regressions = [];
    private Regression? regression;
    private Frame? anchor;

    /// <summary>The rows of scratch that <see cref="Apply"/> needs.</summary>
    public int ScratchRows => regression is null ? 0 : n + regression.Reading.ScratchRows;

    /// <summary>Fits the shear to weighted origins, and straightens them. It does nothing if the sensor bends none of them, or all.</summary>
    public void Fit(Cloud origins, Window window, Reading reading)
    {
        regression = null;
        anchor = window.Density.Frame;
        int d = anchor.Rank, m = reading.Function.Size;
        if (window.Tape.Predictions > 0 || !TryFindBent(reading) || origins.Weights.Effective < 4 * (bent.Count + Math.Min(m, d)))
        {
            return;
        }

        regression = regressions.TryGetValue(reading, out Regression? known) ? known : regressions[reading] = new Regression(tools, reading);
        using var scratch = new Scratch(ScratchRows * Block.Lanes);
        Cloud joint = regression.Joint;
        joint.Particles.Resize(m + d, origins.Count);
        origins.Weights.CopyTo(joint.Weights);
        for (int block = 0; block < origins.Particles.Blocks; block++)
        {
            Predict(origins.Particles.Block(block), joint.Particles.Block(block).Rows(0, m), scratch.Span);
            Block.Transform(across, origins.Particles.Block(block), joint.Particles.Block(block).Rows(m, d));
        }

        regression.Solve(d);
        for (int block = 0; block < origins.Particles.Blocks; block++)
        {
            Apply(origins.Particles.Block(block), -1, scratch.Span);
        }
    }

    /// <summary>Straightens a block of origins in place with the sign −1, and bends them back with +1.</summary>
    public void Apply(Span<double> origins, double sign, Span<double> scratch)
    {
        if (regression is null)
        {
            return;
        }

        int m = regression.Reading.Function.Size;
        Span<double> predictions = scratch.Rows(0, m);
        Predict(origins, predictions, scratch[predictions.Length..]);
        Block.Subtract(predictions, regression.Joint.Mean[..m], predictions);
        Vectors.Scale(predictions, sign, predictions);
        Block.Transform(regression.Slopes, predictions, origins, add: true);
    }

    // Sets the projections onto the bent directions, as states, and across them.
    private bool TryFindBent(Reading reading)
    {
        int d = anchor!.Rank;
        bent.Clear(d);
        foreach (int coordinate in reading.Function.Equations?.Bends ?? [])
        {
            anchor.AddCombinations(reading.Function.Forms.AsSpan(coordinate * n, n), bent);
        }

        if (bent.Count == 0 || bent.Count == d)
        {
            return false;
        }

        using var scratch = new Scratch(2 * d * d);
        Span<double> columns = scratch.Span[..bent.Rows.Length], along = scratch.Span[(d * d)..];
        Matrices.Transpose(bent.Rows, d, columns);
        Matrices.Multiply(columns, bent.Rows, bent.Count, along);
        Matrices.Multiply(anchor.Root, along, d, toStates);
        Matrices.Identity(across, d);
        Vectors.AddScaled(across.AsSpan(0, d * d), -1, along);
        return true;
    }

    private void Predict(Span<double> origins, Span<double> predictions, Span<double> scratch)
    {
        Reading reading = regression!.Reading;
        Span<double> states = scratch.Rows(0, n);
        for (int i = 0; i < n; i++)
        {
            states.Row(i).Fill(anchor!.Centre[i]);
        }

        Block.Transform(toStates, origins, states, add: true);
        reading.Function.Evaluate(reading.Uniforms, states, predictions, scratch[states.Length..]);
        foreach (ref double value in predictions)
        {
            value = Math.Abs(value) < 1e150 ? value : 0;
        }
    }

    /// <summary>The regression of origins on a sensor's predictions.</summary>
    private sealed class Regression(EnsembleTools tools, Reading reading)
    {
        private readonly int m = reading.Function.Size;
        private readonly Moments moments = new(reading.Function.Size + tools.States, tools.Passes);

        public Reading Reading => reading;

        /// <summary>The predictions, then the origins.</summary>
        public Cloud Joint { get; } = new(reading.Function.Size + tools.States);

        /// <summary>A row for each origin.</summary>
        public double[] Slopes { get; } = new double[tools.States * reading.Function.Size];

        public void Solve(int d)
        {
            moments.Measure(Joint);
            using var scratch = new Scratch(2 * m * m);
            Span<double> own = scratch.Span[..(m * m)], factor = scratch.Span[(m * m)..];
            for (int i = 0; i < m; i++)
            {
                Joint.Covariance.Slice(i * (m + d), m).CopyTo(own[(i * m)..]);
                own[i * m + i] = own[i * m + i] > 1e-20 * Joint.Mean[i] * Joint.Mean[i] ? own[i * m + i] : 0;
            }

            Span<int> pivots = stackalloc int[m];
            pivots = pivots[..Matrices.Factor(own, m, factor, pivots, Negligible)];
            Array.Clear(Slopes);
            for (int i = 0; i < d; i++)
            {
                Matrices.Solve(factor, m, pivots, Joint.Covariance.Slice((m + i) * (m + d), m), Slopes.AsSpan(i * m, m));
            }
        }
    }
}
