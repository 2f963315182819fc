using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Structs with <c>[InlineArray]</c>, which are copied like structs and indexed like spans.</summary>
internal sealed class InlineArrays(Basics basics, Flow flow, Externals externals)
{
    /// <summary>The span over the elements of a variable, through which it can be changed.</summary>
    public Sequence View(ITypeSymbol type, Place whole)
    {
        int length = type.InlineLength()!.Value;
        return new Sequence(new Storage(type.InlineElement(), [length], index => new Place(
            () => Read(whole.Get(), type, index),
            value => whole.Set(new Row(type, Items(whole.Get(), type, length).SetItem(index, value))),
            whole.IsLocal)));
    }

    private ImmutableArray<Value> Items(Value array, ITypeSymbol type, int length) =>
        array is Row row ? row.Items : [.. Enumerable.Range(0, length).Select(index => Read(array, type, index))];

    private Value Read(Value array, ITypeSymbol type, int index) => flow.Each(array, one => one switch
    {
        Row row => row.Items[index],
        Opaque outside => externals.Refer(type.InlineElement(), $"{outside.Code}[{index}]", mayThrow: false),
        _ => basics.Default(type.InlineElement()),
    });
}
