using System.CommandLine;
using System.Diagnostics;

namespace DaruffGen.Examples;

internal sealed class BeaconsCommand : ExampleCommand
{
    private const int DefaultParticles = 1000, FewestParticles = 200, MostParticles = 100_000;

    private readonly Option<string> odometry, ranges, beacons, truth;
    private readonly Option<int> particles;

    public BeaconsCommand()
        : base("beacons", "Finds and follows a robot by odometry and radio ranges, with no start given. Without files, simulates one.")
    {
        odometry = Declare(Flags.Path("--odometry", "Columns time, distance, turn: increments that end then, in s, m and rad.", "FILE"));
        ranges = Declare(Flags.Path("--ranges", "Columns time, beacon, range, in any order of time.", "FILE"));
        beacons = Declare(Flags.Path("--beacons", "Columns beacon, x, y.", "FILE"));
        truth = Declare(Flags.Path("--truth", "Columns time, x, y. It serves only to score.", "FILE"));
        particles = Declare(Flags.Integer("--particles", "Size of DARUFF's ensemble.", DefaultParticles, FewestParticles, MostParticles));
        Validators.Add(result =>
        {
            Option[] needed = [odometry, ranges, beacons];
            string[] missing = [.. needed.Where(option => result.GetResult(option) is null).Select(option => option.Name)];
            if (missing.Length > 0 && (missing.Length < needed.Length || result.GetResult(truth) is not null))
            {
                result.AddError($"A recording also needs {string.Join(" and ", missing)}.");
            }
        });
    }

    protected override IEnumerable<Option<string>> Inputs => [odometry, ranges, beacons, truth];

    protected override void Run(ParseResult arguments, RunContext context)
    {
        (RobotLog log, TruePath? truePath) = arguments.GetValue(odometry) is null ? Simulate(context) : Read(arguments);

        // An ensemble of this size is too small to be worth sharing between threads.
        var options = new FilterOptions { Particles = arguments.GetValue(particles), Seed = context.Seed, Threads = 1 };
        var album = new CloudAlbum(log, truePath);
        var clock = Stopwatch.StartNew();
        var run = RobotRun.Of(log, new Contenders(options), album, context);
        new RobotReport(run, truePath, context).Write(clock.Elapsed.TotalSeconds);

        Pose.Write(context.Output, "estimates.csv", run.Daruff.Poses, log);
        Pose.Write(context.Output, "smoothed.csv", run.Smoothed, log);
        Pose.Write(context.Output, "ekf.csv", run.Ekf.Poses, log);
        Pose.Write(context.Output, "ukf.csv", run.Ukf.Poses, log);
        new RobotPlots(run, truePath).Save(context.Output);
        album.Save(context.Output);
    }

    private static (RobotLog, TruePath?) Simulate(RunContext context)
    {
        var simulation = new RobotSimulation(new Noise(context.Seed));
        simulation.Write(context.Output);
        return (simulation.Log, simulation.Truth);
    }

    private (RobotLog, TruePath?) Read(ParseResult arguments)
    {
        string PathOf(Option<string> flag) => arguments.GetRequiredValue(flag);
        RobotLog log = RobotFiles.Read(PathOf(odometry), PathOf(ranges), PathOf(beacons));
        return (log, arguments.GetValue(truth) is { } path ? RobotFiles.ReadTruth(path) : null);
    }
}
