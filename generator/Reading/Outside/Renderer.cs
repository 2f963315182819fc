using System.Globalization;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Reading;

/// <summary>Writes a value that does not depend on the state as C#, so that it can be passed to code that is not inlined.</summary>
internal sealed class Renderer(Compilation compilation, Cursor cursor, Visibility visibility, Basics basics)
{
    public static string Constant(object? content) => content switch
    {
        null => "null",
        double number => Signed(CodeWriter.Literal(number)),
        float number => $"((float){Constant((double)number)})",
        decimal number => Signed(number.ToString(CultureInfo.InvariantCulture) + "m"),
        _ => SymbolDisplay.FormatPrimitive(content, quoteStrings: true, useHexadecimalNumbers: false),
    };

    public static string Subscripts(int[] subscripts) => string.Join(", ", subscripts.Select(subscript => Constant(subscript)));

    /// <summary>A primary expression of exactly this type, so that overload resolution finds the user's method again.</summary>
    public Code Render(Value value, ITypeSymbol type)
    {
        cursor.Step();
        if (value is Choice choice)
        {
            return $"({Prepared(choice.Condition)} ? {Render(choice.IfTrue, type)} : {Render(choice.IfFalse, type)})";
        }

        Code code = value switch
        {
            Reference reference => Render(reference.Place.Get(), type),
            Scalar { Node.IsConstant: true } known => Code.Text(Constant(known.Type.IsDouble() ? known.Node.Number : known.Node.Is(1))),
            Scalar scalar => $"{Prepared(scalar.Node)}",
            Whole whole => Code.Text(Integer(whole)),
            Stepped stepped => $"(({visibility.Name(stepped.Type!)}){Prepared(stepped.Node)})",
            Literal literal => Code.Text(Constant(literal.Content)),
            Opaque opaque => opaque.Code,
            Struct { Type.IsTupleType: true } tuple => Tuple(tuple),
            Struct { Source: { } source } => source(),
            Struct { Fields.IsEmpty: true, Rest: { } rest } => Render(rest, value.Type!),
            Instance { IsHandedOver: true } => Real(value.Home!, value.Type!),
            Instance { Source: { } source } => source(),
            Sequence items => Items(items, type),
            Position position => $"({(position.FromEnd ? "^" : "")}{Render(position.Offset, basics.Int32)})",
            Extent range => $"({Bound(range.From)}..{Bound(range.To)})",
            _ => throw CannotPass(),
        };
        bool hasType = type.Is(value.Type) || value is Reference || (value is Sequence && type is IArrayTypeSymbol);
        return hasType ? code : $"(({visibility.Name(type)}){code})";
    }

    public string Integer(Whole whole)
    {
        string digits = Signed(whole.Number.ToString(CultureInfo.InvariantCulture));
        return whole.Type!.SpecialType == SpecialType.System_Int32 ? digits : $"(({visibility.Name(whole.Type)}){digits})";
    }

    public Code With(Struct before, ISymbol member, Value value) => visibility.IsSettable(member)
        ? (Code)$"({Render(before, before.Type!)} with {{ {member.Declared().EscapedName()} = {Render(value, member.ValueType())} }})"
        : throw CannotPass();

    /// <summary>An object can be made again from its constructor call only while its fields are as that left them.</summary>
    public Func<Code> WhileUnchanged(Instance instance, Func<Code> source)
    {
        Dictionary<Cell, Value> made = instance.Cells.Values.ToDictionary(cell => cell, cell => cell.Value);
        bool IsAsMade(Cell cell) => made.TryGetValue(cell, out Value? value) && ReferenceEquals(value, cell.Value) && value.IsImmutable();
        return () => instance.Cells.Values.All(IsAsMade) ? source() : throw CannotPass();
    }

    public ProblemException CannotPass() => cursor.Unsupported("this argument in a call that is not inlined");

    private static string Signed(string literal) => literal[0] == '-' ? $"({literal})" : literal;

    private static Code Window(Code array, Sequence items) =>
        items.Length == items.Storage.Length ? array : $"global::System.MemoryExtensions.AsSpan({array}, {items.Start}, {items.Length})";

    private static bool IsRealOnAllPaths(Value home) =>
        home is Choice choice ? IsRealOnAllPaths(choice.IfTrue) && IsRealOnAllPaths(choice.IfFalse) : home is Opaque;

    private static Code Braced(IEnumerable<Code> items) => $"{{ {Code.List(items)} }}";

    private Node Prepared(Node node) => node.IsVarying ? throw cursor.Unsupported("a value that depends on the state here") : node;

    private Code Real(Cell home, ITypeSymbol type) => IsRealOnAllPaths(home.Value) ? Render(home.Value, type) : throw CannotPass();

    private Code Bound(Value? position) =>
        position is null ? Code.Text("") : Render(position, compilation.GetTypeByMetadataName("System.Index")!);

    private Code Tuple(Struct tuple)
    {
        Code Element(IFieldSymbol element) =>
            tuple.Fields.TryGetValue(Field.Key(element), out Field? field) ? Render(field.Value, element.Type)
            : tuple.Rest is null ? Render(basics.Default(element.Type), element.Type)
            : $"{Render(tuple.Rest, tuple.Type!)}.{Field.Key(element)}";
        return $"({Code.List(((INamedTypeSymbol)tuple.Type!).TupleElements.Select(Element))})";
    }

    private Code Items(Sequence items, ITypeSymbol type)
    {
        Storage storage = items.Storage;
        ITypeSymbol array = compilation.CreateArrayTypeSymbol(storage.Element, storage.Dimensions.Length);
        if (items.IsHandedOver)
        {
            return Window(Real(storage.Home!, array), items);
        }

        if (storage.Source is { } source && (storage.IsArray || !type.IsSpan()))
        {
            return Window(source(), items);
        }

        IEnumerable<Code> elements = items.Read(cursor).Select(item => Render(item, storage.Element));
        foreach (int length in storage.Dimensions.Skip(1).Reverse())
        {
            elements = [.. elements.Select((code, i) => (code, i)).GroupBy(pair => pair.i / length, pair => pair.code).Select(Braced)];
        }

        return type.IsValueType ? (Code)$"[{Code.List(elements)}]" : $"(new {visibility.Name(array)} {Braced(elements)})";
    }
}
