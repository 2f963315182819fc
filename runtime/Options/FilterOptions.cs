namespace DaruffGen;

/// <summary>The settings of a filter. Each filter uses those that apply to it.</summary>
public sealed record FilterOptions
{
    private readonly Correction? correction;

    /// <summary>A filter that keeps the right spread, chooses its own steps, guards its polynomials and corrects its flow.</summary>
    public static FilterOptions Default { get; } = new();

    /// <summary>
    /// Algorithm 1 of the paper: drift only, one combined map, no guard, no correction, RK4 at 0.01 s, and a flow of 50 steps spaced
    /// geometrically from 0.001 to 1.
    /// </summary>
    public static FilterOptions Paper { get; } = new()
    {
        Diffusion = Diffusion.None,
        Correction = Correction.None,
        CombineMaps = true,
        GuardTolerance = null,
        PropagationStep = 0.01,
        FlowSchedule = [0, .. Enumerable.Range(0, 50).Select(step => Math.Pow(10, -3 + 3.0 * step / 49))],
    };

    /// <summary>The largest <see cref="Particles"/>.</summary>
    public static int MaxParticles => 10_000_000;

    /// <summary>The size of the ensemble, from 2 to <see cref="MaxParticles"/>.</summary>
    public int Particles { get; init => field = Require.InRange(value, 2, MaxParticles, nameof(Particles)); } = 1000;

    /// <summary>Decides every random draw. One seed gives one result, whatever the thread count.</summary>
    public ulong Seed { get; init; }

    /// <summary>The time at which the prior holds.</summary>
    public double StartTime { get; init => field = Require.Finite(value, nameof(StartTime)); }

    /// <summary>
    /// How far back the filter keeps its past, in its unit of time, for late measurements and <see cref="IFilter.Smooth"/>. It may be
    /// infinite. With the default of 0 nothing is kept.
    /// </summary>
    public double History
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(History), value, "The history must not be negative.");
    }

    /// <summary>The order of the maps, at most the model's; null for the model's.</summary>
    public int? Order { get; init => field = value is { } order ? Require.InRange(order, 1, Monomials.MaxOrder, nameof(Order)) : null; }

    /// <summary>How the flow keeps the spread of the ensemble right.</summary>
    public Diffusion Diffusion
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Diffusion), value, "There is no such kind of diffusion.");
    }

    /// <summary>
    /// Whether the particle filters turn to the true posterior where the flow would miss it. Unless it is set, it is
    /// <see cref="Correction.Automatic"/>, or <see cref="Correction.None"/> where <see cref="Diffusion"/> asks for drift alone.
    /// </summary>
    public Correction Correction
    {
        get => correction ?? (Diffusion == Diffusion.None ? Correction.None : Correction.Automatic);
        init => correction = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Correction), value, "There is no such correction.");
    }

    /// <summary>The longest RK4 step of a prediction; null for adaptive Runge-Kutta 7/8.</summary>
    public double? PropagationStep { get; init => field = value is { } step ? Require.Positive(step, nameof(PropagationStep)) : null; }

    /// <summary>The pseudo-times, rising from 0 to 1, between which the flow takes RK4 steps; null for adaptive Runge-Kutta 7/8.</summary>
    public IReadOnlyList<double>? FlowSchedule
    {
        get;
        init => field = value is null ? null
            : value is [0, .., 1] && value.Zip(value.Skip(1)).All(pair => pair.First < pair.Second) ? [.. value]
            : throw new ArgumentException("The flow schedule must rise from 0 to 1.", nameof(FlowSchedule));
    }

    /// <summary>The error that adaptive steps may make in one prediction or update, as a share of each state's σ.</summary>
    public double Tolerance { get; init => field = Require.Positive(value, nameof(Tolerance)); } = 1e-5;

    /// <summary>
    /// How far a map may misplace a particle, in standard deviations of the ensemble, before the particle is integrated
    /// directly; null turns the guard off. A map that moves particles by less than one σ is allowed that much less.
    /// </summary>
    public double? GuardTolerance { get; init => field = value is { } limit ? Require.Positive(limit, nameof(GuardTolerance)) : null; } = 0.06;

    /// <summary>
    /// Whether <see cref="IFilter.Step"/> moves the particles by one map for both prediction and update. The guard, the
    /// correction and process noise act between the two maps, so with any of them they stay apart.
    /// </summary>
    public bool CombineMaps { get; init; }

    /// <summary>The most threads to use; 0 for all cores.</summary>
    public int Threads { get; init => field = Require.InRange(value, 0, 1024, nameof(Threads)); }

    /// <summary>Whether directly integrated particles share vector instructions.</summary>
    public bool Vectorize { get; init; } = true;

    internal int OrderOf(CompilerServices.ModelDescription model) =>
        !(Order > model.Order) ? Order ?? model.Order : throw new ArgumentException($"The order {Order} is above the {model.Order} that model '{model.Name}' was generated for.");
}
