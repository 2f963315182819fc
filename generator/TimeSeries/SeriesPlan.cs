using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>What one order of the series computes, in sequence: the convolutions, the signals, and the next order of the states.</summary>
internal sealed class SeriesPlan
{
    /// <param name="signals">Operands first.</param>
    /// <param name="divisors">Null for one that has no signal.</param>
    public SeriesPlan(
        GraphBuilder graph,
        IReadOnlyList<Signal> states,
        IReadOnlyList<Signal> signals,
        IReadOnlyList<Signal> rates,
        IReadOnlyList<WatchedDivisor?> divisors)
    {
        States = states;
        Rates = rates;
        List<Signal> all = [.. signals, .. rates];
        Convolutions = [.. SummandsOf(all).Select(summand => summand.Source).OfType<Convolution>().Distinct()];
        Stored = [.. states.Union(Convolutions.SelectMany(convolution => new[] { convolution.Left, convolution.Right }))];
        bool areStored = divisors.All(divisor => divisor is not null && Stored.Contains(divisor.Signal));
        Divisors = areStored ? [.. divisors.OfType<WatchedDivisor>()] : [];

        HashSet<Signal> absorbed = AbsorbSingleUses(graph, all);
        Dictionary<Source, int> waits = SortByWait(all.Where(signal => !absorbed.Contains(signal)));
        Signals = [.. signals.Where(waits.ContainsKey).OrderBy(signal => waits[signal])];
        List<Summand> summands = [.. SummandsOf([.. Signals, .. rates])];
        Factors = [.. summands.Select(summand => summand.Factor).Where(factor => !factor.IsConstant).Distinct()];
        SummandCount = summands.Count;
    }

    public IReadOnlyList<Signal> States { get; }

    /// <summary>The signal of each state's rate.</summary>
    public IReadOnlyList<Signal> Rates { get; }

    public IReadOnlyList<Convolution> Convolutions { get; }

    /// <summary>The signals between the states and their rates, operands first.</summary>
    public IReadOnlyList<Signal> Signals { get; }

    /// <summary>The signals of which all orders are kept: the states, then the other operands of convolutions.</summary>
    public IReadOnlyList<Signal> Stored { get; }

    /// <summary>The values that are computed once a step.</summary>
    public IReadOnlyList<Node> Factors { get; }

    /// <summary>Everything that the lookout watches, or nothing if the stored signals do not show all of it.</summary>
    public IReadOnlyList<WatchedDivisor> Divisors { get; }

    public int SummandCount { get; }

    /// <summary>The multiplications for each pair of orders j and k − j.</summary>
    public int Products => Convolutions.Sum(convolution => convolution.IsSquare ? 1 : 2);

    private static IEnumerable<Summand> SummandsOf(IEnumerable<Signal> signals) => signals.SelectMany(signal => signal.Summands);

    // A convolution without a factor costs nothing as the start of a sum.
    private static bool IsFreeStart(Summand summand) => summand.Source is Convolution && summand.Factor.Is(1);

    // Puts last in each sum what is ready last, and returns for how many operations after the convolutions each signal waits.
    private Dictionary<Source, int> SortByWait(IEnumerable<Signal> signals)
    {
        Dictionary<Source, int> waits = States.ToDictionary(Source (state) => state, _ => -States.Count);
        int Wait(Summand summand) => waits.TryGetValue(summand.Source, out int wait) ? wait : 0;
        foreach (Signal signal in signals)
        {
            List<Summand> sorted = [.. signal.Summands.OrderByDescending(IsFreeStart).ThenBy(Wait)];
            signal.Summands.Clear();
            signal.Summands.AddRange(sorted);
            waits[signal] = sorted.Aggregate(-States.Count, (wait, summand) => Math.Max(wait, Wait(summand)) + 1);
        }

        return waits;
    }

    // A sum that only one other needs becomes part of it. That saves an operation, and shortens the wait for the result.
    private HashSet<Signal> AbsorbSingleUses(GraphBuilder graph, List<Signal> signals)
    {
        ILookup<Source, Summand> uses = SummandsOf(signals).ToLookup(summand => summand.Source);
        HashSet<Signal> absorbed = [];
        foreach (Signal user in signals)
        {
            foreach (Summand use in user.Summands.ToList())
            {
                if (use.Source is Signal part && !use.Factor.IsVarying && uses[part].Count() == 1 && !Stored.Contains(part))
                {
                    absorbed.Add(part);
                    user.Summands.RemoveAll(summand => summand.Source == part);
                    part.Summands.ForEach(summand => user.Add(graph, graph.Multiply(use.Factor, summand.Factor), summand.Source));
                }
            }
        }

        return absorbed;
    }
}
