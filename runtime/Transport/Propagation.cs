using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The motion of a prediction.</summary>
internal sealed class Propagation(Equations dynamics, bool discrete, FilterOptions options) : Motion(dynamics, options)
{
    private double from;
    private double to;
    private double maxStep;

    public override string Description => Describe(from, to);

    public static string Describe(double from, double to) => FormattableString.Invariant($"The prediction from time {from} to {to}");

    /// <summary>The longest adaptive step that sees all that the dynamics do in time.</summary>
    public static double MaxStep(Equations? dynamics, double from, double to, FilterOptions options) =>
        dynamics is { DependsOnTime: true } && options.PropagationStep is null
            ? TimeScan.MaxStep(dynamics.Prepare, dynamics.Uniforms, from, to)
            : double.PositiveInfinity;

    /// <summary>Integrates dynamics over an interval by the method that the options choose.</summary>
    public static bool Integrate(Integrator integrator, double from, double to, double maxStep, FilterOptions options)
    {
        if (options.PropagationStep is not { } step)
        {
            return integrator.Adaptive(from, to, maxStep);
        }

        integrator.Fixed(from, to, step);
        return true;
    }

    public void Begin(ReadOnlySpan<double> centre, ReadOnlySpan<double> covariance, double start, double end)
    {
        (from, to, maxStep) = (start, end, discrete ? 0 : MaxStep(Equations, start, end, Options));
        SetCentre(centre, covariance);
        Matrices.MultiplyTransposed(Equations.Forms, Sigmas, States, Spread);
        Equations.Prepare(from, to - from, Prepared);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(double time, ReadOnlySpan<double> centre, Span<double> uniforms)
    {
        if (Equations.DependsOnTime)
        {
            Equations.Prepare(time, to - from, uniforms);
        }
    }

    public override bool Run(Integrator integrator, OdeSystem system)
    {
        if (!discrete)
        {
            return Integrate(integrator, from, to, maxStep, Options);
        }

        system.Evaluate(from);
        system.Rate.CopyTo(system.Point);
        return true;
    }

    public override void Scales(ReadOnlySpan<double> rows, int stride, Span<double> scales) => Spread.CopyTo(scales);
}
