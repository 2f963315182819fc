using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Where and with what memory one path of the model stopped.</summary>
internal sealed record Exit(Route Route, Write? Version, Value Result);

/// <summary>Unwinds an expression whose path ends in a failure.</summary>
internal sealed class PathEndedException : Exception;

/// <summary>Makes one value of the two that the sides of a branch leave.</summary>
internal delegate Value Merge(Node condition, Value ifTrue, Value ifFalse);

/// <summary>Follows both sides of each run-time branch, and joins them again.</summary>
internal sealed class Flow(GraphBuilder graph, Cursor cursor, Store store, CallStack stack, Merge merge)
{
    public Route Route { get; private set; } = new(graph);

    /// <summary>False after a jump or a failure, until a path is joined.</summary>
    public bool IsAlive { get; private set; } = true;

    /// <summary>The number of paths that have jumped and not yet landed.</summary>
    public int Pending { get; private set; }

    public Value Branch(Node condition, Func<Value> ifTrue, Func<Value> ifFalse)
    {
        if (condition.IsConstant)
        {
            return condition.Is(1) ? ifTrue() : ifFalse();
        }

        Exit start = Here(Value.None);
        int pending = Pending;
        List<Exit> ends = [];
        foreach ((Node side, Func<Value> follow) in new[] { (condition, ifTrue), (graph.Not(condition), ifFalse) })
        {
            Resume(start with { Route = start.Route.Then(side) });
            Value result = Value.None;
            Follow(() => result = follow());
            if (IsAlive)
            {
                ends.Add(Here(result));
            }
        }

        Value joined = Join(ends);
        Widen(start.Route, pending);
        return IsAlive ? joined : throw new PathEndedException();
    }

    public void Branch(Node condition, Action ifTrue, Action ifFalse) => Branch(condition, Valued(ifTrue), Valued(ifFalse));

    /// <summary>Applies a function to the value or, branching, to each value of a choice.</summary>
    public Value Each(Value value, Func<Value, Value> apply)
    {
        cursor.Step();
        return value is Choice choice
            ? Branch(choice.Condition, () => Each(choice.IfTrue, apply), () => Each(choice.IfFalse, apply))
            : apply(value);
    }

    public Place Each(Value value, Func<Value, Place> locate) => value is Choice
        ? new Place(() => Each(value, one => locate(one).Get()), assigned => Each(value, one => Valued(() => locate(one).Set(assigned))()))
        : locate(value);

    /// <summary>Runs a piece of the model whose path may end inside an expression.</summary>
    public void Follow(Action piece)
    {
        (Frame frame, SyntaxNode syntax) = (stack.Frame, cursor.Syntax);
        try
        {
            piece();
        }
        catch (PathEndedException)
        {
            (IsAlive, stack.Frame, cursor.Syntax) = (false, frame, syntax);
        }
    }

    public void Jump(List<Exit> target, Value result)
    {
        target.Add(Here(result));
        Pending++;
        IsAlive = false;
    }

    /// <summary>Goes on where the condition holds, and jumps where it does not.</summary>
    public void JumpUnless(Node condition, List<Exit> target)
    {
        if (condition.Is(0))
        {
            Jump(target, Value.None);
        }
        else if (!condition.Is(1))
        {
            target.Add(Here(Value.None) with { Route = Route.Then(graph.Not(condition)) });
            Pending++;
            Route = Route.Then(condition);
        }
    }

    /// <summary>Runs a construct and joins the paths that jump to its end with the one that gets there by itself.</summary>
    public Value Land(Action<List<Exit>> construct)
    {
        (Route entry, int pending) = (Route, Pending);
        List<Exit> exits = [];
        Follow(() => construct(exits));
        Pending -= exits.Count;
        if (IsAlive)
        {
            exits.Add(Here(Value.None));
        }

        Value result = Join(exits);
        Widen(entry, pending);
        return result;
    }

    /// <summary>Runs a construct that <c>break</c> or <c>continue</c> leaves by this label.</summary>
    public void Labelled(ILabelSymbol label, Action<List<Exit>> construct) => Land(exits => construct(stack.Frame.Labels[label] = exits));

    /// <summary>Returns an action that puts the path and its memory back to this moment.</summary>
    public Action Checkpoint()
    {
        Exit here = Here(Value.None);
        int pending = Pending;
        (Frame frame, SyntaxNode syntax) = (stack.Frame, cursor.Syntax);
        return () =>
        {
            Resume(here);
            (Pending, stack.Frame, cursor.Syntax) = (pending, frame, syntax);
        };
    }

    public static Func<Value> Valued(Action action) => () =>
    {
        action();
        return Value.None;
    };

    // When no path has jumped away, all that entered arrive here or have failed, and a failed path may compute anything.
    private void Widen(Route entry, int pending) => Route = Pending == pending ? entry : Route;

    private Exit Here(Value result) => new(Route, store.Version, result);

    private void Resume(Exit exit)
    {
        store.Restore(exit.Version);
        (Route, IsAlive) = (exit.Route, true);
    }

    // Last to first, so that early exits nest as the else-if chain that they are.
    private Value Join(List<Exit> exits)
    {
        if (exits.Count == 0)
        {
            IsAlive = false;
            return Value.None;
        }

        Exit joined = exits[exits.Count - 1];
        for (int i = exits.Count - 2; i >= 0; i--)
        {
            (Route both, Node isEarlier) = exits[i].Route.Unite(joined.Route);
            store.Merge(exits[i].Version, joined.Version, (a, b) => merge(isEarlier, a, b));
            joined = new Exit(both, store.Version, merge(isEarlier, exits[i].Result, joined.Result));
        }

        Resume(joined);
        return joined.Result;
    }
}
