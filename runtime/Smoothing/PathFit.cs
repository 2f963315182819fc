using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Smooths passages about the one path that leads to where the particles ended. It traces that path back to where the filter's estimate was last
/// a Gaussian, and then iterates a Kalman smoother that is linearised along it. That is right if everything is straight across the path's
/// own spread, however wide and curved the filter's estimates were.
/// </summary>
/// <remarks>
/// While an angle is barely known, that linear filter may stray more than half a turn from the path. Wrapping it there would tear it from
/// the states that it has moved, so angles are plain numbers here, and a passage's prior is kept on the turn of its smoothed start.
/// </remarks>
internal sealed class PathFit(PastDynamics dynamics, Readings readings)
{
    private const int MostIterations = 20;

    // In σ of the smoothed estimate.
    private const double Settled = 1e-3;

    private readonly ModelDescription model = dynamics.Model;
    private readonly ModelDescription unwrapped = WithoutAngles(dynamics.Model);
    private readonly BackwardStep backward = new(WithoutAngles(dynamics.Model));
    private readonly double[] zero = new double[dynamics.Model.States];
    private readonly Linearity linearity = new(dynamics);
    private readonly Innovations innovations = new(dynamics.Model.States);

    /// <summary>Tries to smooth a passage, and as many before it as its estimate was curved for.</summary>
    /// <param name="passages">They end with that passage, which is a prediction.</param>
    /// <param name="end">The smoothed moments at its end.</param>
    /// <param name="first">The earliest passage that was smoothed, or that was tried in vain.</param>
    public bool TrySmooth(Span<Passage> passages, Belief end, out int first)
    {
        first = passages.Length - 1;
        try
        {
            bool isFitted = TryTrace(passages, end, ref first) && (!passages[^1].Start.IsCurved || TryRefine(passages[first..], end));
            Wrap(passages[first..]);
            return isFitted && IsStraight(passages[first..], end);
        }
        catch (Exception error) when (error is ArithmeticException or ArgumentException)
        {
            // The path has left the model's domain.
            return false;
        }
    }

