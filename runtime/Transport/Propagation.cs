using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The motion of a prediction.</summary>
internal sealed class Propagation(Equations dynamics, bool discrete, FilterOptions options) : Motion(dynamics, options)
{
    private double maxStep;

    public double From { get; private set; }

    public double To { get; private set; }

    public bool IsContinuous => !discrete;

    /// <summary>Whether the model is asked for its parameters at every stage, so that <see cref="Motion.Prepared"/> is not all that it needs.</summary>
    public bool ReadsModel => Equations.DependsOnTime && !discrete;

    public override bool ReadsTime => ReadsModel;

    public override string Description => Describe(From, To);

    public static string Describe(double from, double to) => FormattableString.Invariant($"The prediction from time {from} to {to}");

    /// <summary>The longest adaptive step that sees all that the dynamics do in time.</summary>
    public static double MaxStep(Equations? dynamics, ReadOnlySpan<double> state, double from, double to, FilterOptions options)
    {
        if (dynamics is not { DependsOnTime: true } || options.PropagationStep is not null)
        {
            return double.PositiveInfinity;
        }

        return dynamics.Motion is RoutineKernel
            ? ScanRates(dynamics, state, from, to)
            : TimeScan.MaxStep(dynamics.Prepare, dynamics.Uniforms, from, to);
    }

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
        SetSigmas(covariance);
        SetInterval(centre, start, end);
        Equations.Prepare(start, end - start, Prepared);
    }

    /// <inheritdoc cref="RoutineSignature"/>
    public void Sign(ReadOnlySpan<double> state) => RoutineSignature.Write(Kernel, Equations.Forms, state, Prepared);

    /// <summary>Begins an earlier prediction again, with the σ and the parameters that it had.</summary>
    public void Recall(ReadOnlySpan<double> centre, ReadOnlySpan<double> sigmas, double start, double end, ReadOnlySpan<double> prepared)
    {
        sigmas.CopyTo(Sigmas);
        SetInterval(centre, start, end);
        prepared.CopyTo(Prepared);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(double time, ReadOnlySpan<double> centre, Span<double> uniforms)
    {
        if (ReadsModel)
        {
            Equations.Prepare(time, To - From, uniforms);
        }
    }

    public override bool Run(Integrator integrator, OdeSystem system)
    {
        if (!discrete)
        {
            return Integrate(integrator, From, To, maxStep, Options);
        }

        system.Evaluate(From);
        system.Rate.CopyTo(system.Point);
        return true;
    }

    public override void Scales(ReadOnlySpan<double> rows, int stride, Span<double> scales) => Spread.CopyTo(scales);

    // A routine does not tell what depends on the time alone, so its rates are sampled with the state held.
    private static double ScanRates(Equations dynamics, ReadOnlySpan<double> state, double from, double to)
    {
        int count = dynamics.Coordinates;
        using var scratch = new Scratch(dynamics.Uniforms + ((TimeScan.Points + 1) * count));
        var memory = new Carver(scratch.Span);
        Span<double> uniforms = memory.Take(dynamics.Uniforms), coordinates = memory.Take(count), rates = memory.Take(TimeScan.Points * count);
        Matrices.MultiplyTransposed(dynamics.Forms, state, state.Length, coordinates);
        for (int i = 0; i < TimeScan.Points; i++)
        {
            dynamics.Prepare(TimeScan.Time(i, from, to), to - from, uniforms);
            dynamics.Motion.Evaluate(uniforms, coordinates, rates.Slice(i * count, count), []);
        }

        return TimeScan.MaxStep(rates, from, to);
    }

    private void SetInterval(ReadOnlySpan<double> centre, double start, double end)
    {
        (From, To) = (start, end);
        maxStep = discrete ? 0 : MaxStep(Equations, centre, start, end, Options);
        SetCentre(centre);
        Matrices.MultiplyTransposed(Equations.Forms, Sigmas, States, Spread);
    }
}
