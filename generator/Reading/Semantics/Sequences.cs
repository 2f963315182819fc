using System.Numerics;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Creates, indexes and slices arrays and spans.</summary>
internal sealed class Sequences(Interpreter run)
{
    private const int Few = 128;

    public Sequence Create(ITypeSymbol element, int[] dimensions, Func<int, Value> initial)
    {
        Cell home = run.Store.NewCell(Value.Null);
        Place Locate(int index) => run.Handover.Part(
            home,
            run.Store.PlaceOf(new Cell(initial(index), home.Birth)),
            real => Element(real, [.. Storage.Subscripts(dimensions, index).Select(run.Int)]));
        return new Sequence(new Storage(element, dimensions, Locate) { Home = home });
    }

    public Sequence Of(ITypeSymbol element, IReadOnlyList<Value> items) => Create(element, [items.Count], index => items[index]);

    public Sequence Copy(Sequence items)
    {
        List<Value> values = Read(items);
        return Create(items.Storage.Element, items.Storage.Dimensions.Length > 1 ? items.Storage.Dimensions : [values.Count], index => values[index]);
    }

    public List<Value> Read(Sequence items)
    {
        run.Cursor.Step(items.Length);
        Sequence pass = items.Enumerate();
        return [.. Enumerable.Range(0, items.Length).Select(index => pass[index].Get())];
    }

    public Value Evaluate(IArrayCreationOperation creation)
    {
        int[] dimensions = [.. creation.DimensionSizes.Select(size => KnownLength(run.Evaluate(size)))];
        return Filled(run.TypeOf(creation).Element()!, dimensions, creation.Initializer is null ? [] : Leaves(creation.Initializer));
    }

    public Value EvaluateStackAlloc(IOperation creation)
    {
        IOperation[] parts = [.. creation.ChildOperations];
        ITypeSymbol element = run.TypeOf(creation).Element() ?? throw run.Cursor.Unsupported("a pointer");
        return Filled(element, [KnownLength(run.Evaluate(parts[0]))], parts.Skip(1));
    }

    public Value Evaluate(ICollectionExpressionOperation collection)
    {
        ITypeSymbol type = run.TypeOf(collection);
        if (type is not IArrayTypeSymbol && !type.IsSpan() && type.Path() is not ("System.Collections.Immutable.ImmutableArray"
            or "System.Collections.Generic.IEnumerable" or "System.Collections.Generic.IReadOnlyList" or "System.Collections.Generic.IReadOnlyCollection"))
        {
            throw run.Cursor.Unsupported("a collection other than an array or a span");
        }

        ITypeSymbol element = type.Element()!;
        return Of(element, [.. collection.Elements.SelectMany(item => item is ISpreadOperation spread
            ? Spread(run.Evaluate(spread.Operand)).Select(value => run.Conversions.ConvertByAnyMeans(value, element))
            : [run.Evaluate(item)])]);
    }

    /// <param name="copies">Whether a range makes a new array, rather than a view.</param>
    public Place Element(Value collection, Value[] indices, bool copies) => run.Flow.Each(collection, one => (one, indices) switch
    {
        (Sequence items, [Extent range]) => run.Store.Temporary(run.Flow.Each(Range(items, range), part => copies ? Copy((Sequence)part) : part)),
        (Sequence items, _) => Element(items, 0, 0, indices),
        (Opaque outside, [Extent]) => run.Store.Temporary(Element(outside, indices)),
        (Opaque outside, _) => run.Shared(() => Element(outside, indices), "an array outside the model"),
        _ => throw run.Failures.Fail(Objects.NullReference),
    });

    public Value Offset(Value index, Func<Value> length) => run.Flow.Each(index, one => one switch
    {
        Position position => position.FromEnd ? run.Integers.Subtract(length(), position.Offset) : position.Offset,
        _ when one.Type.IsWhole() => one,
        Opaque opaque when opaque.Type!.Path() == "System.Index" =>
            run.Externals.Compute(run.Int32, $"{opaque.Code}.GetOffset({run.Renderer.Render(length(), run.Int32)})", mayThrow: false),
        _ => throw run.Cursor.Unsupported("an index or a range that is not written out here"),
    });

    public Value Length(Value collection) => run.Flow.Each(collection, one => one switch
    {
        Sequence items => run.Int(items.Length),
        Opaque outside => run.Externals.Compute(run.Int32, $"{outside.Code}.Length", mayThrow: true),
        _ => throw run.Failures.Fail(Objects.NullReference),
    });

    public Value Slice(Sequence items, Value start, Value? length) => Cases(start, items.Length, "the start", items.Length, first =>
        Cases(length ?? run.Int(items.Length - first), items.Length - first, "the slice length", items.Length - first, count => items with { Start = items.Start + first, Length = count }));

