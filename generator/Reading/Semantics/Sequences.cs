using System.Numerics;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Creates, indexes and slices arrays and spans.</summary>
internal sealed class Sequences(
    Compilation compilation, GraphBuilder graph, Cursor cursor, Store store, Basics basics, Dependence dependence, CallStack stack,
    Flow flow, Failures failures, Renderer renderer, Externals externals, LocalArrays arrays, SteppedIntegers steppedIntegers,
    Integers integers, Conversions conversions, IEvaluator evaluator)
{
    private const int Few = 128;

    public Value Evaluate(IArrayCreationOperation creation)
    {
        int[] dimensions = [.. creation.DimensionSizes.Select(size => KnownLength(evaluator.Evaluate(size)))];
        return Filled(stack.TypeOf(creation).Element()!, dimensions, creation.Initializer is null ? [] : Leaves(creation.Initializer));
    }

    public Value EvaluateStackAlloc(IOperation creation)
    {
        IOperation[] parts = [.. creation.ChildOperations];
        ITypeSymbol element = stack.TypeOf(creation).Element() ?? throw cursor.Unsupported("a pointer");
        return Filled(element, [KnownLength(evaluator.Evaluate(parts[0]))], parts.Skip(1));
    }

    public Value Evaluate(ICollectionExpressionOperation collection)
    {
        ITypeSymbol type = stack.TypeOf(collection);
        if (type is not IArrayTypeSymbol && !type.IsSpan() && type.Path() is not ("System.Collections.Immutable.ImmutableArray"
            or "System.Collections.Generic.IEnumerable"
            or "System.Collections.Generic.IReadOnlyList" or "System.Collections.Generic.IReadOnlyCollection"))
        {
            throw cursor.Unsupported("a collection other than an array or a span");
        }

        ITypeSymbol element = type.Element()!;
        return arrays.Of(element, [.. collection.Elements.SelectMany(item => item is ISpreadOperation spread
            ? Spread(evaluator.Evaluate(spread.Operand)).Select(value => conversions.ConvertByAnyMeans(value, element))
            : [evaluator.Evaluate(item)])]);
    }

    /// <param name="copies">Whether a range makes a new array, rather than a view.</param>
    public Place Element(Value collection, Value[] indices, bool copies) => flow.Each(collection, one => (one, indices) switch
    {
        (Sequence items, [Extent range]) =>
            store.Temporary(flow.Each(Range(items, range), part => copies ? arrays.Copy((Sequence)part) : part)),
        (Sequence items, _) => Element(items, 0, 0, indices),
        (Opaque outside, [Extent]) => store.Temporary(Element(outside, indices)),
        (Opaque outside, _) => basics.Shared(() => Element(outside, indices), "an array outside the model"),
        _ => throw failures.Fail(Objects.NullReference),
    });

    public Value Offset(Value index, Func<Value> length) => flow.Each(index, one => one switch
    {
        Position position => position.FromEnd ? integers.Subtract(length(), position.Offset) : position.Offset,
        _ when one.Type.IsWhole() => one,
        Opaque opaque when opaque.Type!.Path() == "System.Index" =>
            externals.Compute(basics.Int32, $"{opaque.Code}.GetOffset({renderer.Render(length(), basics.Int32)})", mayThrow: false),
        _ => throw cursor.Unsupported("an index or a range that is not written out here"),
    });

    public Value Length(Value collection) => flow.Each(collection, one => one switch
    {
        Sequence items => basics.Int(items.Length),
        Opaque outside => externals.Compute(basics.Int32, $"{outside.Code}.Length", mayThrow: true),
        _ => throw failures.Fail(Objects.NullReference),
    });

    public Value Slice(Sequence items, Value start, Value? length) => Cases(start, items.Length, "the start", items.Length, first =>
    {
        int rest = items.Length - first;
        Value Part(int count) => items with { Start = items.Start + first, Length = count };
        return Cases(length ?? basics.Int(rest), rest, "the slice length", rest, Part);
    });

    public Value Range(Sequence items, Extent range)
    {
        Value length = basics.Int(items.Length), start = range.From is null ? basics.Int(0) : Offset(range.From, () => length);
        Value? Count(int first) => range.To is null ? null : integers.Subtract(Offset(range.To, () => length), basics.Int(first));
        return Cases(start, items.Length, "the start", items.Length, first => Slice(items, basics.Int(first), Count(first)));
    }

    public int KnownLength(Value length) => length switch
    {
        Whole { Number.Sign: < 0 } => throw failures.Fail("a length is negative"),
        Whole known => (int)BigInteger.Min(known.Number, int.MaxValue),
        _ => throw cursor.Error(UnrollingLimits.UnknownLength, "This length"),
    };

    /// <summary>Follows each value from 0 to <paramref name="max"/> that an integer may have, and fails on any other.</summary>
    private Value Cases(Value whole, int max, string what, int length, Func<int, Value> follow) => flow.Each(whole, one =>
    {
        if (one is Whole known)
        {
            return follow(Checked(known, max, what, length));
        }

        string failure = FormattableString.Invariant($"{what} is out of range for the length {length}");
        Stepped number = steppedIntegers.Require(steppedIntegers.From(one), 0, max, failure);
        return Split(number.Node, (int)number.Min, (int)number.Max, follow);
    });

    private static IEnumerable<IOperation> Leaves(IOperation initializer) =>
        initializer is IArrayInitializerOperation nested ? nested.ElementValues.SelectMany(Leaves) : [initializer];

    private int Checked(Whole number, int max, string what, int length) => number.Number >= 0 && number.Number <= max
        ? (int)number.Number
        : throw failures.Fail(FormattableString.Invariant($"{what} {number.Number} is out of range for the length {length}"));

    /// <summary>Follows each value of an integer that has only a few, or returns null.</summary>
    public Value? EachOfFew(Value whole, Func<Value, Value> follow) =>
        whole is Stepped { Node.IsVarying: true, Min: > int.MinValue, Max: < int.MaxValue } number && number.Max - number.Min < Few
            ? Split(number.Node, (int)number.Min, (int)number.Max, value => follow(new Whole(number.Type!, value)))
            : null;

    private Value Split(Node number, int low, int high, Func<int, Value> follow)
    {
        int middle = low + (high - low) / 2;
        return low == high ? follow(low) : flow.Branch(
            graph.Less(number, graph.Constant(middle + 0.5)),
            () => Split(number, low, middle, follow),
            () => Split(number, middle + 1, high, follow));
    }

    private List<Value> Spread(Value collection) =>
        collection is Sequence items ? items.Read(cursor) : throw cursor.Error(UnrollingLimits.UnknownLength, "The length of a spread collection");

    private Sequence Filled(ITypeSymbol element, int[] dimensions, IEnumerable<IOperation> initializers)
    {
        if (dimensions.Aggregate(1.0, (product, length) => product * length) > Cursor.MaxSteps)
        {
            throw cursor.OutOfSteps();
        }

        Value[] values = [.. initializers.Select(evaluator.Evaluate)];
        Value zero = basics.Default(element);
        return arrays.Create(element, dimensions, index => index < values.Length ? values[index] : zero);
    }

    private Place Element(Sequence items, int axis, int offset, Value[] indices)
    {
        if (axis == indices.Length)
        {
            return items[offset];
        }

        int length = indices.Length == 1 ? items.Length : items.Storage.Dimensions[axis];
        Value index = Offset(indices[axis], () => basics.Int(length));
        Place At(int i) => Element(items, axis + 1, offset * length + i, indices);
        if (index is Whole known)
        {
            return At(Checked(known, length - 1, "the index", length));
        }

        // One look-up at run time beats a choice among all entries of a table.
        bool isWholeArray = items.Length == items.Storage.Length && items.Storage.IsArray;
        Value Get() => items.Storage.Source is { } source && isWholeArray && !indices.Any(dependence.Varies)
            ? Element(new Opaque(compilation.CreateArrayTypeSymbol(items.Storage.Element, indices.Length), source()), indices)
            : Cases(index, length - 1, "the index", length, i => At(i).Get());
        void Set(Value value) => Cases(index, length - 1, "the index", length, i => Flow.Valued(() => At(i).Set(value))());
        return new Place(Get, Set, IsLocal: items.Storage.Source is null);
    }

    private Value Element(Opaque collection, Value[] indices)
    {
        if (Array.FindIndex(indices, dependence.Varies) is >= 0 and var axis)
        {
            return EachOfFew(indices[axis], index => Element(collection, [.. indices.Take(axis), index, .. indices.Skip(axis + 1)]))
                ?? throw cursor.Error(UnrollingLimits.UnknownLength, "The index depends on the state, and the length of the table");
        }

        Code Render(Value index)
        {
            Value offset = Offset(index, () => Length(collection));
            return renderer.Render(offset, offset.Type!);
        }

        if (indices is [Extent range])
        {
            Code bounds = $"({Render(range.From ?? basics.Int(0))})..({Render(range.To ?? Length(collection))})";
            return externals.Create(collection.Type!, $"{collection.Code}[{bounds}]");
        }

        return externals.Refer(collection.Type.Element()!, $"{collection.Code}[{Code.List(indices.Select(Render))}]", mayThrow: true);
    }
}
