using System.Collections.Immutable;
using System.Numerics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>What the reader knows about a C# value. A nullable or boxed value is the value itself, or a null literal.</summary>
internal abstract record Value(ITypeSymbol? Type)
{
    /// <summary>The result of a void call, and the content of a variable that is not yet assigned.</summary>
    public static readonly Value None = new Missing();

    public static readonly Value Null = new Literal(null, null);

    /// <summary>For an array or object that the model creates: holds null, and the real one once a call may have kept it.</summary>
    public virtual Cell? Home => null;

    /// <summary>Whether a call may have kept it, on any path that leads here.</summary>
    public bool IsHandedOver => Home is { Value: not Literal };

    /// <summary>Whether nothing that the model does can change it.</summary>
    public bool IsImmutable() => this switch
    {
        Scalar or Whole or Literal or Stepped or Opaque or Position or Extent => true,
        Closure closure => closure is { Receiver: null, Scope: null or { Variables.IsEmpty: true, This: null } },
        Struct fields => fields.Fields.Values.All(field => field.Value.IsImmutable()) && fields.Rest?.IsImmutable() != false,
        Row row => row.Items.All(item => item.IsImmutable()),
        Choice choice => choice.IfTrue.IsImmutable() && choice.IfFalse.IsImmutable(),
        _ => this is Sequence { Storage.Source: not null },
    };

    private sealed record Missing() : Value(Type: null);
}

/// <summary>A double or a bool.</summary>
internal sealed record Scalar(ITypeSymbol Type, Node Node) : Value(Type);

/// <summary>An integer, character or enum value that is known at compile time.</summary>
internal sealed record Whole(ITypeSymbol Type, BigInteger Number) : Value(Type);

/// <summary>An integer or enum value that a real node carries, with bounds that spare most overflow and index checks.</summary>
internal sealed record Stepped(ITypeSymbol Type, Node Node, double Min, double Max) : Value(Type);

/// <summary>A constant string, float, decimal or null.</summary>
internal sealed record Literal(ITypeSymbol? Type, object? Content) : Value(Type);

/// <summary>A value that exists only at run time and does not depend on the state, as the primary expression that gives it.</summary>
internal sealed record Opaque(ITypeSymbol Type, Code Code) : Value(Type)
{
    public const string This = "this";

    private static readonly Code Self = Code.Text(This);

    public bool IsThis => Code.Equals(Self);
}

/// <summary>A struct or a tuple. Fields that are not listed come from <paramref name="Rest"/> or, without it, are zero.</summary>
/// <param name="Source">Writes C# that makes the value, for passing it to code that is not inlined.</param>
internal sealed record Struct(ITypeSymbol Type, ImmutableSortedDictionary<string, Field> Fields, Value? Rest, Func<Code>? Source)
    : Value(Type)
{
    public static readonly ImmutableSortedDictionary<string, Field> NoFields =
        ImmutableSortedDictionary.Create<string, Field>(StringComparer.Ordinal);
}

/// <param name="Member">A field, a captured primary constructor parameter, or a property of an anonymous type.</param>
internal sealed record Field(ISymbol Member, Value Value)
{
    public static string Key(ISymbol member) => member switch
    {
        IFieldSymbol { CorrespondingTupleField: { } element } => element.Name,
        IParameterSymbol => $"{member.ContainingType.MetadataName}({member.Name})",
        _ => $"{member.ContainingType.MetadataName}.{member.Name}",
    };
}

/// <summary>An inline array.</summary>
internal sealed record Row(ITypeSymbol Type, ImmutableArray<Value> Items) : Value(Type);

/// <summary>An object that the model creates.</summary>
internal sealed record Instance(ITypeSymbol Type, Dictionary<string, Cell> Cells, Cell Real) : Value(Type)
{
    public override Cell? Home => Real;

    /// <inheritdoc cref="Struct.Source"/>
    public Func<Code>? Source { get; set; }
}

/// <summary>An array, a span or a read-only list whose length is known at compile time.</summary>
internal sealed record Sequence(Storage Storage, int Start, int Length) : Value(Type: null)
{
    public Sequence(Storage storage)
        : this(storage, 0, storage.Length)
    {
    }

    public override Cell? Home => Storage.Home;

    public Place this[int index] => Storage.At(Start + index);

    /// <summary>The elements as one <c>foreach</c> meets them.</summary>
    public Sequence Enumerate() => Storage.BeginPass?.Invoke() ?? this;

    public List<Value> Read(Cursor cursor)
    {
        cursor.Step(Length);
        Sequence pass = Enumerate();
        return [.. Enumerable.Range(0, Length).Select(index => pass[index].Get())];
    }
}

/// <summary>A delegate. A lambda brings its body, and with a local function the variables that it captures.</summary>
internal sealed record Closure(IMethodSymbol Method, Place? Receiver, bool IsVirtual, Frame? Scope, IOperation? Body) : Value(Type: null);

/// <summary>One of two values that no single node can stand for, such as two arrays.</summary>
internal sealed record Choice(Node Condition, Value IfTrue, Value IfFalse) : Value(IfTrue.Type ?? IfFalse.Type);

/// <summary>The content of a <c>ref</c> variable, parameter or result.</summary>
internal sealed record Reference(Place Place) : Value(Type: null);

/// <summary>A <see cref="System.Index"/>.</summary>
internal sealed record Position(Value Offset, bool FromEnd) : Value(Type: null);

/// <summary>A <see cref="System.Range"/>.</summary>
internal sealed record Extent(Value? From, Value? To) : Value(Type: null);
