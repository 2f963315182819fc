using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Structs with <c>[InlineArray]</c>, which are copied like structs and indexed like spans.</summary>
internal sealed class InlineArrays(Interpreter run)
{
    /// <summary>The number of elements, or null for any other type.</summary>
    public static int? Length(ITypeSymbol? type) =>
        type is { IsValueType: true } ? type.Attribute("System.Runtime.CompilerServices.InlineArrayAttribute")?.ConstructorArguments.FirstOrDefault().Value as int? : null;

    public Row Zero(ITypeSymbol type, int length)
    {
        run.Cursor.Step(length);
        return new Row(type, [.. Enumerable.Repeat(run.Default(Element(type)), length)]);
    }

    /// <summary>The span over the elements of an expression, through which its variable can be changed.</summary>
    public Sequence View(IOperation array)
    {
        ITypeSymbol type = run.TypeOf(array);
        Place whole = run.Places.Address(array);
        int length = Length(type)!.Value;
        return new Sequence(new Storage(Element(type), [length], index => new Place(
            () => Read(whole.Get(), type, index),
            value => whole.Set(new Row(type, Items(whole.Get(), type, length).SetItem(index, value))),
            whole.IsLocal)));
    }

    private static ITypeSymbol Element(ITypeSymbol type) => Objects.FieldsOf((INamedTypeSymbol)type).First().Type;

    private ImmutableArray<Value> Items(Value array, ITypeSymbol type, int length) =>
        array is Row row ? row.Items : [.. Enumerable.Range(0, length).Select(index => Read(array, type, index))];

    private Value Read(Value array, ITypeSymbol type, int index) => run.Flow.Each(array, one => one switch
    {
        Row row => row.Items[index],
        Opaque outside => run.Externals.Refer(Element(type), $"{outside.Code}[{Renderer.Constant(index)}]", mayThrow: false),
        _ => run.Default(Element(type)),
    });
}
