namespace DaruffGen.Examples;

/// <summary>A point in the plane, and its distance from each of some beacons in turn.</summary>
[FilterModel(States = 2, Order = 2)]
internal sealed partial class BeaconModel : IGalleryModel
{
    public required IReadOnlyList<(double X, double Y)> Beacons { get; init; }

    public (double X, double Y) Beacon { get; set; }

    [Measurement]
    public double Measure(ReadOnlySpan<double> x)
    {
        double east = x[0] - Beacon.X;
        double north = x[1] - Beacon.Y;
        return Math.Sqrt(east * east + north * north);
    }

    public void Aim(int step) => Beacon = Beacons[step - 1];
}
