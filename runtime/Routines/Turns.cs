using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

/// <summary>Stops a loop or a recursion of a routine that does not end.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Turns
{
    private const int Most = 10_000_000, MostInProbe = 50_000;

    [ThreadStatic]
    private static int probes;

    [ThreadStatic]
    private static int calls;

    private static bool IsProbing => probes > 0 || Run.IsProbing;

    /// <summary>Counts a turn of a loop.</summary>
    public static void Count(ref int turns, string site)
    {
        if (++turns > MostInProbe && (turns > Most || IsProbing))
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

        // Where its values are NaN, an adaptive method divides every interval down to its greatest depth.
        if (++calls > MostInProbe && IsProbing)
        {
            throw new ModelLimitException($"The recursion at {site} takes too many calls beside the point.");
        }
    }

    /// <summary>Begins the count of the recursive calls of one run.</summary>
    internal static void Restart() => calls = 0;

    /// <summary>Makes a run that nobody asked for, under tighter limits. False if it fails or meets one of them.</summary>
    internal static bool Probe(Func<bool> attempt)
    {
        probes++;
        try
        {
            return attempt();
        }
        catch (ModelLimitException)
        {
            return false;
        }
        finally
        {
            probes--;
        }
    }
}
