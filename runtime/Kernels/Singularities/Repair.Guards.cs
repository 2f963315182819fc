namespace DaruffGen;

internal sealed partial class Repair
{
    // The nearest step that is taken to lie outside a guard.
    private const double GuardWidth = 0.025;

    /// <summary>Gives a guarded output the coefficients of the function around it, if that passes smoothly through its value.</summary>
    private void SeeThroughGuard()
    {
        Line line = survey.Across(variant: 0);
        List<Approach> approaches = ApproachGuard(line);
        List<Approach> hidden =
            [.. approaches.Where(approach => IsHiddenByGuard(approach, approaches[kernel.ValueOf(approach.Output)], line))];

        // A function such as x²y/(x² + y²) is smooth along each line, but has other coefficients on each.
        List<Approach> others = hidden.Count > 0 && survey.Involved > 1 ? ApproachGuard(survey.Across(variant: 1)) : approaches;
        foreach (Approach approach in hidden.Where(approach => Agree(approach, others[approach.Output])))
        {
            bool keepsValue = kernel.ValueOf(approach.Output) == approach.Output;
            for (int k = keepsValue ? 1 : 0, m = approach.Output * length + k; k < length; k++, m++)
            {
                failed |= !approach.Limits[k]!.IsKnown;
                result[m] = Differs(approach, k, noiseMargin: 0) ? approach.Limits[k]!.Value : plain[m];
            }

            Array.Clear(doubtful, approach.Output * length, length);
        }
    }

    private List<Approach> ApproachGuard(Line line)
    {
        bool[] all = [.. plain.Select(_ => true)];
        double near = GuardWidth / Math.Max(1, survey.InputRate(line.Direction));
        return Approach.Run(trials, length, all, line, FarStep(line), near, usualPace);
    }

    private bool IsHiddenByGuard(Approach approach, Approach ofValue, Line line)
    {
        // A dead zone leaves a jump between its two sides, however small.
        bool smooth = approach.Limits.Take(1 + algebra.Variables).All(limit => limit!.IsClean);
        if (!smooth || IsWithinRounding(approach))
        {
            return false;
        }

        // The guard stands in for the function if it is closer to it than the nearest samples are.
        double value = ofValue.Value.Value, guard = plain[ofValue.Output * length];
        double change = Math.Max(Math.Abs(ofValue.Last.Value - value), Math.Abs(ofValue.Last.EarlierValue - value));
        bool standsIn = ofValue.Value.IsClean && (Math.Abs(guard - value) <= change / 2 || !Differs(ofValue, 0, NoiseMargin));
        return standsIn && survey.IsSingularAtStart(approach.Output, line, approach.Last.Step);
    }

    private static bool Agree(Approach one, Approach other) =>
        one.Limits.Zip(other.Limits).All(pair => pair is not ({ IsKnown: true } a, { IsKnown: true } b)
            || Math.Abs(a.Value - b.Value) <= NoiseMargin * (a.Error + b.Error) + Accurate * a.Size);
}
