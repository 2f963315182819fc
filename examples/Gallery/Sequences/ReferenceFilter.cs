namespace DaruffGen.Examples;

/// <summary>A plain bootstrap filter, which with enough particles gives the true posterior. It shares no code with the library.</summary>
internal static class ReferenceFilter
{
    public static StepError[] Follow(SequenceCase problem, SequenceStep[] steps, Noise noise, CancellationToken cancellation)
    {
        int particles = problem.ReferenceSize;
        IMovingModel model = problem.CreateModel();
        Belief belief = Belief.Gaussian(problem.Mean, problem.Covariance, particles, noise);
        double[] logWeights = new double[particles];
        List<StepError> errors = [];
        foreach (SequenceStep step in steps)
        {
            cancellation.ThrowIfCancellationRequested();
            model.Aim(step.Number);
            for (int p = 0; p < particles; p++)
            {
                Span<double> x = belief.Points.AsSpan(p * belief.States, belief.States);
                model.Simulate(x, step.Number, noise);
                double residual = model.Residual(step.Reading, x) / problem.Sigma;
                logWeights[p] = -residual * residual / 2;
            }

            belief = new WeightedPoints(belief.Points, logWeights).ToBelief(particles, noise);
            errors.Add(StepError.Of(belief, step.Truth, problem.Positions));
        }

        return [.. errors];
    }
}
