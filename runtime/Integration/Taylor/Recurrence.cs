using System.ComponentModel;
using System.Numerics;
using System.Runtime.Intrinsics;

namespace DaruffGen.CompilerServices;

/// <summary>
/// The generated rule for the Taylor coefficients in time of a trajectory. They stand in a table with a row for each order. A row
/// begins with the states, and the time is one more state if the dynamics read it.
/// </summary>
/// <param name="start">From the states, their rates and then the factors <c>f</c>.</param>
/// <param name="slopes">From the states and a direction: the rates, their slopes, and then the factors and their slopes as <c>f</c>.</param>
/// <param name="signals">The length of a row.</param>
/// <param name="products">The multiplications for each pair of lower orders.</param>
/// <param name="summands">The other operations of an order.</param>
/// <param name="rateCost">The operations in one evaluation of the rates, weighted by their cost.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Recurrence(Kernel start, Kernel slopes, int signals, int products, int summands, int rateCost)
{
    internal Kernel Start => start;

    internal Kernel Slopes => slopes;

    internal int States => start.Inputs;

    internal int Signals => signals;

    internal int Products => products;

    internal int Summands => summands;

    internal int RateCost => rateCost;

    /// <summary>Completes row k, and writes the states of the next.</summary>
    /// <param name="table">The start of row 0.</param>
    /// <param name="room">A temporary for each of the products.</param>
    /// <param name="k">At least 1.</param>
    /// <param name="rise">What turns order k of a rate into order k + 1 of its state.</param>
    /// <param name="f">The factors.</param>
    public abstract void AddOrder(ref double table, ref double room, nint k, double rise, ReadOnlySpan<double> f);

    /// <summary>The same with a particle in each lane.</summary>
    public abstract void AddOrder(ref Vector<double> table, ref Vector<double> room, nint k, double rise, ReadOnlySpan<Vector<double>> f);

    /// <summary>The same with a particle in each lane.</summary>
    public abstract void AddOrder(ref Vector512<double> table, ref Vector512<double> room, nint k, double rise, ReadOnlySpan<Vector512<double>> f);

    /// <summary>The same on <see cref="Dual"/> numbers.</summary>
    public abstract void AddOrderWithSlopes(ref Vector<double> table, ref Vector<double> room, nint k, double rise, ReadOnlySpan<Vector<double>> f);

    /// <summary>The same on <see cref="Dual"/> numbers.</summary>
    public abstract void AddOrderWithSlopes(
        ref Vector512<double> table, ref Vector512<double> room, nint k, double rise, ReadOnlySpan<Vector512<double>> f);
}
