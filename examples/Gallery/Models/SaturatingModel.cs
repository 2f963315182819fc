namespace DaruffGen.Examples;

/// <summary>A sensor that reads all large states alike.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class SaturatingModel : IGalleryModel
{
    [Measurement]
    public double Measure(ReadOnlySpan<double> x) => Math.Tanh(x[0]);
}
