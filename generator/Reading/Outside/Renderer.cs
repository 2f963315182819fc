using System.Globalization;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Emit;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Reading;

/// <summary>Writes a value that does not depend on the state as C#, so that it can be passed to code that is not inlined.</summary>
internal sealed class Renderer(Interpreter run)
{
    public static string Constant(object? content) => content switch
    {
        null => "null",
        double number => Signed(CodeWriter.Literal(number)),
        float number => $"((float){Constant((double)number)})",
        decimal number => Signed(number.ToString(CultureInfo.InvariantCulture) + "m"),
        _ => SymbolDisplay.FormatPrimitive(content, quoteStrings: true, useHexadecimalNumbers: false),
    };

    /// <summary>A primary expression of exactly this type, so that overload resolution finds the user's method again.</summary>
    public string Render(Value value, ITypeSymbol type)
    {
        run.Cursor.Step();
        if (value is Choice choice)
        {
            return $"({run.Externals.Hole(choice.Condition)} ? {Render(choice.IfTrue, type)} : {Render(choice.IfFalse, type)})";
        }

        string code = value switch
        {
            Reference reference => Render(reference.Place.Get(), type),
            Scalar { Node.IsConstant: true } known => Constant(known.Type.IsDouble() ? known.Node.Number : known.Node.Is(1)),
            Scalar scalar => run.Externals.Hole(scalar.Node),
            Whole whole => Integer(whole),
            Stepped stepped => $"(({run.Access.Name(stepped.Type!)}){run.Externals.Hole(stepped.Node)})",
            Literal literal => Constant(literal.Content),
            Opaque opaque => opaque.Code,
            Struct { Type.IsTupleType: true } => Tuple(value),
            Struct { Source: { } source } => source(),
            Struct { Fields.IsEmpty: true, Rest: { } rest } => Render(rest, value.Type!),
            Instance instance when Handover.IsHandedOver(instance) => Real(instance.Home, instance.Type!),
            Instance { Source: { } source } => source(),
            Sequence items => Items(items, type),
            Position position => $"({(position.FromEnd ? "^" : "")}{Render(position.Offset, run.Int32)})",
            Extent range => $"({Bound(range.From)}..{Bound(range.To)})",
            _ => throw CannotPass(),
        };
        return type.Is(value.Type) || value is Reference || (value is Sequence && type is IArrayTypeSymbol) ? code : $"(({run.Access.Name(type)}){code})";
    }

    public string With(Struct before, ISymbol member, Value value)
    {
        ISymbol declared = member.Declared();
        bool isSettable = declared is IPropertySymbol property
            ? property.SetMethod is { } setter && run.Access.CanReach(setter) && run.Sources.Body(setter) is null
            : declared is IFieldSymbol { IsReadOnly: false } && run.Access.CanReach(declared);
        return isSettable ? $"({Render(before, before.Type!)} with {{ {declared.EscapedName()} = {Render(value, member.ValueType())} }})" : throw CannotPass();
    }

    /// <summary>An object can be made again from its constructor call only while its fields are as that left them.</summary>
    public Func<string> WhileUnchanged(Instance instance, Func<string> source)
    {
        Dictionary<Cell, Value> made = instance.Cells.Values.ToDictionary(cell => cell, cell => cell.Value);
        return () => instance.Cells.Values.All(cell => made.TryGetValue(cell, out Value? value) && ReferenceEquals(value, cell.Value) && ReadOnlyFields.IsImmutable(value))
            ? source()
            : throw CannotPass();
    }

    public ProblemException CannotPass() => run.Cursor.Unsupported("this argument in a call that is not inlined");

    private static string Signed(string literal) => literal[0] == '-' ? $"({literal})" : literal;

    private static string Window(string array, Sequence items)
    {
        if (items.Length == items.Storage.Length)
        {
            return array;
        }

        return $"global::System.MemoryExtensions.AsSpan({array}, {Constant(items.Start)}, {Constant(items.Length)})";
    }

    private static bool IsRealOnAllPaths(Value home) =>
        home is Choice choice ? IsRealOnAllPaths(choice.IfTrue) && IsRealOnAllPaths(choice.IfFalse) : home is Opaque;

    private string Real(Cell home, ITypeSymbol type) => IsRealOnAllPaths(home.Value) ? Render(home.Value, type) : throw CannotPass();

    private string Bound(Value? position) => position is null ? "" : Render(position, run.Compilation.GetTypeByMetadataName("System.Index")!);

    public string Integer(Whole whole)
    {
        string digits = Signed(whole.Number.ToString(CultureInfo.InvariantCulture));
        return whole.Type!.SpecialType == SpecialType.System_Int32 ? digits : $"(({run.Access.Name(whole.Type)}){digits})";
    }

    private string Tuple(Value tuple) =>
        $"({string.Join(", ", run.Objects.Elements(tuple).Select((element, i) => Render(element, ((INamedTypeSymbol)tuple.Type!).TupleElements[i].Type)))})";

    private string Items(Sequence items, ITypeSymbol type)
    {
        Storage storage = items.Storage;
        ITypeSymbol array = run.Compilation.CreateArrayTypeSymbol(storage.Element, storage.Dimensions.Length);
        if (Handover.IsHandedOver(items))
        {
            return Window(Real(storage.Home!, array), items);
        }

        if (storage.Source is { } source && (storage.IsArray || !type.IsSpan()))
        {
            return Window(source(), items);
        }

        IEnumerable<string> elements = run.Sequences.Read(items).Select(item => Render(item, storage.Element));
        foreach (int length in storage.Dimensions.Skip(1).Reverse())
        {
            elements = [.. elements.Select((text, i) => (text, i)).GroupBy(pair => pair.i / length, pair => pair.text).Select(row => $"{{ {string.Join(", ", row)} }}")];
        }

        return type.IsValueType
            ? $"[{string.Join(", ", elements)}]"
            : $"(new {run.Access.Name(array)} {{ {string.Join(", ", elements)} }})";
    }
}
