using System.CommandLine;
using System.Globalization;

namespace DaruffGen.Examples;

internal sealed class DetermineCommand : ExampleCommand
{
    // In s. Adaptive steps stop at every row of the density table, and take several times as long for a change of under 1 m.
    private const double Step = 20;

    private readonly Option<string> tracking;
    private readonly Option<string> stations;
    private readonly Option<string> gravity;
    private readonly Option<string> density;
    private readonly Option<double[]> guess;
    private readonly Option<double[]> reference;
    private readonly Option<int> tries;
    private readonly Option<OrbitFilter> filter;
    private readonly Option<int> particles;
    private readonly Option<bool> adaptive;

    public DetermineCommand()
        : base("determine", "The orbit of a satellite from ranges and angles: filters from a poor guess, and then a batch fit.")
    {
        tracking = Declare(Table("--tracking", MissionFiles.TrackingColumns, "a simulation"));
        stations = Declare(Table("--stations", MissionFiles.StationColumns, "five made-up stations"));
        gravity = Declare(Table("--gravity", MissionFiles.GravityColumns, "the five largest terms"));
        density = Declare(Table("--density", MissionFiles.DensityColumns, "a table of four rows"));
        guess = Declare(Orbit("--guess", "The position and velocity at the epoch that each try spoils. Without it, W3B's first guess."));
        reference = Declare(Orbit("--reference", "A position and velocity at the epoch to compare the fit with."));
        tries = Declare(Flags.Integer("--tries", "Number of guesses, each spoiled by 1,000 km and 100 m/s.", 1, 1, 1000));
        filter = Declare(Flags.Choice("--filter", "The filter that starts the fit.", OrbitFilter.Daruff));
        particles = Declare(Flags.Integer("--particles", "Size of DARUFF's ensemble.", 1000, 50, FilterOptions.MaxParticles));
        adaptive = Declare(Flags.Switch("--adaptive", "Fit with adaptive steps instead of RK4 at 20 s."));
        Validators.Add(result =>
        {
            if (result.GetResult(tracking) is not null && result.GetResult(stations) is null)
            {
                result.AddError("--tracking needs --stations.");
            }
        });
    }

    protected override void Run(ParseResult arguments, RunContext context)
    {
        var settings = new DeterminationSettings(
            arguments.GetValue(guess) is { Length: > 0 } given ? given : Mission.FirstGuess,
            arguments.GetValue(filter),
            arguments.GetValue(particles),
            arguments.GetValue(adaptive) ? null : Step);
        Mission mission = Load(arguments);
        double[] compared = arguments.GetValue(reference) ?? [];
        if (arguments.GetValue(tracking) is null)
        {
            mission = SimulatedMission.Track(mission, settings.Guess, new Noise(context.Seed, index: -1));
            SimulatedMission.Save(mission, context.Output);
            compared = compared.Length > 0 ? compared : settings.Guess;
        }

        List<Determination> results = [];
        Progress progress = context.Progress("tries", arguments.GetValue(tries));
        while (results.Count < arguments.GetValue(tries))
        {
            results.Add(Determination.Run(mission, settings, new Noise(context.Seed, results.Count), context));
            progress.Advance();
        }

        Determination best = results.Where(result => result.Failure is null).MinBy(result => result.Fit!.Residuals.Count(r => r.Rejected))
            ?? throw new ArithmeticException($"No try found the orbit. {results[0].Failure}");
        new DeterminationReport(mission, results, best, compared).Write(context);
        DeterminationPlots.Of(mission, best).Save(context.Output);
    }

    private static Option<string> Table(string name, string[] columns, string fallback) =>
        Flags.Path(name, $"Columns {string.Join(',', columns)}. Without it, {fallback}.", "FILE");

    private static Option<double[]> Orbit(string name, string description) =>
        Flags.Checked(name, description, "X,Y,Z,VX,VY,VZ", "six numbers in m and m/s, with commas between them", text =>
        {
            double[] values = [.. text.Split(',').Select(NumberOrNaN)];
            return (values.Length == CoarseModel.States && values.All(double.IsFinite), values);
        });

    private static double NumberOrNaN(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private Mission Load(ParseResult arguments)
    {
        Station[] sites = arguments.GetValue(stations) is { } list ? MissionFiles.ReadStations(list) : SimulatedMission.Stations;
        return new Mission(
            arguments.GetValue(gravity) is { } field ? MissionFiles.ReadGravity(field) : SimulatedMission.Gravity,
            arguments.GetValue(density) is { } table ? MissionFiles.ReadDensities(table) : SimulatedMission.Atmosphere,
            sites,
            arguments.GetValue(tracking) is { } log ? MissionFiles.ReadTracking(log, sites.Length) : []);
    }
}
