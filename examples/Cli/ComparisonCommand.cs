using System.CommandLine;

namespace DaruffGen.Examples;

/// <summary>A command that sets DARUFF beside the extended Kalman filter.</summary>
internal abstract class ComparisonCommand : ExampleCommand
{
    private readonly Option<int> particles;
    private readonly Option<Diffusion> diffusion;

    protected ComparisonCommand(string name, string description, Diffusion defaultDiffusion)
        : base(name, description)
    {
        particles = Declare(Flags.Integer("--particles", "Size of DARUFF's ensemble.", FilterOptions.Default.Particles, 50, FilterOptions.MaxParticles));
        diffusion = Declare(Flags.Choice("--diffusion", "How the flow keeps the ensemble's spread.", defaultDiffusion));
    }

    /// <summary>Prints one line of a table with a column for each filter.</summary>
    protected static void Compare(RunContext context, string label, string daruff, string ekf) => context.Print(label, $"{daruff,10} {ekf,10}");

    protected sealed override void Run(ParseResult arguments, RunContext context)
    {
        // These ensembles are too small to be worth sharing between threads.
        var options = new FilterOptions { Particles = arguments.GetValue(particles), Diffusion = arguments.GetValue(diffusion), Seed = context.Seed, Threads = 1 };
        Run(arguments, context, new Contenders(options));
    }

    protected abstract void Run(ParseResult arguments, RunContext context, Contenders contenders);
}
