namespace DaruffGen;

/// <remarks>For the maps of events, whose variables are all the states and whose time is a polynomial.</remarks>
internal sealed partial class PolynomialSystem
{
    private Stretch? stretch;

    /// <summary>The regime in which the last expansion ended, if it slides. The model's own kernel does not give its rates.</summary>
    public Regime? Sliding => follower is { IsHolding: true, Regime.Surfaces: > 0 } ? follower.Regime : null;

    /// <summary>The time at which an expansion last crossed a switch in the state.</summary>
    public double? LastCrossing { get; private set; }

    /// <summary>Moves polynomials of the whole state through the motion, in place and each deviation by its own clock.</summary>
    public void Continue(Span<double> states, Stretch clocks)
    {
        Reset(branches: null);
        for (int row = 0; row < motion.Rows; row++)
        {
            Polynomials.At(states, motion.Equations.StateOf(row)).CopyTo(Point[(row * stride)..]);
        }

        stretch = clocks;
        ArithmeticException? error = Integrate();
        stretch = null;
        if (error is not null)
        {
            throw error;
        }

        for (int row = 0; row < motion.Rows; row++)
        {
            Point.Slice(row * stride, algebra.Length).CopyTo(Polynomials.At(states, motion.Equations.StateOf(row)));
        }
    }

    private void WriteClock(double time, Span<double> clock)
    {
        if (stretch is not null)
        {
            Vectors.Scale(clock, time - ((Propagation)motion).From, stretch.Gain);
        }

        clock[0] = time;
    }

    private void EvaluateStretched(double time, Stretch clocks)
    {
        bool isHeld = TryEvaluateHeld(time);
        if (!isHeld && clocks.Dynamics is { } dynamics)
        {
            EvaluateTimed(time, dynamics);
        }
        else if (!isHeld)
        {
            EvaluateKernel(time);
        }

        for (int row = 0; row < motion.Rows; row++)
        {
            Span<double> rate = Rate.Slice(row * stride, algebra.Length);
            Polynomials.AddProduct(rate, 1, clocks.Gain, rate);
        }
    }

    private void EvaluateTimed(double time, Delay.IField dynamics)
    {
        int size = (motion.States + 1) * algebra.Length;
        using var scratch = new Scratch(2 * size);
        Span<double> point = scratch.Span[..size], rates = scratch.Span[size..];
        point.Clear();
        for (int row = 0; row < motion.Rows; row++)
        {
            Point.Slice(row * stride, algebra.Length).CopyTo(Polynomials.At(point, motion.Equations.StateOf(row)));
        }

        WriteClock(time, Polynomials.At(point, motion.States));
        dynamics.Rates(Polynomials, point, rates);
        for (int row = 0; row < motion.Rows; row++)
        {
            Polynomials.At(rates, motion.Equations.StateOf(row)).CopyTo(Rate[(row * stride)..]);
        }
    }
}
