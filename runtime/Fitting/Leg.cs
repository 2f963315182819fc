namespace DaruffGen;

/// <summary>The stretch of an arc that ends at one observation.</summary>
/// <param name="Previous">The observation at which it starts; null at the epoch.</param>
/// <param name="Observation">The observation at which it ends.</param>
/// <param name="From">The time of its start.</param>
/// <param name="To">The time of its end.</param>
internal readonly record struct Leg(int? Previous, int Observation, double From, double To)
{
    /// <summary>The legs that lead away from the epoch, first forwards and then backwards.</summary>
    public static Leg[] Outwards(double epoch, IReadOnlyList<Observation> observations)
    {
        List<Leg> legs = [];
        foreach (var side in observations.Index().GroupBy(entry => entry.Item.Time < epoch).OrderBy(side => side.Key))
        {
            Leg? last = null;
            foreach ((int index, Observation observation) in side.OrderBy(entry => side.Key ? -entry.Item.Time : entry.Item.Time))
            {
                last = new Leg(last?.Observation, index, last?.To ?? epoch, observation.Time);
                legs.Add(last.Value);
            }
        }

        return [.. legs];
    }
}
