using System.Text.Json;
using System.Text.Json.Serialization;

namespace DaruffGen.Examples;

/// <summary>Collects a command's files in a hidden folder and moves them into place together, so a failure leaves earlier results alone.</summary>
internal sealed class OutputFolder : IDisposable
{
    public static readonly JsonSerializerOptions JsonFormat = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private readonly string staging;
    private readonly string[] inputs;
    private readonly TextWriter warnings;
    private readonly List<string> names = [];
    private readonly List<CsvWriter> tables = [];
    private readonly HashSet<string> warned = [];

    /// <param name="location">The folder, which is created if need be.</param>
    /// <param name="warnings">Where to say that something inessential could not be written.</param>
    /// <param name="inputs">Files that no output may replace.</param>
    public OutputFolder(string location, TextWriter warnings, params string[] inputs)
    {
        Location = location;
        this.warnings = warnings;
        this.inputs = [.. inputs.Select(input => Path.GetFullPath(input))];
        staging = Path.Combine(location, $".unfinished-{Guid.NewGuid():N}");
        try
        {
            Directory.CreateDirectory(staging);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot write in the folder {location}: {(File.Exists(location) ? "it is a file." : failure.Message)}");
        }
    }

    public string Location { get; }

    /// <summary>Returns the temporary path at which to write the file called <paramref name="name"/>.</summary>
    public string Stage(string name)
    {
        string destination = Path.Combine(Location, name);
        if (Directory.Exists(destination))
        {
            throw new InputException($"cannot write {destination}: a folder has that name.");
        }

        if (inputs.Contains(Path.GetFullPath(destination)))
        {
            throw new InputException($"the output {destination} would replace the log; choose another --out.");
        }

        names.Add(name);
        return Path.Combine(staging, name);
    }

    /// <summary>Starts a table. The folder closes it.</summary>
    public CsvWriter Csv(string name, params ReadOnlySpan<string> columns)
    {
        tables.Add(new CsvWriter(File.CreateText(Stage(name)), columns));
        return tables[^1];
    }

    /// <summary>Writes an object, usually an anonymous one, with camel-case names.</summary>
    public void Json<T>(string name, T value) => File.WriteAllText(Stage(name), JsonSerializer.Serialize(value, JsonFormat) + "\n");

    public void Warn(string message)
    {
        if (warned.Add(message))
        {
            warnings.WriteLine($"warning: {message}");
        }
    }

    /// <summary>Moves the files into place and returns their names.</summary>
    public IReadOnlyList<string> Commit()
    {
        tables.ForEach(table => table.Dispose());
        names.ForEach(name => File.Move(Path.Combine(staging, name), Path.Combine(Location, name), overwrite: true));
        return names;
    }

    public void Dispose()
    {
        foreach (CsvWriter table in tables)
        {
            try
            {
                table.Dispose();
            }
            catch (IOException)
            {
                // A full disk has been reported already, and this file is about to be deleted.
            }
        }

        Directory.Delete(staging, recursive: true);
    }
}
