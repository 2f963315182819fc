using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The motion of a prediction.</summary>
internal sealed class Propagation(Equations dynamics, bool discrete, FilterOptions options) : Motion(dynamics, options)
{
    // A spread that has decayed below this share of its start is no longer followed to the tolerance.
    private const double Vanished = 1e-30;

    private readonly Timetabler timetabler = new(dynamics);

    public double From { get; private set; }

    public double To { get; private set; }

    /// <summary>The last time inside the interval at which the rates may jump, or null.</summary>
    public double? LastStop => timetabler.Timetable is { Count: > 0 and var count } stops ? stops[count - 1].Time : null;

    public bool IsContinuous => !discrete;

    /// <summary>Whether the model is asked for its parameters at every stage, so that <see cref="Motion.Prepared"/> is not all that it needs.</summary>
    public bool ReadsModel => Equations.DependsOnTime && !discrete;

    public override bool ReadsTime => ReadsModel;

    public override string Description =>
        IsRelative ? FormattableString.Invariant($"The propagation from time {From} to {To}") : Describe(From, To);

    public static string Describe(double from, double to) => FormattableString.Invariant($"The prediction from time {from} to {to}");

    /// <summary>Integrates dynamics over an interval by the method that the options choose.</summary>
    public static bool Integrate(Integrator integrator, double from, double to, Timetable timetable, FilterOptions options)
    {
        if (options.PropagationStep is not { } step)
        {
            return integrator.Adaptive(from, to, timetable: timetable);
        }

        integrator.Fixed(from, to, step);
        return true;
    }

    public void Begin(ReadOnlySpan<double> centre, ReadOnlySpan<double> covariance, double start, double end)
    {
        SetSigmas(covariance);
        Equations.Prepare(start, end - start, Prepared);
        SetInterval(centre, start, end);
    }

    /// <inheritdoc cref="RoutineSignature"/>
    public void Sign(ReadOnlySpan<double> state) => RoutineSignature.Write(Kernel, Equations.Forms, state, Prepared);

    /// <summary>Begins an earlier prediction again, with the σ and the parameters that it had.</summary>
    public void Recall(ReadOnlySpan<double> centre, ReadOnlySpan<double> sigmas, double start, double end, ReadOnlySpan<double> prepared)
    {
        sigmas.CopyTo(Sigmas);
        prepared.CopyTo(Prepared);
        SetInterval(centre, start, end);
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
            return Integrate(integrator, From, To, timetabler.Timetable, Options);
        }

        system.Evaluate(From);
        system.Rate.CopyTo(system.Point);
        return true;
    }

    public override void Scales(ReadOnlySpan<double> rows, int stride, Span<double> scales) => Spread.CopyTo(scales);

    // The error may not stay as large as a spread that decays, unless noise will cover it.
    public override double LeastScale(int row, double scale)
    {
        int state = Equations.StateOf(row);
        return Math.Min(scale, Math.Sqrt(Math.Max(0, Lacking[(state * States) + state])) + (Vanished * scale));
    }

    private void SetInterval(ReadOnlySpan<double> centre, double start, double end)
    {
        (From, To) = (start, end);
        if (!discrete && Options.PropagationStep is null)
        {
            timetabler.Plan(centre, Prepared, start, end);
        }

        SetCentre(centre);
        Matrices.MultiplyTransposed(Equations.Forms, Sigmas, States, Spread);
    }
}
