using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>The members of arrays, spans and read-only lists. A receiver arrives as the first argument.</summary>
internal sealed class SpanLibrary(
    GraphBuilder graph, Cursor cursor, Basics basics, Flow flow, Failures failures, LocalArrays arrays, Integers integers,
    Conversions conversions, Sequences sequences)
{
    public Value? Call(IMethodSymbol method, Value[] x)
    {
        if (method.ContainingType.Path() is not ("System.Span" or "System.ReadOnlySpan" or "System.Array" or "System.MemoryExtensions"
            or "System.Collections.Immutable.ImmutableArray"
            or "System.Collections.Generic.IReadOnlyCollection" or "System.Collections.Generic.ICollection"))
        {
            return null;
        }

        int chosen = Array.FindIndex(x, argument => argument is Choice && !argument.Type.IsWhole());
        return chosen < 0 ? Known(method, x) : flow.Each(x[chosen], one =>
            Call(method, [.. x.Take(chosen), one, .. x.Skip(chosen + 1)])
            ?? throw cursor.Unsupported($"'{method.Name}' on an array that is chosen at run time"));
    }

    private Value? Known(IMethodSymbol method, Value[] x) => (method.Name, x) switch
    {
        ("get_Empty" or "Empty", []) => arrays.Of(method.ReturnType.Element()!, []),
        (WellKnownMemberNames.ImplicitConversionName or "AsSpan", [Literal { Content: null }]) => basics.Default(method.ReturnType),
        (WellKnownMemberNames.InstanceConstructorName, [Reference single]) =>
            new Sequence(new Storage(method.ContainingType.Element()!, [1], _ => single.Place)),
        ("CopyTo", [Sequence or Opaque, Sequence target]) => CopyAll(x[0], target),
        ("CopyTo", [Sequence or Opaque, Sequence target, Whole start]) => CopyAll(x[0], Part(target, start, null)),
        ("Copy", [Sequence or Opaque, Sequence target, Whole count]) => Copy(x[0], basics.Int(0), Part(target, basics.Int(0), count)),
        ("Copy", [Sequence or Opaque, var from, Sequence target, Whole start, Whole count]) => Copy(x[0], from, Part(target, start, count)),
        (_, [Sequence items, ..]) => OnSequence(method, items, [.. x.Skip(1)]),
        _ => null,
    };

    private Value? OnSequence(IMethodSymbol method, Sequence items, Value[] x) => (method.Name, x) switch
    {
        ("get_Length" or "get_Count", []) => basics.Int(items.Length),
        ("get_IsEmpty", []) => basics.Truth(items.Length == 0),
        ("get_Rank", []) => basics.Int(items.Storage.Dimensions.Length),
        ("GetLength", [Whole axis]) when IsAxis(items, axis) => basics.Int(items.Storage.Dimensions[(int)axis.Number]),
        ("GetUpperBound", [Whole axis]) when IsAxis(items, axis) => basics.Int(items.Storage.Dimensions[(int)axis.Number] - 1),
        (WellKnownMemberNames.ImplicitConversionName or WellKnownMemberNames.InstanceConstructorName or "AsSpan", []) => items,
        ("AsSpan", [Extent range]) => sequences.Range(items, range),
        ("Slice" or "AsSpan", [var start]) => sequences.Slice(items, sequences.Offset(start, () => basics.Int(items.Length)), null),
        ("Slice" or "AsSpan" or WellKnownMemberNames.InstanceConstructorName, [var start, var count]) when method.ValueType().IsSpan() =>
            sequences.Slice(items, start, count),
        ("Create", []) when method.OriginalDefinition.Parameters[0].Type is ITypeParameterSymbol =>
            arrays.Of(method.TypeArguments[0], [items]),
        ("ToArray" or "Clone" or "Create", []) => arrays.Copy(items),
        ("Clear", []) when method.ContainingType.Name is "Span" or "Array" => Write(items, _ => basics.Default(items.Storage.Element)),
        ("Clear", [Whole start, Whole count]) => Write(Part(items, start, count), _ => basics.Default(items.Storage.Element)),
        ("Fill", [var value]) => Write(items, _ => value),
        ("Fill", [var value, Whole start, Whole count]) => Write(Part(items, start, count), _ => value),
        ("BinarySearch", [Scalar key]) when items.Storage.Element.IsDouble() => Search(items, key.Node, 0, items.Length - 1),
        ("Reverse", []) when items.Read(cursor) is var before => Write(items, i => before[items.Length - 1 - i]),
        _ => null,
    };

    private static bool IsAxis(Sequence items, Whole axis) => axis.Number >= 0 && axis.Number < items.Storage.Dimensions.Length;

    private Sequence Part(Sequence items, Whole start, Whole? count) => (Sequence)sequences.Slice(items, start, count);

    // The probes of .NET's own search, so that repeated or unsorted entries give the same index.
    private Value Search(Sequence table, Node key, int low, int high)
    {
        if (low > high)
        {
            return basics.Int(~low);
        }

        int middle = low + (high - low) / 2;
        Node entry = basics.NodeOf(table[middle].Get());
        return flow.Branch(graph.Precedes(entry, key), () => Search(table, key, middle + 1, high), () =>
            flow.Branch(graph.Precedes(key, entry), () => Search(table, key, low, middle - 1), () => basics.Int(middle)));
    }

    private Value Write(Sequence target, Func<int, Value> element)
    {
        cursor.Step(target.Length);
        for (int i = 0; i < target.Length; i++)
        {
            target[i].Set(element(i));
        }

        return Value.None;
    }

    // All is read before anything is written, because the two may overlap.
    private Value Copy(Value source, Value start, Sequence target)
    {
        cursor.Step(target.Length);
        Value[] values = [.. Enumerable.Range(0, target.Length).Select(i => Element(source, integers.Add(start, basics.Int(i)), target))];
        return Write(target, i => values[i]);
    }

    private Value CopyAll(Value source, Sequence target)
    {
        Value length = sequences.Length(source);
        failures.FailIf(integers.Less(basics.Int(target.Length), length), "the destination of a copy is too short");
        return source is Sequence items
            ? Copy(items, basics.Int(0), target with { Length = items.Length })
            : Write(target, i =>
                flow.Branch(integers.Less(basics.Int(i), length), () => Element(source, basics.Int(i), target), target[i].Get));
    }

    private Value Element(Value source, Value index, Sequence target) => source is Opaque { Type: IArrayTypeSymbol { Rank: > 1 } }
        ? throw cursor.Error(UnrollingLimits.UnknownLength, "The shape of the array")
        : conversions.Convert(sequences.Element(source, [index], copies: false).Get(), target.Storage.Element);
}
