using DaruffGen.Tests;

namespace DaruffGen.Runtime.Tests.Propagating;

[DifferentialAlgebra(Variables = 2, Order = 5)]
internal partial struct Quintic;

[DifferentialAlgebra(Variables = 2, Order = 3)]
internal partial struct Cubic2;

[DifferentialAlgebra(Variables = 3, Order = 3)]
internal partial struct Cubic3;

[DifferentialAlgebra(Variables = 4, Order = 3)]
internal partial struct Cubic4;

/// <summary>Compares maps with formulas that are evaluated on polynomials.</summary>
internal static class ClosedForm
{
    public static void Is<T>(TaylorMap map, T[] expected, double tolerance = 1e-11)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Assert.Equal(expected.Length, map.Outputs);
        Assert.All(map.ToArray<T>(), (output, i) => DaAssert.Close(expected[i], output, tolerance));
    }

    public static void Is<T>(Occurrence occurrence, T time, T[] state, double tolerance = 1e-11)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Is(occurrence.TimeMap(), [time], tolerance);
        Is(occurrence.StateMap(), state, tolerance);
        Assert.Equal(occurrence.Time, occurrence.TimeMap().ConstantPart()[0]);
        Assert.Equal(occurrence.State, occurrence.StateMap().ConstantPart());
    }

    public static void Near(double[] expected, IEnumerable<double> actual, double tolerance)
    {
        double[] values = [.. actual];
        Assert.Equal(expected.Length, values.Length);
        Assert.All(values, (value, i) => Assert.Equal(expected[i], value, tolerance));
    }

    public static IEnumerable<double> Times(this Trajectory trajectory, string name) =>
        trajectory.Events.Where(occurrence => occurrence.Name == name).Select(occurrence => occurrence.Time);
}
