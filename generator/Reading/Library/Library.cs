using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>The members of .NET that the reader understands without their source.</summary>
internal sealed class Library(Interpreter run)
{
    private readonly MathLibrary math = new(run);
    private readonly SpanLibrary spans = new(run);
    private readonly QueryLibrary queries = new(run);

    /// <summary>The name of a member, without the interface that an explicit implementation puts before it.</summary>
    public static string ShortName(IMethodSymbol method) => method.Name.Substring(method.Name.LastIndexOf('.') + 1);

    /// <summary>The result of the call, or null for a member that is not known here.</summary>
    public Value? Call(IMethodSymbol method, Value? receiver, Value[] arguments)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (run.Sources.Has(type))
        {
            return null;
        }

        return type.Path() switch
        {
            _ when type.IsNumber() => math.Call(method, receiver is null ? arguments : [receiver, .. arguments]),
            "System.Math" or "System.Convert" or "DaruffGen.DaMath" => math.Call(method, arguments),
            "System.Nullable" => Nullable(method, receiver, arguments),
            "System.ValueTuple" when method.ValueType() is INamedTypeSymbol { IsTupleType: true } tuple && arguments.Length is > 1 and < 8 => Objects.Tuple(tuple, arguments),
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
        "get_HasValue" => run.Truth(run.Graph.Not(run.Conversions.IsNull(receiver!))),
        "get_Value" => run.Conversions.IfNull(receiver!, () => throw run.Failures.Fail(Objects.NullReference), value => value),
        "GetValueOrDefault" => run.Conversions.IfNull(receiver!, () => arguments.FirstOrDefault() ?? run.Default(method.ReturnType), value => value),
        _ => null,
    };

    // The helpers compare by CompareTo.
    private Node Compare(BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        BinaryOperatorKind.LessThan => run.Graph.Precedes(a, b),
        BinaryOperatorKind.GreaterThan => run.Graph.Precedes(b, a),
        BinaryOperatorKind.LessThanOrEqual => run.Graph.Not(run.Graph.Precedes(b, a)),
        BinaryOperatorKind.GreaterThanOrEqual => run.Graph.Not(run.Graph.Precedes(a, b)),
        BinaryOperatorKind.NotEquals => run.Graph.Or(run.Graph.Precedes(a, b), run.Graph.Precedes(b, a)),
        _ => run.Graph.Not(Compare(BinaryOperatorKind.NotEquals, a, b)),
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

        Value value = arguments[0], bound = arguments.Length > 2 ? arguments[1] : run.Default(method.Parameters[0].Type);
        Node fails = comparison is not { } kind ? run.Conversions.IsNull(value)
            : value is Scalar real ? Compare(kind, real.Node, run.NodeOf(bound))
            : run.NodeOf(run.Operators.Binary(kind, value, bound, run.Boolean, false));
        run.Failures.FailIf(fails, $"the model throws {method.ContainingType.Name} ({(arguments[arguments.Length - 1] as Literal)?.Content})");
        return Value.None;
    }
}
