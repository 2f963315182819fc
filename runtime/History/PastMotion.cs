namespace DaruffGen;

/// <summary>A prediction that a filter made, with the parameters that the model had for it.</summary>
/// <param name="Path">The estimates from which its parts started. Only curved dynamics with noise make more than one.</param>
/// <param name="To">Its end.</param>
/// <param name="Model">The model as it was.</param>
internal sealed record PastMotion(Waypoint[] Path, double To, FrozenModel Model)
{
    private const int MostParts = 1 << 20;

    public double From => Path[0].Time;

    public static PastMotion Read(Archive archive, IFilterModel model, int states)
    {
        List<Waypoint> path = [];
        for (int parts = archive.Count(0, MostParts); path.Count < Math.Max(1, parts);)
        {
            path.Add(Waypoint.Read(archive, states));
        }

        return new PastMotion([.. path], archive.Number(0), FrozenModel.Read(archive, model));
    }

    public void Write(Archive archive)
    {
        archive.Count(Path.Length, MostParts);
        foreach (Waypoint waypoint in Path)
        {
            waypoint.Write(archive);
        }

        archive.Number(To);
        Model.Write(archive);
    }

    public IFilterModel Recall() =>
        Model.Recall(description => Probe.OfMotion(description, Path[0].Moments.Mean, From, To))
        ?? throw PastCall.Forgotten(FormattableString.Invariant($"the prediction from time {From} to {To}"));
}
