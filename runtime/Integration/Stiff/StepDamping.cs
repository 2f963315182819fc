using System.Numerics;

namespace DaruffGen;

/// <summary>
/// What an error in the rates does to an implicit step. It adds up over the step in a slow mode, but only over the decay time in a
/// fast one. As a system, this has the rates so damped, which lets <see cref="RateNoise"/> find the rounding that is left.
/// </summary>
/// <param name="system">The system that is stepped.</param>
/// <param name="matrix">The matrix of the first of the <see cref="RadauModes"/>, factored for the step.</param>
internal sealed class StepDamping(OdeSystem system, NewtonMatrix matrix) : OdeSystem
{
    private readonly double[] imaginary = new double[system.Rate.Length];

    public override Span<double> Point => system.Point;

    public override Span<double> Rate => system.Rate;

    /// <summary>Replaces errors in the rates by the errors in the point that they cause, divided by the step.</summary>
    public void Apply(Span<double> rates)
    {
        Complex share = RadauModes.Values[0];
        Vectors.Scale(imaginary, share.Imaginary, rates);
        Vectors.Scale(rates, share.Real, rates);
        matrix.Solve(rates, imaginary);
    }

    public override void Evaluate(double time)
    {
        system.Evaluate(time);
        Apply(Rate);
    }

    public override double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps) => system.Error(before, error, steps);
}
