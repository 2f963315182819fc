using System.CommandLine;

namespace DaruffGen.Examples;

internal sealed class AttitudeCommand : ExampleCommand
{
    // The attitude is lost long before this; the limit is there so that clock times are refused rather than integrated to.
    private const double LongestGap = 3600;
    private const int MaxThreads = 1024;

    private readonly Option<string> log;
    private readonly Option<int> threads;
    private readonly AttitudeFlags flags;

    public AttitudeCommand()
        : base("attitude", "Track the paper's CubeSat from two star trackers and a gyro.")
    {
        log = Declare(Flags.Log("Measurements: time, star1_x to star2_z, gyro_x to gyro_z. Without it they are simulated.", required: false));
        flags = new AttitudeFlags(this);
        threads = Declare(Flags.Integer("--threads", "Threads; 0 is all cores, or one for ode. The result does not depend on it.", 0, 0, MaxThreads));
    }

    protected override void Run(ParseResult arguments, RunContext context)
    {
        AttitudeSettings settings = flags.Read(arguments);
        using LogReader? reader = arguments.GetValue(log) is string path ? LogReader.Open(path, ["time", .. AttitudeCase.SensorNames]) : null;
        var run = new AttitudeRun(settings, new Noise(context.Seed), simulated: reader is null, arguments.GetValue(threads));
        var results = new AttitudeResults(context, simulated: reader is null);
        Progress progress = context.Progress("measurements", reader is null ? AttitudeCase.Steps : null);
        foreach (AttitudeSample sample in reader is null ? run.Simulate() : Read(reader))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            try
            {
                results.Add(sample, run.Step(sample));
            }
            catch (Exception failure) when (failure is ArithmeticException or ArgumentException)
            {
                string message = $"the filter failed at {sample.Time} s. {failure.Message}";
                throw reader?.Error(message) ?? new InputException(message);
            }

            progress.Advance();
        }

        results.Finish(settings, run.Timer);
    }

    private static IEnumerable<AttitudeSample> Read(LogReader log)
    {
        int timeColumn = log.Column("time");
        int[] columns = log.Columns(AttitudeCase.SensorNames);
        double previous = 0;
        while (log.Read())
        {
            double time = log.Time(timeColumn);
            if (time < 0 || time - previous > LongestGap)
            {
                throw log.Error(timeColumn, $"{time} is {(time < 0 ? "negative" : $"more than {LongestGap} s after {previous}")}. Time is in seconds since the initial state.");
            }

            previous = time;
            double[] measurement = new double[columns.Length];
            log.Numbers(columns, measurement);
            yield return new AttitudeSample(time, measurement, null);
        }
    }
}