    public Value Range(Sequence items, Extent range)
    {
        Value length = run.Int(items.Length), start = range.From is null ? run.Int(0) : Offset(range.From, () => length);
        return Cases(start, items.Length, "the start", items.Length, first =>
            Slice(items, run.Int(first), range.To is null ? null : run.Integers.Subtract(Offset(range.To, () => length), run.Int(first))));
    }

    public int KnownLength(Value length) => length switch
    {
        Whole { Number.Sign: < 0 } => throw run.Failures.Fail("a length is negative"),
        Whole known => (int)BigInteger.Min(known.Number, int.MaxValue),
        _ => throw run.Cursor.Error(Rules.UnknownLength, "This length"),
    };

    /// <summary>Follows each value from 0 to <paramref name="max"/> that an integer may have, and fails on any other.</summary>
    private Value Cases(Value whole, int max, string what, int length, Func<int, Value> follow) => run.Flow.Each(whole, one =>
    {
        if (one is Whole known)
        {
            return follow(Checked(known, max, what, length));
        }

        Stepped number = run.Stepped.Require(run.Stepped.From(one), 0, max, FormattableString.Invariant($"{what} is out of range for the length {length}"));
        return Split(number.Node, (int)number.Min, (int)number.Max, follow);
    });

    private static IEnumerable<IOperation> Leaves(IOperation initializer) =>
        initializer is IArrayInitializerOperation nested ? nested.ElementValues.SelectMany(Leaves) : [initializer];

    private int Checked(Whole number, int max, string what, int length) => number.Number >= 0 && number.Number <= max
        ? (int)number.Number
        : throw run.Failures.Fail(FormattableString.Invariant($"{what} {number.Number} is out of range for the length {length}"));

    /// <summary>Follows each value of an integer that has only a few, or returns null.</summary>
    public Value? EachOfFew(Value whole, Func<Value, Value> follow) => whole is Stepped { Node.IsVarying: true, Min: > int.MinValue, Max: < int.MaxValue } number && number.Max - number.Min < Few
        ? Split(number.Node, (int)number.Min, (int)number.Max, value => follow(new Whole(number.Type!, value)))
        : null;

    private Value Split(Node number, int low, int high, Func<int, Value> follow)
    {
        int middle = low + (high - low) / 2;
        return low == high ? follow(low) : run.Flow.Branch(
            run.Graph.Less(number, run.Graph.Constant(middle + 0.5)), () => Split(number, low, middle, follow), () => Split(number, middle + 1, high, follow));
    }

    private List<Value> Spread(Value collection) =>
        collection is Sequence items ? Read(items) : throw run.Cursor.Error(Rules.UnknownLength, "The length of a spread collection");

    private Sequence Filled(ITypeSymbol element, int[] dimensions, IEnumerable<IOperation> initializers)
    {
        if (dimensions.Aggregate(1.0, (product, length) => product * length) > Cursor.MaxSteps)
        {
            throw run.Cursor.OutOfSteps();
        }

        Value[] values = [.. initializers.Select(run.Evaluate)];
        Value zero = run.Default(element);
        return Create(element, dimensions, index => index < values.Length ? values[index] : zero);
    }

    private Place Element(Sequence items, int axis, int offset, Value[] indices)
    {
        if (axis == indices.Length)
        {
            return items[offset];
        }

        int length = indices.Length == 1 ? items.Length : items.Storage.Dimensions[axis];
        Value index = Offset(indices[axis], () => run.Int(length));
        Place At(int i) => Element(items, axis + 1, offset * length + i, indices);
        if (index is Whole known)
        {
            return At(Checked(known, length - 1, "the index", length));
        }

        // One look-up at run time beats a choice among all entries of a table.
        Value Get() => items is { Storage.Source: { } source } && items.Length == items.Storage.Length && items.Storage.IsArray && !indices.Any(run.Varies)
            ? Element(new Opaque(run.Compilation.CreateArrayTypeSymbol(items.Storage.Element, indices.Length), source()), indices)
            : Cases(index, length - 1, "the index", length, i => At(i).Get());
        return new Place(Get, value => Cases(index, length - 1, "the index", length, i => Flow.Valued(() => At(i).Set(value))()), items.Storage.Source is null);
    }

    private Value Element(Opaque collection, Value[] indices)
    {
        if (Array.FindIndex(indices, run.Varies) is >= 0 and var axis)
        {
            return EachOfFew(indices[axis], index => Element(collection, [.. indices.Take(axis), index, .. indices.Skip(axis + 1)]))
                ?? throw run.Cursor.Error(Rules.UnknownLength, "The index depends on the state, and the length of the table");
        }

        string Render(Value index) => Offset(index, () => Length(collection)) is var offset ? run.Renderer.Render(offset, offset.Type!) : "";
        return indices is [Extent range]
            ? run.Externals.Create(collection.Type!, $"{collection.Code}[({Render(range.From ?? run.Int(0))})..({Render(range.To ?? Length(collection))})]")
            : run.Externals.Refer(collection.Type.Element()!, $"{collection.Code}[{string.Join(", ", indices.Select(Render))}]", mayThrow: true);
    }
}
