namespace DaruffGen;

/// <summary>Smooths a Kalman filter with the linearisation that the filter itself used.</summary>
/// <param name="dynamics">Gives the parameters of each passage.</param>
/// <param name="prediction">A prediction of the filter's kind, on the model of those dynamics.</param>
internal sealed class KalmanSmoother(PastDynamics dynamics, GaussianPrediction prediction) : ISmoother
{
    private readonly BackwardStep backward = new(dynamics.Model);

    public void Run(Passage[] passages, Waypoint last)
    {
        Belief end = last.Moments;
        foreach (Passage passage in passages.Reverse())
        {
            dynamics.Choose(passage);
            LinearStep step = passage.Call.Reset ?? Step(passage.Prior, passage.From, passage.To);
            end = passage.Smoothed = backward.Set(passage.Prior, step, end).Smooth(end);
        }
    }

    public Belief Within(Passage passage, double time, Belief end)
    {
        Belief prior = Belief.Of(Step(passage.Prior, passage.From, time));
        return backward.Set(prior, Step(prior, time, passage.To), end).Smooth(end);
    }

    private LinearStep Step(Belief prior, double from, double to)
    {
        var step = new LinearStep(prior.Mean.Length);
        prediction.Linearize(prior.Mean, prior.Root, from, to, step);
        step.Settle(dynamics.Model);
        return step;
    }
}
