namespace DaruffGen.Examples;

/// <summary>A sensor that cannot tell the sign of the state.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class SquareModel : IGalleryModel
{
    [Measurement]
    public double Measure(ReadOnlySpan<double> x) => x[0] * x[0];
}
