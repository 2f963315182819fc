using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>The LINQ operators whose result has a length that is known at compile time.</summary>
internal sealed class QueryLibrary(
    GraphBuilder graph, Cursor cursor, Store store, Basics basics, Failures failures, Checkpoints checkpoints, LocalArrays arrays,
    Integers integers, Conversions conversions, Operators operators, Sequences sequences, IEvaluator evaluator)
{
    public Value? Call(IMethodSymbol method, Value[] x)
    {
        ITypeSymbol result = method.ReturnType;
        INamedTypeSymbol Function(int index) => (INamedTypeSymbol)method.Parameters[index].Type;
        Value Apply(int function, params Value[] arguments) =>
            evaluator.Invoke(Function(function).DelegateInvokeMethod!, store.Temporary(x[function]), arguments, isVirtual: true);
        Value Selector(Value item, int index) => Function(1).Arity > 2 ? Apply(1, item, basics.Int(index)) : Apply(1, item);
        return (method.Name, x) switch
        {
            ("Range", [Whole start, Whole count]) =>
                Query(basics.Int32, sequences.KnownLength(count), () => i => integers.Add(start, basics.Int(i))),
            ("Select", [Sequence items, _]) => Select(items, result.Element()!, Selector),
            ("Zip", [Sequence a, Sequence b]) =>
                Zip(a, b, result.Element()!, (first, second) => Objects.Tuple(result.Element()!, [first, second])),
            ("Zip", [Sequence a, Sequence b, Closure]) => Zip(a, b, result.Element()!, (first, second) => Apply(2, first, second)),
            ("Reverse", [Sequence items]) => Reverse(items),
            ("Skip", [Sequence items, Whole count]) => Skip(items, Limit(count, items)),
            ("Take", [Sequence items, Whole count]) => Query(items.Storage.Element, Limit(count, items), () => Begin(items)),
            ("ToArray", [Sequence items]) => arrays.Copy(items),
            ("Count", [Sequence items]) => basics.Int(Quiet(items, method.Name).Length),
            ("First", [Sequence { Length: > 0 } items]) => Begin(Quiet(items, method.Name))(0),
            ("Last", [Sequence { Length: > 0 } items]) => Begin(Quiet(items, method.Name))(items.Length - 1),
            ("Aggregate", [Sequence items, var seed, Closure]) => Each(items).Aggregate(seed, (total, item) => Apply(2, total, item)),
            ("Aggregate", [Sequence { Length: > 0 } items, Closure]) => Each(items).Aggregate((total, item) => Apply(1, total, item)),
            ("Sum" or "Average" or "Min" or "Max", [Sequence items]) => Reduce(method.Name, items, result),
            ("Sum" or "Average" or "Min" or "Max", [Sequence items, Closure]) =>
                Reduce(method.Name, Select(items, result, Selector), result),
            _ => null,
        };
    }

    private static int Limit(Whole count, Sequence items) => Math.Max(0, Math.Min((int)count.Number, items.Length));

    // Starts one pass over a sequence, and gives its elements by number.
    private static Func<int, Value> Begin(Sequence items)
    {
        Sequence pass = items.Enumerate();
        return i => pass[i].Get();
    }

    private IEnumerable<Value> Each(Sequence items)
    {
        cursor.Step(items.Length);
        return Enumerable.Range(0, items.Length).Select(Begin(items));
    }

    // As in LINQ, nothing runs until a pass begins, and each pass computes its elements anew.
    private Sequence Query(ITypeSymbol element, int length, Func<Func<int, Value>> begin)
    {
        Storage Pass(Func<int, Value> compute, Func<Sequence>? another) =>
            new(element, [length], i => basics.Shared(() => compute(i), "a query")) { IsComputed = true, BeginPass = another };
        return new Sequence(Pass(i => begin()(i), () => new Sequence(Pass(begin(), null))));
    }

    private Sequence Select(Sequence items, ITypeSymbol element, Func<Value, int, Value> selector) => Query(element, items.Length, () =>
    {
        Func<int, Value> source = Begin(items);
        return i => selector(source(i), i);
    });

    private Sequence Zip(Sequence a, Sequence b, ITypeSymbol element, Func<Value, Value, Value> combine) =>
        Query(element, Math.Min(a.Length, b.Length), () =>
        {
            Func<int, Value> first = Begin(a.Length > b.Length ? Quiet(a, "Zip") : a), second = Begin(b);
            return i => combine(first(i), second(i));
        });

    private Sequence Skip(Sequence items, int count) => Query(items.Storage.Element, items.Length - count, () =>
    {
        Func<int, Value> source = Begin(Quiet(items, "Skip"));
        return i => source(count + i);
    });

    // The source is read whole when the first element is asked for.
    private Sequence Reverse(Sequence items) => Query(items.Storage.Element, items.Length, () =>
    {
        List<Value>? buffer = null;
        return i => (buffer ??= items.Read(cursor))[items.Length - 1 - i];
    });

    // Which selectors .NET runs for the elements that an operator passes over depends on its version, so they must not matter.
    private Sequence Quiet(Sequence items, string name)
    {
        if (!items.Storage.IsComputed)
        {
            return items;
        }

        Action undo = checkpoints.Take();
        Func<bool> hasWritten = store.Watch();
        int known = failures.Count;
        bool isQuiet;
        try
        {
            items.Read(cursor);
            isQuiet = !hasWritten() && failures.Count == known;
        }
        catch (Exception exception) when (exception is PathEndedException || (exception as ProblemException)?.Is(Rules.AlwaysFails) == true)
        {
            isQuiet = false;
        }

        undo();
        return isQuiet ? items : throw cursor.Unsupported($"'{name}' on a query whose lambda has side effects or may throw");
    }

    private Value? Reduce(string name, Sequence items, ITypeSymbol type)
    {
        if (!type.IsDouble() && !(type.IsWhole() && name == "Sum"))
        {
            return null;
        }

        if (items.Length == 0 && name != "Sum")
        {
            throw failures.Fail($"{name} is given no elements");
        }

        // Min stops at the first NaN and returns it, while Max passes over NaN.
        if (name is "Min" or "Max")
        {
            IEnumerable<Node> numbers = Each(name == "Min" ? Quiet(items, name) : items).Select(basics.NodeOf);
            return basics.Real(numbers.Aggregate((a, b) => name == "Min" ? Extreme(name, a, b) : Largest(a, b)));
        }

        Value Add(Value total, Value item) => operators.Binary(BinaryOperatorKind.Add, total, conversions.Convert(item, type), type, true);
        Value sum = Each(items).Aggregate(basics.Default(type), Add);
        return name == "Sum" ? sum : operators.Binary(BinaryOperatorKind.Divide, sum, basics.Real(items.Length), type, false);
    }

    private Node Extreme(string name, Node a, Node b) => graph.Call(name, cursor.Site, a, b);

    private Node Largest(Node a, Node b) => graph.UnlessNaN(a, b, Extreme("Max", a, b));
}
