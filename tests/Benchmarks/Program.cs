using System.CommandLine;
using BenchmarkDotNet.Running;
using DaruffGen;
using DaruffGen.Benchmarks;

if (args is ["suite", .. string[] rest])
{
    BenchmarkSwitcher.FromAssembly(typeof(StepBenchmarks).Assembly).Run(rest.Length > 0 ? rest : ["--filter", "*"]);
    return 0;
}

var dace = new Option<FileInfo>("--dace") { Description = "The ready dace_baseline program.", Required = true }.AcceptExistingOnly();
var orbit = new Option<FileInfo>("--orbit") { Description = "The ready program of peers/dace_orbit.cpp." }.AcceptExistingOnly();
var rounds = new Option<int>("--rounds") { Description = "How often the two sides alternate.", DefaultValueFactory = _ => 5 };
var quick = new Option<bool>("--quick") { Description = "Few trials and small ensembles: a check that it works." };
var threads = new Option<int>("--threads") { Description = "Of both filters; 0 for all cores.", DefaultValueFactory = _ => 1 };
var folder = new Option<string>("--out") { Description = "Folder for the plot.", DefaultValueFactory = _ => "out/bootstrap" };
var particles = new Argument<int>("particles");
var root = new RootCommand("Benchmarks of DaruffGen. Run them in Release, on an idle machine.")
{
    new Command("suite", "The BenchmarkDotNet suite; takes BenchmarkDotNet's flags."),
    Define(new("compare", "Ratios to DACE and to our own baselines, alternating the sides.") { dace, orbit, rounds }, parsed =>
        new Comparison(parsed.GetValue(dace), parsed.GetValue(orbit)).Print(Math.Max(1, parsed.GetValue(rounds)))),
    Define(new("bootstrap", "Error against time, beside a bootstrap filter on the same kernels.") { quick, threads, folder }, parsed =>
        new BootstrapReport(parsed.GetValue(quick), parsed.GetValue(threads)).Print(parsed.GetValue(folder))),
    Define(new("stages", "The time of an attitude step by stage."), _ => Stages.Print()),
    Define(new("scaling", "Time and memory up to a million particles."), _ => Scaling.Print()),
    Define(new("startup", "First step with the JIT and with Native AOT, generated size and build time."), _ => Startup.Print()),
    Define(new("models", "A gravity field and a terrain whose sizes are known only at run time."), _ => Models.Print()),
    Define(new("orbits", "Time and error of ten revolutions with J2, for particles and for maps."), _ => Orbits.Print()),
    Define(new("step") { Hidden = true }, _ => Console.WriteLine(Tracking.Attitude("da", FilterOptions.Paper).MedianMs())),
    Define(new("ensemble") { Hidden = true, Arguments = { particles } }, parsed => Scaling.Measure(parsed.GetValue(particles))),
};
return root.Parse(args).Invoke();

static Command Define(Command command, Action<ParseResult> action)
{
    command.SetAction(action);
    return command;
}
