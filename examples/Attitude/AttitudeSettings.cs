using System.CommandLine;

namespace DaruffGen.Examples;

internal enum FilterKind
{
    /// <summary>DARUFF: one polynomial moves every particle.</summary>
    Da,

    /// <summary>Each particle is integrated on its own.</summary>
    Ode,

    /// <summary>The same, in vector lanes and on all cores.</summary>
    Par,
}

/// <summary>Everything but the seed that decides the result of an attitude run.</summary>
internal sealed record AttitudeSettings(FilterKind Filter, bool Paper, int Particles = AttitudeCase.PaperParticles, double PriorScale = 1)
{
    public override string ToString() =>
        $"{Filter.ToString().ToLowerInvariant()}, {(Paper ? "paper preset" : "default mode")}, {Particles} particles{(PriorScale == 1 ? "" : $", prior scale {PriorScale}")}";
}

/// <summary>The flags that <c>attitude</c> and <c>montecarlo</c> share.</summary>
internal sealed class AttitudeFlags
{
    private readonly Option<FilterKind> filter = Flags.Choice("--filter", "DARUFF, the plain ODE flow filter, or the ODE filter vectorised.", FilterKind.Da);
    private readonly Option<bool> paper = Flags.Switch("--paper", "Use the paper's algorithm exactly: drift only, on its fixed steps.");
    private readonly Option<int> particles = Flags.Integer("--particles", "Size of the ensemble.", AttitudeCase.PaperParticles, AttitudeCase.States + 1, FilterOptions.MaxParticles);
    private readonly Option<double> priorScale = Flags.Positive("--prior-scale", "Multiplies every σ of the prior.", 1);

    public AttitudeFlags(Command command)
    {
        command.Add(filter);
        command.Add(paper);
        command.Add(particles);
        command.Add(priorScale);
    }

    public AttitudeSettings Read(ParseResult arguments) =>
        new(arguments.GetValue(filter), arguments.GetValue(paper), arguments.GetValue(particles), arguments.GetValue(priorScale));
}