    /// <summary>
    /// Tries to smooth a passage at whose start the filter had no particles near the path, as after an outlier that it believed. The path
    /// is fitted over some passages before it, with each reading of heavy tails weighted by its distance from the path.
    /// </summary>
    public bool TryRecover(Span<Passage> passages, Belief end)
    {
        const int MostPassages = 32;
        int first = passages.Length - 1;
        while (first > Math.Max(0, passages.Length - MostPassages) && passages[first].Origin.IsCurved && passages[first - 1].Call.Reset is null)
        {
            first--;
        }

        try
        {
            bool isFitted = TryReckon(passages[first..], end) && TryRefine(passages[first..], end);
            Wrap(passages[first..]);
            return isFitted && IsStraight(passages[^1..], end) && AreStraight(passages[^1].Readings, passages[^1].Smoothed);
        }
        catch (Exception error) when (error is ArithmeticException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>The state within a passage that this has smoothed.</summary>
    public Belief Within(Passage passage, double time, Belief end)
    {
        LocalStep first = dynamics.Linearize(passage.Smoothed.Mean, passage.Prior, passage.From, time);
        Belief prior = Belief.Of(first.Of(unwrapped, passage.Prior));
        Belief within = Invert(prior, first.Image, time, passage.To, end, out _);
        return WholeTurns.Add(model, within, within.Mean, zero);
    }

    private static ModelDescription WithoutAngles(ModelDescription model) =>
        new() { Name = model.Name, States = model.States, Order = model.Order, Quaternions = model.Quaternions };

    private void Wrap(Span<Passage> passages)
    {
        foreach (Passage passage in passages)
        {
            passage.Prior = WholeTurns.Add(model, passage.Prior, passage.Smoothed.Mean, zero);
            passage.Smoothed = WholeTurns.Add(model, passage.Smoothed, passage.Smoothed.Mean, zero);
        }
    }

    // A step that is linearised about an anchor, and ends on the turn of the path's next point.
    private LinearStep Step(Belief prior, double[] anchor, double from, double to, Belief next)
    {
        LocalStep line = dynamics.Linearize(anchor, prior, from, to);
        LinearStep step = line.Of(unwrapped, prior);
        WholeTurns.Add(model, step.Mean, line.Image, next.Mean);
        return step;
    }

    // The start of a step by Gauss-Newton iteration from an anchor.
    private Belief Invert(Belief prior, double[] anchor, double from, double to, Belief end, out bool isSettled)
    {
        for (int iteration = 1; ; iteration++)
        {
            LinearStep step = Step(prior, anchor, from, to, end);
            Belief start = backward.Set(prior, step, end).Smooth(end);
            isSettled = dynamics.IsLinear || IsNear(anchor, start);
            if (isSettled || iteration == MostIterations)
            {
                return start;
            }

            anchor = start.Mean;
        }
    }

    // Where the filter's estimate is wide it tells nothing, so the readings are taken in once more to hold the path.
    private bool TryTrace(Span<Passage> passages, Belief end, ref int first)
    {
        for (; ; first--)
        {
            Passage passage = passages[first];
            dynamics.Choose(passage);
            passage.Prior = passage.Start.Moments;
            end = passage.Smoothed = Invert(passage.Prior, passage.Prior.Mean, passage.From, passage.To, end, out bool isSettled);
            if (!isSettled || !passage.Start.IsCurved)
            {
                return isSettled;
            }

            foreach (PastCall call in passage.Readings)
            {
                call.RequireFresh();
                Reading reading = call.Reading!.Recall(readings);
                if (!reading.IsGaussian || !linearity.Holds(reading, end))
                {
                    return false;
                }

                end = Update(end, reading, end.Mean);
            }

            if (!passage.Origin.IsCurved || first == 0 || passages[first - 1].Call.Reset is not null)
            {
                return !passage.Origin.IsCurved || IsFeatureless(passage.Start.Particles!, passage.Smoothed);
            }
        }
    }

    // A first path from the dynamics alone, which the filter's estimates hardly pull at.
    private bool TryReckon(Span<Passage> passages, Belief end)
    {
        const double Widening = 100;
        for (int k = passages.Length - 1; k >= 0; k--)
        {
            Passage passage = passages[k];
            dynamics.Choose(passage);
            passage.Prior = passage.Start.Moments.Scaled(Widening);
            end = passage.Smoothed = Invert(passage.Prior, passage.Prior.Mean, passage.From, passage.To, end, out bool isSettled);
            if (!isSettled || passage.Readings.Any(call => readings[call.Reading!.Sensor].Function.IsLikelihood))
            {
                return false;
            }
        }

        return true;
    }

    private bool AreStraight(PastCall[] calls, Belief belief) => calls.All(call => linearity.Holds(call.Reading!.Recall(readings), belief));

    private bool TryRefine(Span<Passage> passages, Belief last)
    {
        var steps = new LinearStep[passages.Length];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Filter(passages, last, steps);
            bool isSettled = true;
            Belief end = last;
            for (int k = passages.Length - 1; k >= 0; k--)
            {
                end = backward.Set(passages[k].Prior, steps[k], end).Smooth(end);
                isSettled &= IsNear(passages[k].Smoothed.Mean, end);
                passages[k].Smoothed = end;
            }

            if (isSettled)
            {
                return true;
            }
        }

        return false;
    }

    // A Kalman filter that is linearised along the path.
    private void Filter(Span<Passage> passages, Belief last, LinearStep[] steps)
    {
        Belief prior = OnTurnOf(passages[0], passages[0].Origin.Moments);
        for (int k = 0; k < passages.Length; k++)
        {
            Passage passage = passages[k];
            prior = passage.Start.IsCurved ? prior : OnTurnOf(passage, passage.Start.Moments);
            foreach (PastCall call in passage.Start.IsCurved ? passage.Readings : [])
            {
                prior = Update(prior, call.Reading!.Recall(readings), passage.Smoothed.Mean);
            }

            dynamics.Choose(passage);
            passage.Prior = prior;
            Belief next = k + 1 < passages.Length ? passages[k + 1].Smoothed : last;
            steps[k] = Step(prior, passage.Smoothed.Mean, passage.From, passage.To, next);
            prior = Belief.Of(steps[k]);
        }
    }

    private Belief OnTurnOf(Passage passage, Belief belief) => WholeTurns.Add(model, belief, belief.Mean, passage.Smoothed.Mean);

    private bool IsStraight(Span<Passage> passages, Belief last)
    {
        for (int k = passages.Length - 1; k >= 0; k--)
        {
            dynamics.Choose(passages[k]);
            if (!linearity.Holds(passages[k], passages[k].Smoothed, k + 1 < passages.Length ? passages[k + 1].Smoothed : last))
            {
                return false;
            }
        }

        return true;
    }

    private Belief Update(Belief prior, Reading reading, double[] anchor)
    {
        double[] mean = new double[model.States];
        Innovation innovation = innovations[reading];
        innovation.Linearize(anchor);

        // Noise that is wider by some factor gives the gain of a prior that is narrower by it.
        double trust = reading.HasHeavyTails ? Trust(reading, innovation.Residual) : 1;
        Deviations.Of(unwrapped, prior.Mean, anchor, mean);
        innovation.Slide(mean);
        innovation.CompareWithRoot(prior.Scaled(trust).Root);
        Vectors.AddScaled(mean, 1, anchor);
        Vectors.AddScaled(mean, 1, innovation.Shift);
        return new Belief(mean, [.. innovation.PosteriorRoot]).Scaled(1 / trust);
    }

    // Student's t is a Gaussian of uncertain width. This is the scale's σ over the one that a residual makes likely, where the path's
    // own spread adds about one to its square.
    private static double Trust(Reading reading, ReadOnlySpan<double> residual)
    {
        Span<double> whitened = stackalloc double[residual.Length];
        Matrices.MultiplyTransposed(reading.Whitener, residual, residual.Length, whitened);
        return Math.Sqrt((reading.DegreesOfFreedom + reading.Components) / (reading.DegreesOfFreedom + 1 + Vectors.Dot(whitened, whitened)));
    }

    private bool IsNear(double[] state, Belief belief) => IsWithin(state, belief, Settled);

    private bool IsWithin(double[] state, Belief belief, double sigmas)
    {
        double[] offset = new double[state.Length];
        Deviations.Of(model, state, belief.Mean, offset);
        return Enumerable.Range(0, state.Length).All(i => Math.Abs(offset[i]) <= (sigmas * belief.Sigma(i)) + (1e-13 * Math.Abs(state[i])));
    }

    // Particles that are sparse beside the path cannot show any feature there, so their Gaussian serves as well as they would.
    private bool IsFeatureless(Ensemble particles, Belief path)
    {
        const int Few = 8;
        double[] state = new double[model.States];
        int near = 0;
        for (int p = 0; p < particles.Count && near < Few; p++)
        {
            particles.Get(p, state);
            near += IsWithin(state, path, 3) ? 1 : 0;
        }

        return near < Few;
    }
}
