using System.CommandLine;
using System.CommandLine.Invocation;

namespace DaruffGen.Examples;

/// <summary>The list of commands, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Cli
{
    public const int Failed = 1;
    public const int BadUsage = 2;
    public const int Interrupted = 130;

    private static RootCommand Commands() => new("Examples of particle flow filters on differential algebra.")
    {
        new AttitudeCommand(),
        new RangeCommand(),
        new GalleryCommand(),
        new MonteCarloCommand(),
        new MergeCommand(),
        new ReproduceCommand(),
        new ImuCommand(),
        new TrackCommand(),
        new OrbitCommand(),
        new DetermineCommand(),
        new BeaconsCommand(),
    };

    public static int Run(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        ParseResult parsed = Commands().Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            string problem = parsed.UnmatchedTokens.Count > 0 ? $"'{parsed.UnmatchedTokens[0]}' is not a known command or option." : parsed.Errors[0].Message;
            error.WriteLine($"error: {problem} See --help.");
            return BadUsage;
        }

        if (parsed.Action is not null || parsed.CommandResult.Command is not ExampleCommand command)
        {
            return parsed.Invoke(new InvocationConfiguration { Output = output, Error = error });
        }

        try
        {
            command.Execute(parsed, output, error, cancellation);
            return 0;
        }
        catch (OperationCanceledException)
        {
            error.WriteLine("interrupted: earlier outputs and finished runs are kept.");
            return Interrupted;
        }
        catch (Exception failure) when (failure is InputException or ArgumentException or ArithmeticException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {failure.Message}");
            return Failed;
        }
    }
}
