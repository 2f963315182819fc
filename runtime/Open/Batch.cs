using System.Globalization;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A caller's states, which lie one after another: their checks, and their way into blocks and back.</summary>
internal static class Batch
{
    /// <summary>The number of states in a batch, which must be whole and finite.</summary>
    public static int Count(ReadOnlySpan<double> states, int length)
    {
        RequireWhole(states, length);
        Vectors.RequireFinite(states, states.Length, nameof(states));
        return states.Length / length;
    }

    public static void RequireWhole(ReadOnlySpan<double> states, int length)
    {
        if (states.IsEmpty || states.Length % length != 0)
        {
            throw new ArgumentException(
                $"'{nameof(states)}' has {states.Length} values, but must hold one or more states of {length}.", nameof(states));
        }
    }

    /// <summary>Throws if a quaternion of a state cannot be normalised.</summary>
    public static void RequireQuaternions(ModelDescription model, ReadOnlySpan<double> state, string name)
    {
        foreach (int first in model.Quaternions)
        {
            if (!state.Slice(first, 4).ContainsAnyExcept(0.0))
            {
                throw new ArgumentException($"States {first} to {first + 3} are a unit quaternion, but are zero in '{name}'.", name);
            }
        }
    }

    /// <summary>Throws unless a result has room for just <paramref name="size"/> values a state, and lies apart from the states.</summary>
    public static void RequireRoom(ReadOnlySpan<double> result, int count, int size, ReadOnlySpan<double> states, string name)
    {
        if (result.Length != (long)count * size)
        {
            throw new ArgumentException($"'{name}' has {result.Length} values, but must have {size} for each of {count} states.", name);
        }

        if (result.Overlaps(states))
        {
            throw new ArgumentException($"'{name}' must not share its memory with the states.", name);
        }
    }

    /// <summary>The same for a result that is left empty when it is not wanted.</summary>
    public static void RequireRoomOrNone(ReadOnlySpan<double> result, int count, int size, ReadOnlySpan<double> states, string name) =>
        RequireRoom(result, result.IsEmpty ? 0 : count, size, states, name);

    /// <summary>Copies the items from <paramref name="first"/> on into a block. Spare lanes repeat the last.</summary>
    public static void Load(ReadOnlySpan<double> items, int first, Span<double> block)
    {
        int size = block.Length / Block.Lanes;
        int filled = Math.Min(Block.Lanes, items.Length / size - first);
        Transposition.Copy(items[(first * size)..], size, block, Block.Lanes, filled, size);
        for (int row = 0; row < size; row++)
        {
            block.Row(row)[filled..].Fill(block.Row(row)[filled - 1]);
        }
    }

    /// <summary>Copies a block to the items from <paramref name="first"/> on.</summary>
    public static void Store(ReadOnlySpan<double> block, Span<double> items, int first)
    {
        int size = block.Length / Block.Lanes;
        int filled = Math.Min(Block.Lanes, items.Length / size - first);
        Transposition.Copy(block, Block.Lanes, items[(first * size)..], size, size, filled);
    }

    /// <summary>Makes a cloud of equal weights. Its moments are not set.</summary>
    public static void Load(ReadOnlySpan<double> states, int length, Cloud cloud)
    {
        cloud.Particles.Resize(length, states.Length / length);
        cloud.Weights.SetEqual(cloud.Count);
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            Load(states, block * Block.Lanes, cloud.Particles.Block(block));
        }
    }

    /// <summary>The error for a method that has no finite result at a state.</summary>
    public static ArithmeticException Failure(string subject, ReadOnlySpan<double> state, string? cause)
    {
        string where = string.Join(", ", state.ToArray().Select(value => value.ToString("G4", CultureInfo.InvariantCulture)));
        return cause is null
            ? new ArithmeticException($"{subject} failed at ({where}): a result is not finite. Check the model's parameters and domain.")
            : new ExpansionException($"{subject} failed at ({where}): {cause}.");
    }
}
