namespace DaruffGen;

/// <summary>Closes in on the point along a line, and finds the <see cref="Limit"/> of chosen coefficients of one output.</summary>
internal sealed class Approach
{
    private const int MaxSteps = 1000;

    // The approach ends after this many smooth steps that gained nothing.
    private const int Patience = 10;

    private readonly int first;
    private readonly double lastStep;
    private int idleSteps;

    private Approach(int output, ReadOnlySpan<bool> wanted, double[] weights, double lastStep)
    {
        this.lastStep = lastStep;
        (Output, first, Limits) = (output, output * wanted.Length, new Limit?[wanted.Length]);
        Value = Limits[0] = new Limit(weights);
        for (int m = 1; m < wanted.Length; m++)
        {
            Limits[m] = wanted[m] ? new Limit(weights) : null;
        }
    }

    public int Output { get; }

    /// <summary>For each coefficient, its limit if that was wanted.</summary>
    public Limit?[] Limits { get; }

    /// <summary>The limit of the constant part, which is always found.</summary>
    public Limit Value { get; }

    /// <summary>The last step at which a sample was taken, and the constant part there and one step before.</summary>
    public (double Step, double Value, double EarlierValue) Last { get; private set; }

    private bool IsDone => idleSteps >= Patience;

    /// <summary>Takes samples from a far step, whose sign picks the side if there is just one, down to a near one.</summary>
    /// <returns>An approach for each output that has a coefficient wanted.</returns>
    public static List<Approach> Run(Trials trials, int length, bool[] wanted, Line line, double far, double near, Pace pace)
    {
        // Without a scale, far samples are so large that they can hide a jump.
        double lastStep = line.HasScale ? double.PositiveInfinity : 1;
        List<Approach> approaches = [];
        for (int output = 0; output * length < wanted.Length; output++)
        {
            if (wanted.AsSpan(output * length, length).Contains(true))
            {
                approaches.Add(new Approach(output, wanted.AsSpan(output * length, length), pace.Weights, lastStep));
            }
        }

        double step = far;
        for (int count = 0; count < MaxSteps && Math.Abs(step) >= near && approaches.Exists(approach => !approach.IsDone); count++)
        {
            // A point that is closer than the steps can get still needs the size of its coefficients from close by.
            trials.MoveTo(line.Direction, count == MaxSteps - 1 ? near : step);
            trials.Run();
            trials.MeasureNoise(runs: 1);
            foreach (Approach approach in approaches)
            {
                approach.Add(trials, step);
            }

            step *= pace.Ratio;
        }

        return approaches;
    }

    private void Add(Trials trials, double step)
    {
        if (IsDone)
        {
            return;
        }

        bool settled = true;
        for (int m = 0; m < Limits.Length; m++)
        {
            if (Limits[m] is { } limit)
            {
                limit.Add(trials.Outputs[first + m], trials.Noise[first + m]);
                settled &= limit.IsKnown && !limit.Improved;
            }
        }

        idleSteps = settled && Value.IsSmooth && Math.Abs(step) < lastStep ? idleSteps + 1 : 0;
        Last = (step, trials.Outputs[first], Last.Value);
    }
}
