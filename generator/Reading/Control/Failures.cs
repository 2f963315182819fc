using System.Collections.Immutable;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Reading;

/// <summary>Collects the conditions under which the plain method would throw, and makes the outputs fail under them.</summary>
internal sealed class Failures(GraphBuilder graph, Cursor cursor, Flow flow)
{
    private readonly List<Failure> failures = [];
    private ImmutableHashSet<Node> kept = [];

    /// <summary>How many places have been met that may throw.</summary>
    public int Count => failures.Count;

    /// <summary>Holds unless the parameters have already made the model fail.</summary>
    public Node NoneSoFar { get; private set; } = graph.Constant(true);

    /// <summary>Ends the current path. The caller throws the result.</summary>
    public Exception Fail(string what)
    {
        FailIf(graph.Constant(true), what);
        return new PathEndedException();
    }

    public void FailIf(Node condition, string what)
    {
        Node reached = graph.And(flow.Route.Condition, condition);
        if (reached.Is(1) || (!reached.Is(0) && cursor.IsTentative))
        {
            throw cursor.Error(Rules.AlwaysFails, what);
        }

        if (!reached.Is(0))
        {
            failures.Add(new Failure(reached, $"{what} at {cursor.Site}", null));
            NoneSoFar = reached.IsVarying ? NoneSoFar : graph.And(NoneSoFar, graph.Not(reached));
        }

        if (condition.Is(1))
        {
            throw new PathEndedException();
        }
    }

    /// <summary>Notes that the current path runs an external that may throw.</summary>
    public void MayThrow(Node external)
    {
        string message = $"an exception in code that does not depend on the state at {cursor.Site}";
        failures.Add(new Failure(flow.Route.Condition, message, external));
        Keep(external);
    }

    /// <summary>Makes an external run even if no output needs its value.</summary>
    public void Keep(Node external) => kept = kept.Add(external);

    /// <summary>Makes reads that the plain method does not, and that need only run if their values are used.</summary>
    public void Optionally(Action read)
    {
        ImmutableHashSet<Node> before = kept;
        read();
        kept = before;
    }

    public Action Checkpoint()
    {
        (int count, Node noneSoFar) = (failures.Count, NoneSoFar);
        ImmutableHashSet<Node> keptSoFar = kept;
        return () =>
        {
            failures.RemoveRange(count, failures.Count - count);
            NoneSoFar = noneSoFar;
            kept = keptSoFar;
        };
    }

    /// <summary>The outputs, made to fail where the plain method throws, and to need all that must run.</summary>
    public Node[] Guard(IEnumerable<Node> outputs)
    {
        Node[] guarded = [.. Failing(outputs)];
        Node[] unused = kept.IsEmpty ? [] : [.. kept.Except(ExpressionGraph.Reachable(guarded)).OrderBy(node => node.Id)];
        if (unused.Length > 0)
        {
            // They become the operands of a zero, which is added to an output that has arithmetic anyway.
            Node zero = graph.External(Node.Real, "0.0", graph.Constant(true), unused);
            zero.Name = "zero";
            int carrier = Math.Max(0, Array.FindIndex(guarded, output => output.Op is not (Op.Constant or Op.Input)));
            guarded[carrier] = graph.Add(guarded[carrier], zero);
        }

        return guarded;
    }

    private IEnumerable<Node> Failing(IEnumerable<Node> outputs)
    {
        // An external under a state-dependent branch runs even when the branch is not taken, so it is caught; and then for all its uses.
        var caught = new HashSet<Node?>(failures.Where(failure => failure.Reached.IsVarying).Select(failure => failure.External)) { null };
        Node any = graph.Constant(false);
        Node? first = null;
        IEnumerable<Failure> tested = failures.Where(failure => caught.Contains(failure.External));
        Node Occurs(Failure failure) => failure.External is null ? graph.Constant(true) : graph.Threw(failure.External);
        foreach (var group in tested.GroupBy(failure => (failure.Reached, failure.Message)).Reverse())
        {
            Node threw = group.Select(Occurs).Aggregate(graph.Or);
            Node fails = graph.And(group.Key.Reached, threw), failure = graph.Failure(group.Key.Message);
            first = first is null ? failure : graph.Select(fails, failure, first);
            any = graph.Or(fails, any);
        }

        return first is null ? outputs : outputs.Select(output => graph.Select(any, first, output));
    }

    private sealed record Failure(Node Reached, string Message, Node? External);
}
