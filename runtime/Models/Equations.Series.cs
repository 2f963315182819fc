namespace DaruffGen.CompilerServices;

public sealed partial class Equations
{
    /// <summary>For continuous dynamics that are small and analytic, the rule for their series in time. Otherwise null.</summary>
    public Recurrence? Recurrence { get; init; }
}
