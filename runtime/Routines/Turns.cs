using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

/// <summary>Stops a loop or a recursion of a routine that does not end.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Turns
{
    private const int Most = 10_000_000, MostInProbe = 50_000;

    /// <summary>Counts a turn of a loop.</summary>
    public static void Count(ref int turns, string site)
    {
        if (++turns > MostInProbe && (turns > Most || Run.IsProbing))
        {
            throw new ModelLimitException(FormattableString.Invariant($"The loop at {site} did not end within {Most:N0} turns."));
        }
    }

    /// <summary>Checks that a recursive method has room for another call.</summary>
    public static void Descend(string site)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new ModelLimitException($"The recursion at {site} did not end before the stack was full.");
        }
    }
}
