namespace DaruffGen.Generator.TimeSeries;

/// <summary>A coefficient that a loop reads: of order j or k − j, and whole or with the value of a dual number in every lane.</summary>
internal readonly record struct Load(Signal Signal, bool IsHigh, bool IsValue = false);

/// <summary>One multiply-add of a loop.</summary>
internal sealed record LoopTerm(Convolution Sum, Load Left, Load Right);

/// <summary>
/// Convolutions that share one loop over the pairs of orders j and k − j. The JIT keeps each load in a register up to its last use, so
/// terms that share a load stand together, and a loop takes no more sums than leave room for them.
/// </summary>
internal sealed class ConvolutionLoop
{
    private ConvolutionLoop(List<Convolution> sums, bool dual)
    {
        Sums = sums;
        List<LoopTerm> waiting = [.. sums.SelectMany(sum => TermsOf(sum, dual))];
        HashSet<Load> held = [];
        while (waiting.Count > 0)
        {
            bool IsNeededAfter(LoopTerm term, Load load) =>
                waiting.Any(other => other != term && (other.Left == load || other.Right == load));
            int Growth(LoopTerm term, Load load) => (IsNeededAfter(term, load) ? 1 : 0) - (held.Contains(load) ? 1 : 0);

            LoopTerm next = waiting.OrderBy(term => Growth(term, term.Left) + Growth(term, term.Right)).First();
            held.UnionWith([next.Left, next.Right]);
            Registers = Math.Max(Registers, sums.Count + held.Count);
            held.RemoveWhere(load => !IsNeededAfter(next, load));
            waiting.Remove(next);
            Terms.Add(next);
        }
    }

    public IReadOnlyList<Convolution> Sums { get; }

    public List<LoopTerm> Terms { get; } = [];

    private int Registers { get; }

    /// <summary>The fewest loops of like size that each fit in so many registers.</summary>
    public static List<ConvolutionLoop> Cover(IReadOnlyList<Convolution> sums, bool dual, int registers)
    {
        List<Convolution> related = Related(sums);
        for (int count = (sums.Count + registers - 1) / registers; ; count++)
        {
            IEnumerable<IEnumerable<int>> parts = Enumerable.Range(0, sums.Count).GroupBy(index => index * count / sums.Count);
            List<ConvolutionLoop> loops = [.. parts.Select(part => new ConvolutionLoop([.. part.Select(index => related[index])], dual))];
            if (loops.All(loop => loop.Registers <= registers))
            {
                return loops;
            }
        }
    }

    // Each is followed by one that shares an operand with the latest before it, if there is any.
    private static List<Convolution> Related(IReadOnlyList<Convolution> sums)
    {
        List<Convolution> waiting = [.. sums], ordered = [];
        while (waiting.Count > 0)
        {
            Convolution next = waiting.OrderByDescending(sum => ordered.FindLastIndex(sum.SharesOperandWith)).First();
            waiting.Remove(next);
            ordered.Add(next);
        }

        return ordered;
    }

    // On duals a·b is value(a)·b + value(b)·a, which counts the product of the values twice.
    private static IEnumerable<LoopTerm> TermsOf(Convolution sum, bool dual)
    {
        foreach (bool leftIsHigh in sum.IsSquare ? [false] : new[] { false, true })
        {
            Load left = new(sum.Left, leftIsHigh), right = new(sum.Right, !leftIsHigh);
            yield return new LoopTerm(sum, left with { IsValue = dual }, right);
            if (dual)
            {
                yield return new LoopTerm(sum, right with { IsValue = true }, left);
            }
        }
    }
}
