using System.CommandLine;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen.Examples;

internal sealed class ReproduceCommand : ExampleCommand
{
    private const string ReportName = "report.html";

    private readonly Option<bool> quick;
    private readonly Option<string> prior;

    public ReproduceCommand()
        : base("reproduce", "Repeat every result of the paper and write one HTML report. A restart skips the runs that have finished.")
    {
        quick = Declare(Flags.Switch("--quick", "Fewer runs and timings, in under a minute."));
        prior = Declare(RangeCommand.PriorFlag());
    }

    /// <summary>Measures the eight results in the report's order.</summary>
    public static List<Finding> Measure(RunContext context, Effort effort, string? priorFile)
    {
        List<Finding> findings = [];
        void Add(string name, Func<Finding> measure)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            context.Error.WriteLine($"[{findings.Count + 1}/8] {name}");
            findings.Add(measure());
        }

        var range = new RangeFindings(RangeCase.Prior(priorFile, context.Seed), context.Seed);
        var attitude = new Lazy<AttitudeFindings>(() => new AttitudeFindings(context, effort));
        Add("range: both flows", range.Flows);
        Add("range: orders", range.ByOrder);
        Add("range: times", () => range.Times(effort, context.Cancellation));
        Add("range: diffusion", range.WithDiffusion);
        Add("attitude: errors", () => attitude.Value.Errors());
        Add("attitude: DA against ODE", attitude.Value.AgainstOde);
        Add("attitude: times", () => ScalingFinding.Measure(context, effort));
        Add("attitude: Cramer-Rao bound", attitude.Value.AgainstBound);
        return findings;
    }

    protected override void Run(ParseResult arguments, RunContext context)
    {
        bool isQuick = arguments.GetValue(quick);
        List<Finding> findings = Measure(context, isQuick ? Effort.Quick : Effort.Full, arguments.GetValue(prior));
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;
        string conditions = $"Seed {context.Seed}; {Environment.ProcessorCount} {RuntimeInformation.ProcessArchitecture} cores with {(bits > 0 ? $"{bits}-bit" : "no")} vectors; {RuntimeInformation.FrameworkDescription}. "
            + (isQuick ? "This is the quick run: with so few runs and timings, a verdict near its threshold may go either way." : "This is the full run.");
        File.WriteAllText(context.Output.Stage(ReportName), Report.Render(findings, conditions, context.Output));

        var claims = findings.SelectMany((finding, i) => finding.Claims.Select(claim => new { Result = i + 1, claim.Statement, claim.Measured, claim.Test, claim.Verdict })).ToList();
        context.Output.Json("summary.json", new { Quick = isQuick, context.Seed, Claims = claims });
        claims.ForEach(claim => context.Console.WriteLine($"{claim.Result} {claim.Verdict,-8} {claim.Statement}\n           {claim.Measured}"));
        context.Console.WriteLine($"Open {Path.Combine(context.Output.Location, ReportName)}");
    }
}
