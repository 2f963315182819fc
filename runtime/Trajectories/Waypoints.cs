using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>States along a trajectory, in the order in which it passes them, from which it can be integrated again.</summary>
/// <param name="length">The length of a state.</param>
/// <param name="direction">1, or −1 if time runs backwards.</param>
internal sealed class Waypoints(int length, double direction)
{
    // The times multiplied by the direction, so that they rise.
    private readonly List<double> places = [];
    private readonly List<double> states = [];

    public double Time(int index) => direction * places[index];

    public ReadOnlySpan<double> State(int index) => CollectionsMarshal.AsSpan(states).Slice(index * length, length);

    /// <summary>The last one that is not past a time.</summary>
    public int LastUpTo(double time)
    {
        int index = places.BinarySearch(direction * time);
        return index >= 0 ? index : ~index - 1;
    }

    /// <summary>Adds a state, unless the clock cannot tell its time from the last.</summary>
    public void Add(double time, ReadOnlySpan<double> state)
    {
        if (places.Count == 0 || direction * time > places[^1])
        {
            places.Add(direction * time);
            states.AddRange(state[..length]);
        }
    }

    /// <summary>Adds the end of a step. On a coarse clock that lies between two ticks, so it takes the state at the earlier one.</summary>
    public void AddEnd(StepView step)
    {
        double time = step.TimeAt(1);
        if (step.FractionAt(time) > 1)
        {
            time = direction > 0 ? Math.BitDecrement(time) : Math.BitIncrement(time);
        }

        if (step.FractionAt(time) is > 0 and var fraction)
        {
            Add(time, step.At(Math.Min(fraction, 1)));
        }
    }
}
