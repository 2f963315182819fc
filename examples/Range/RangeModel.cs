namespace DaruffGen.Examples;

/// <summary>The paper's range example: a point in the plane, and its distance from the origin.</summary>
[FilterModel(States = 2, Order = 8)]
internal sealed partial class RangeModel
{
    [Measurement]
    public static double Range(ReadOnlySpan<double> x) => Math.Sqrt(x[0] * x[0] + x[1] * x[1]);
}
