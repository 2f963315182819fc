using System.CommandLine;

namespace DaruffGen.Examples;

/// <summary>A command with <c>--out</c> and <c>--seed</c>, whose files appear only if <see cref="Run"/> returns.</summary>
internal abstract class ExampleCommand : Command
{
    private readonly Option<string> folder;
    private readonly Option<ulong> seed = Flags.Seed();

    protected ExampleCommand(string name, string description, string? defaultFolder = null)
        : base(name, description)
    {
        folder = Declare(Flags.Path("--out", "Folder for the results.", "DIR"));
        folder.DefaultValueFactory = _ => Path.Combine("out", defaultFolder ?? name);
        Add(seed);
    }

    /// <summary>The flags whose files no output may replace.</summary>
    protected virtual IEnumerable<Option<string>> Inputs => Options.OfType<Option<string>>().Where(option => option.Name == Flags.LogName);

    public void Execute(ParseResult arguments, TextWriter console, TextWriter error, CancellationToken cancellation)
    {
        string[] inputs = [.. Inputs.Select(arguments.GetValue).OfType<string>()];
        using var output = new OutputFolder(arguments.GetRequiredValue(folder), error, inputs);
        Run(arguments, new RunContext(output, arguments.GetValue(seed), console, error, cancellation));
        cancellation.ThrowIfCancellationRequested();
        IReadOnlyList<string> written = output.Commit();
        if (written.Count > 0)
        {
            console.WriteLine($"Wrote {(written.Count > 8 ? $"{written.Count} files" : string.Join(", ", written))} in {output.Location}");
        }
    }

    /// <summary>Adds an option to the command and returns it, to be kept in a field.</summary>
    protected Option<T> Declare<T>(Option<T> option)
    {
        Add(option);
        return option;
    }

    protected abstract void Run(ParseResult arguments, RunContext context);
}
