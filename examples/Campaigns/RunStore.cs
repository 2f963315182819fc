using System.Text.Json;

namespace DaruffGen.Examples;

/// <summary>Keeps each finished run in a file of its own, so that an interrupted campaign can go on where it stopped.</summary>
internal sealed class RunStore
{
    public static readonly JsonSerializerOptions OneLine = new(OutputFolder.JsonFormat) { WriteIndented = false };

    private readonly Campaign campaign;
    private readonly RunContext context;
    private readonly string folder;

    public RunStore(Campaign campaign, RunContext context)
    {
        (this.campaign, this.context) = (campaign, context);
        AttitudeSettings settings = campaign.Settings;
        string name = $"{settings.Filter}-{(settings.Paper ? "paper" : "default")}-{settings.Particles}-scale{settings.PriorScale}-seed{campaign.Seed}-{Campaign.Build}";
        folder = Path.Combine(context.Output.Location, "runs", name.ToLowerInvariant());
    }

    /// <summary>Makes the runs of a shard that are not there yet, and returns all of them, one at a time and in order.</summary>
    public IEnumerable<RunRecord> Complete(Shard shard)
    {
        int[] indices = shard.Indices(campaign.Runs);
        int[] missing = [.. indices.Where(index => Load(index) is null)];
        if (missing.Length < indices.Length)
        {
            context.Error.WriteLine($"{campaign.Settings}: {indices.Length - missing.Length} of {indices.Length} runs are already finished");
        }

        Directory.CreateDirectory(folder);
        context.ForEach(campaign.Settings.ToString(), missing, index => Save(campaign.Simulate(index, context.Cancellation)));
        return indices.Select(index => Load(index) ?? throw new IOException($"{PathOf(index)} was removed or damaged during the campaign; run it again."));
    }

    /// <summary>Reads one JSON value, or gives null if it is damaged.</summary>
    public static T? Parse<T>(string? json)
        where T : class
    {
        try
        {
            return json is null ? null : JsonSerializer.Deserialize<T>(json, OneLine);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string PathOf(int index) => Path.Combine(folder, $"run-{index:D6}.json");

    private RunRecord? Load(int index)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return File.Exists(PathOf(index)) && Parse<RunRecord>(File.ReadAllText(PathOf(index))) is RunRecord run && run.IsWhole(index) ? run : null;
    }

    private void Save(RunRecord run)
    {
        string temporary = Path.Combine(folder, $".unfinished-{Guid.NewGuid():N}");
        try
        {
            File.WriteAllBytes(temporary, JsonSerializer.SerializeToUtf8Bytes(run, OneLine));
            File.Move(temporary, PathOf(run.Index), overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
