using System.CommandLine;

namespace DaruffGen.Examples;

/// <summary>Starts a filter from a prior that holds at a time.</summary>
internal delegate IFilter FilterFactory(IFilterModel model, double[] mean, double[] covariance, double time);

/// <summary>DARUFF and the extended Kalman filter, to be run on the same model and measurements.</summary>
internal sealed record Contenders(FilterOptions Options)
{
    public IFilter Daruff(IFilterModel model, double[] mean, double[] covariance, double time) =>
        new DaruffFilter(model, mean, covariance, Options with { StartTime = time });

    public IFilter Ekf(IFilterModel model, double[] mean, double[] covariance, double time) =>
        new ExtendedKalmanFilter(model, mean, covariance, Options with { StartTime = time });
}

/// <summary>A command that sets DARUFF beside the extended Kalman filter.</summary>
internal abstract class ComparisonCommand : ExampleCommand
{
    private readonly Option<int> particles;
    private readonly Option<Diffusion> diffusion;

    protected ComparisonCommand(string name, string description)
        : base(name, description)
    {
        particles = Declare(Flags.Integer("--particles", "Size of DARUFF's ensemble.", FilterOptions.Default.Particles, 50, FilterOptions.MaxParticles));
        diffusion = Declare(Flags.Choice("--diffusion", "How the flow keeps the ensemble's spread.", FilterOptions.Default.Diffusion));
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
