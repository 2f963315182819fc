using System.Numerics;
using System.Runtime.Intrinsics;
using DaruffGen.CompilerServices;

namespace DaruffGen.Runtime.Tests.Integration.Taylor;

/// <summary>The code for 512 bits has loops of its own. It is called directly here, so that every machine tests it.</summary>
public class WideSeriesTests
{
    private const int Order = 9;

    private static readonly Recurrence Recurrence = ((IFilterModel)new Circular()).Describe().Dynamics.Recurrence;

    private delegate void Extend<T>(in SeriesMemory<T> memory, nint order, double unit)
        where T : struct;

    [Fact]
    public void ParticlesAgreeWithTheNativeWidth() => Trip.AssertNear(
        LastRow<Vector<double>>(Vector<double>.Count, Recurrence.Start, Recurrence.Extend),
        LastRow<Vector512<double>>(Vector512<double>.Count, Recurrence.Start, Recurrence.Extend),
        1e-12);

    [Fact]
    public void SlopesAgreeWithTheNativeWidth() => Trip.AssertNear(
        LastRow<Vector<double>>(Vector<double>.Count, Recurrence.Slopes, Recurrence.ExtendWithSlopes),
        LastRow<Vector512<double>>(Vector512<double>.Count, Recurrence.Slopes, Recurrence.ExtendWithSlopes),
        1e-12);

    // A recurrence is plain arithmetic, so any numbers serve as its start. The first two lanes are returned.
    private static double[] LastRow<T>(int width, Kernel start, Extend<T> extend)
        where T : struct
    {
        double[] Numbers(int vectors) => [.. Enumerable.Range(0, vectors * width).Select(i => Math.Sin((i / width) + (0.3 * (i % width))))];
        var table = new SeriesTable(groups: 1, width, Recurrence.States, Recurrence.Signals);
        Numbers(Recurrence.States).CopyTo(table.Row(0, 1));
        extend(new SeriesMemory<T>(table, start, Numbers(start.Outputs + Recurrence.Products)), Order, unit: 1);
        return [.. table.Row(0, Order)[..(Recurrence.States * width)].ToArray().Where((_, i) => i % width < 2)];
    }
}
