using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>The LINQ operators whose result has a length that is known at compile time.</summary>
internal sealed class QueryLibrary(Interpreter run)
{
    public Value? Call(IMethodSymbol method, Value[] x)
    {
        ITypeSymbol result = method.ReturnType;
        Value Apply(int function, params Value[] arguments) =>
            run.Calls.Invoke(((INamedTypeSymbol)method.Parameters[function].Type).DelegateInvokeMethod!, run.Store.Temporary(x[function]), arguments, isVirtual: true);
        bool TakesIndex() => ((INamedTypeSymbol)method.Parameters[1].Type).Arity > 2;
        return (method.Name, x) switch
        {
            ("Range", [Whole start, Whole count]) => Deferred(run.Int32, run.Sequences.KnownLength(count), i => run.Integers.Add(start, run.Int(i))),
            ("Select", [Sequence items, _]) => Deferred(result.Element()!, items.Length, i => TakesIndex() ? Apply(1, items[i].Get(), run.Int(i)) : Apply(1, items[i].Get())),
            ("Zip", [Sequence a, Sequence b]) => Deferred(result.Element()!, Math.Min(a.Length, b.Length), i => Objects.Tuple(result.Element()!, [a[i].Get(), b[i].Get()])),
            ("Zip", [Sequence a, Sequence b, Closure]) => Deferred(result.Element()!, Math.Min(a.Length, b.Length), i => Apply(2, a[i].Get(), b[i].Get())),
            ("Reverse", [Sequence items]) => Deferred(items.Storage.Element, items.Length, i => items[items.Length - 1 - i].Get()),
            ("Skip", [Sequence items, Whole count]) when Limit(count, items) is var skipped =>
                Deferred(items.Storage.Element, items.Length - skipped, i => items[skipped + i].Get()),
            ("Take", [Sequence items, Whole count]) => Deferred(items.Storage.Element, Limit(count, items), i => items[i].Get()),
            ("ToArray", [Sequence items]) => run.Sequences.Copy(items),
            ("Count", [Sequence items]) => run.Int(items.Length),
            ("First", [Sequence { Length: > 0 } items]) => items[0].Get(),
            ("Last", [Sequence { Length: > 0 } items]) => items[items.Length - 1].Get(),
            ("Aggregate", [Sequence items, var seed, Closure]) => Each(items).Aggregate(seed, (total, item) => Apply(2, total, item)),
            ("Aggregate", [Sequence { Length: > 0 } items, Closure]) => Each(items).Aggregate((total, item) => Apply(1, total, item)),
            ("Sum" or "Average" or "Min" or "Max", [Sequence items]) => Reduce(method.Name, Each(items), items.Length, result),
            ("Sum" or "Average" or "Min" or "Max", [Sequence items, Closure]) => Reduce(method.Name, Each(items).Select(item => Apply(1, item)), items.Length, result),
            _ => null,
        };
    }

    private static int Limit(Whole count, Sequence items) => Math.Max(0, Math.Min((int)count.Number, items.Length));

    private IEnumerable<Value> Each(Sequence items)
    {
        run.Cursor.Step(items.Length);
        return Enumerable.Range(0, items.Length).Select(i => items[i].Get());
    }

    // As in LINQ, an element is computed whenever it is read.
    private Sequence Deferred(ITypeSymbol element, int length, Func<int, Value> compute) =>
        new(new Storage(element, [length], i => run.Shared(() => compute(i), "a query")) { IsComputed = true });

    private Value? Reduce(string name, IEnumerable<Value> items, int count, ITypeSymbol type)
    {
        if (!type.IsDouble() && !(type.IsWhole() && name == "Sum"))
        {
            return null;
        }

        if (count == 0 && name != "Sum")
        {
            throw run.Failures.Fail($"{name} is given no elements");
        }

        if (name is "Min" or "Max")
        {
            return run.Real(items.Select(run.NodeOf).Aggregate((a, b) => run.Graph.Call(name, run.Cursor.Site, a, b)));
        }

        Value sum = items.Aggregate(run.Default(type), (total, item) => run.Operators.Binary(BinaryOperatorKind.Add, total, run.Conversions.Convert(item, type), type, true));
        return name == "Sum" ? sum : run.Operators.Binary(BinaryOperatorKind.Divide, sum, run.Real(count), type, false);
    }
}
