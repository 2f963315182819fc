using System.Globalization;
using System.Numerics;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Makes the simplest values: numbers, truths, constants and defaults.</summary>
internal sealed class Basics(Compilation compilation, GraphBuilder graph, Cursor cursor, Visibility visibility)
{
    public ITypeSymbol Double { get; } = compilation.GetSpecialType(SpecialType.System_Double);

    public ITypeSymbol Boolean { get; } = compilation.GetSpecialType(SpecialType.System_Boolean);

    public ITypeSymbol Int32 { get; } = compilation.GetSpecialType(SpecialType.System_Int32);

    public Scalar Real(Node node) => new(Double, node);

    public Scalar Real(double number) => Real(graph.Constant(number));

    public Scalar Truth(Node node) => new(Boolean, node);

    public Scalar Truth(bool truth) => Truth(graph.Constant(truth));

    public Whole Int(int number) => new(Int32, number);

    public Node NodeOf(Value value) => value switch
    {
        Scalar scalar => scalar.Node,
        Choice choice => graph.Select(choice.Condition, NodeOf(choice.IfTrue), NodeOf(choice.IfFalse)),
        _ => throw cursor.Unsupported("this value as a number"),
    };

    public Value Constant(object? content, ITypeSymbol type) => content switch
    {
        null => Value.Null,
        double number => Real(number),
        bool truth => Truth(truth),
        ulong number => new Whole(type.WithoutNullable(), number),
        _ when type.WithoutNullable().IsWhole() =>
            new Whole(type.WithoutNullable(), new BigInteger(Convert.ToInt64(content, CultureInfo.InvariantCulture))),
        _ when content is string or float or decimal => new Literal(type.WithoutNullable(), content),
        _ => throw cursor.Unsupported($"a constant of type '{type.Name}'"),
    };

    public Value Default(ITypeSymbol type) => type switch
    {
        { SpecialType: SpecialType.System_Double } => Real(0),
        { SpecialType: SpecialType.System_Boolean } => Truth(false),
        { SpecialType: SpecialType.System_Single } => new Literal(type, 0f),
        { SpecialType: SpecialType.System_Decimal } => new Literal(type, 0m),
        ITypeParameterSymbol => new Opaque(type, $"default({visibility.Name(type)})"),
        _ when type.IsWhole() => new Whole(type, 0),
        _ when type.IsSpan() => new Sequence(new Storage(type.Element()!, [0], _ => Shared(() => Value.None, "an empty span"))),
        _ when type.IsReferenceType || type.IsNullable() => Value.Null,
        _ when type.InlineLength() is { } length => Zeros(type, length),
        _ => new Struct(type, Struct.NoFields, null, () => $"default({visibility.Name(type)})"),
    };

    /// <summary>A place outside the model, which it may read and must not change.</summary>
    public Place Shared(Func<Value> read, string name) =>
        new(read, _ => throw cursor.Error(Rules.SideEffect, $"This changes {name}"), IsLocal: false);

    private Row Zeros(ITypeSymbol inlineArray, int length)
    {
        cursor.Step(length);
        return new Row(inlineArray, [.. Enumerable.Repeat(Default(inlineArray.InlineElement()), length)]);
    }
}
