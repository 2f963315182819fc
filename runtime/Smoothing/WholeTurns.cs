using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Moves the angles of a state by whole turns.</summary>
internal static class WholeTurns
{
    /// <summary>Adds to a state the turns that bring one point nearest to another.</summary>
    public static void Add(ModelDescription model, Span<double> state, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        foreach (int angle in model.Angles)
        {
            state[angle] += Math.Tau * Math.Round((to[angle] - from[angle]) / Math.Tau);
        }
    }

    /// <summary>The same for a Gaussian, which is not changed.</summary>
    public static Belief Add(ModelDescription model, Belief belief, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double[] mean = [.. belief.Mean];
        Add(model, mean, from, to);
        return belief with { Mean = mean };
    }
}
