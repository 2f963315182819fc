namespace DaruffGen.Examples.Tests;

/// <summary>A test on the public recordings in ../shared/data, reported as skipped where they are absent.</summary>
public sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute()
    {
        if (!Directory.Exists(Repository.Data("")))
        {
            Skip = "The recordings in ../shared/data are absent.";
        }
    }
}
