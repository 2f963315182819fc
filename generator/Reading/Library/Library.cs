using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>The members of .NET that the reader understands without their source.</summary>
internal sealed class Library(
    Sources sources, GraphBuilder graph, Basics basics, Failures failures, Conversions conversions, Operators operators, MathLibrary math,
    SpanLibrary spans, QueryLibrary queries)
{
    /// <summary>The name of a member, without the interface that an explicit implementation puts before it.</summary>
    public static string ShortName(IMethodSymbol method) => method.Name.Substring(method.Name.LastIndexOf('.') + 1);

    /// <summary>The result of the call, or null for a member that is not known here.</summary>
    public Value? Call(IMethodSymbol method, Value? receiver, Value[] arguments)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (sources.Has(type))
        {
            return null;
        }

        return type.Path() switch
        {
            _ when type.IsNumber() => math.Call(method, receiver is null ? arguments : [receiver, .. arguments]),
            "System.Math" or "System.Convert" or "DaruffGen.DaMath" => math.Call(method, arguments),
            "System.Nullable" => Nullable(method, receiver, arguments),
            "System.ValueTuple" when method.ValueType() is INamedTypeSymbol { IsTupleType: true } tuple
                && arguments.Length is > 1 and < 8 => Objects.Tuple(tuple, arguments),
            "System.Index" => Index(method, arguments),
            "System.Linq.Enumerable" => queries.Call(method, arguments),
            "System.ArgumentNullException" or "System.ArgumentOutOfRangeException" => Guard(method, arguments),
            _ => spans.Call(method, receiver is null ? arguments : [receiver, .. arguments]),
        };
    }

    private static Position? Index(IMethodSymbol method, Value[] arguments) => method.Name switch
    {
        WellKnownMemberNames.ImplicitConversionName or "FromStart" => new Position(arguments[0], FromEnd: false),
        "FromEnd" => new Position(arguments[0], FromEnd: true),
        _ => null,
    };

    private Value? Nullable(IMethodSymbol method, Value? receiver, Value[] arguments) => method.Name switch
    {
        WellKnownMemberNames.InstanceConstructorName => arguments[0],
        "get_HasValue" => basics.Truth(graph.Not(conversions.IsNull(receiver!))),
        "get_Value" => conversions.IfNull(receiver!, () => throw failures.Fail(Objects.NullReference), value => value),
        "GetValueOrDefault" =>
            conversions.IfNull(receiver!, () => arguments.FirstOrDefault() ?? basics.Default(method.ReturnType), value => value),
        _ => null,
    };

    // The helpers compare by CompareTo.
    private Node Compare(BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        BinaryOperatorKind.LessThan => graph.Precedes(a, b),
        BinaryOperatorKind.GreaterThan => graph.Precedes(b, a),
        BinaryOperatorKind.LessThanOrEqual => graph.Not(graph.Precedes(b, a)),
        BinaryOperatorKind.GreaterThanOrEqual => graph.Not(graph.Precedes(a, b)),
        BinaryOperatorKind.NotEquals => graph.Or(graph.Precedes(a, b), graph.Precedes(b, a)),
        _ => graph.Not(Compare(BinaryOperatorKind.NotEquals, a, b)),
    };

    // The ThrowIf… helpers, whose last argument is the name of what they check.
    private Value? Guard(IMethodSymbol method, Value[] arguments)
    {
        BinaryOperatorKind? comparison = method.Name switch
        {
            "ThrowIfZero" or "ThrowIfEqual" => BinaryOperatorKind.Equals,
            "ThrowIfNotEqual" => BinaryOperatorKind.NotEquals,
            "ThrowIfNegative" or "ThrowIfLessThan" => BinaryOperatorKind.LessThan,
            "ThrowIfNegativeOrZero" or "ThrowIfLessThanOrEqual" => BinaryOperatorKind.LessThanOrEqual,
            "ThrowIfGreaterThan" => BinaryOperatorKind.GreaterThan,
            "ThrowIfGreaterThanOrEqual" => BinaryOperatorKind.GreaterThanOrEqual,
            _ => null,
        };
        if (comparison is null ? method.Name != "ThrowIfNull" : !method.Parameters[0].Type.IsNumber())
        {
            return null;
        }

        Value value = arguments[0], bound = arguments.Length > 2 ? arguments[1] : basics.Default(method.Parameters[0].Type);
        Node fails = comparison is not { } kind ? conversions.IsNull(value)
            : value is Scalar real ? Compare(kind, real.Node, basics.NodeOf(bound))
            : basics.NodeOf(operators.Binary(kind, value, bound, basics.Boolean, false));
        failures.FailIf(fails, $"the model throws {method.ContainingType.Name} ({(arguments[arguments.Length - 1] as Literal)?.Content})");
        return Value.None;
    }
}
