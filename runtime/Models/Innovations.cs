namespace DaruffGen;

/// <summary>The <see cref="Innovation"/> of each reading, made on first use and then kept so that a step allocates nothing.</summary>
internal sealed class Innovations(int states)
{
    private readonly Dictionary<Reading, Innovation> known = [];

    public Innovation this[Reading reading] =>
        known.TryGetValue(reading, out Innovation? innovation) ? innovation : known[reading] = new Innovation(states, reading);
}
