using System.ComponentModel;
using System.Numerics;
using System.Runtime.Intrinsics;

namespace DaruffGen.CompilerServices;

/// <summary>
/// The generated rule for the Taylor coefficients in time of a trajectory. They stand in a table with a row for each order. A row
/// begins with the states, and the time is one more state if the dynamics read it.
/// </summary>
/// <param name="start">From the states, their rates and then the factors <c>f</c>.</param>
/// <param name="slopes">From the states and a direction: the rates, their slopes, the factors and their slopes.</param>
/// <param name="signals">The length of a row.</param>
/// <param name="products">The multiplications for each pair of lower orders.</param>
/// <param name="summands">The other operations of an order.</param>
/// <param name="rateCost">The operations in one evaluation of the rates, weighted by their cost.</param>
/// <param name="divisors">
/// The places in a row of all that can make the rates narrow, or none. Both kernels end with their values, in units of those entries.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Recurrence(Kernel start, Kernel slopes, int signals, int products, int summands, int rateCost, int[] divisors)
{
    internal Kernel Start => start;

    internal Kernel Slopes => slopes;

    internal int States => start.Inputs;

    internal int Signals => signals;

    internal int Products => products;

    internal int Summands => summands;

    internal int RateCost => rateCost;

    internal ReadOnlySpan<int> Divisors => divisors;

    /// <summary>Fills the rows up to the states of an order, given the states of orders 0 and 1.</summary>
    /// <param name="memory">The table and the factors.</param>
    /// <param name="order">The last row.</param>
    /// <param name="unit">The unit of time of the series.</param>
    public abstract void Extend(in SeriesMemory<double> memory, nint order, double unit);

    /// <summary>The same with a particle in each lane.</summary>
    public abstract void Extend(in SeriesMemory<Vector<double>> memory, nint order, double unit);

    /// <summary>The same with a particle in each lane.</summary>
    public abstract void Extend(in SeriesMemory<Vector512<double>> memory, nint order, double unit);

    /// <summary>The same on <see cref="Dual"/> numbers.</summary>
    public abstract void ExtendWithSlopes(in SeriesMemory<Vector<double>> memory, nint order, double unit);

    /// <summary>The same on <see cref="Dual"/> numbers.</summary>
    public abstract void ExtendWithSlopes(in SeriesMemory<Vector512<double>> memory, nint order, double unit);
}
