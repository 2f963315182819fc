using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>Translates the calls that give the state to code without source, as far as the analysis has allowed them.</summary>
internal sealed class KnownCallWriter(Twin twin, ArithmeticWriter arithmetic, RoutineParts parts)
{
    private string Run => twin.Run;

    /// <param name="operation">What makes the call.</param>
    /// <param name="method">The callee.</param>
    /// <param name="receiver">Null for a static one.</param>
    /// <param name="arguments">In the order of the parameters.</param>
    public string Write(IOperation operation, IMethodSymbol method, string? receiver, string[] arguments)
    {
        twin.Handle(operation);
        string[] all = receiver is null ? arguments : [receiver, .. arguments];
        return twin.Findings.UseOf(operation) switch
        {
            OutsideUse.GenericMath => $"{parts.GenericCalls.Method(method, operation.Syntax.Site())}({string.Join(", ", all)})",
            OutsideUse.FillsBuffer => $"{Checked(method, operation)}({string.Join(", ", all)})",
            _ when MathCalls.Classify(method) is { } kind => Mathematical(kind, method, all, operation),
            _ when Containers.Reductions.Contains(method.Name) =>
                $"{Run}.{method.Name}({(all.Length == 1 ? all[0] : $"global::System.Linq.Enumerable.Select({all[0]}, {all[1]})")})",
            _ when method.Name == "IndexOf" => IndexOf(method, all[0], all[1]),
            _ => Ordered(method, receiver, arguments),
        };
    }

    /// <summary>A member of a number type that only generic code can name.</summary>
    public static string? ExplicitMember(IMethodSymbol method, string[] x)
    {
        string type = method.ContainingType.FullName();
        return Library.ShortName(method) switch
        {
            "get_Zero" or "get_AdditiveIdentity" => $"(({type})0)",
            "get_One" or "get_MultiplicativeIdentity" => $"(({type})1)",
            "get_NegativeOne" => $"(({type})(-1))",
            "IsZero" => $"({x[0]} == 0)",
            ['g', 'e', 't', '_', .. var constant] when method.ContainingType.GetMembers(constant).Any(member => member is IFieldSymbol) => $"{type}.{constant}",
            _ => null,
        };
    }

    private string Mathematical(MathCall kind, IMethodSymbol method, string[] x, IOperation operation)
    {
        string name = Library.ShortName(method);
        string Plain(string value)
        {
            string[] plain = [value, .. x.Skip(1)];
            return (method.MethodKind == MethodKind.ExplicitInterfaceImplementation ? ExplicitMember(method, plain) : null)
                ?? $"{method.ContainingType.FullName()}.{name}({string.Join(", ", plain)})";
        }

        return kind switch
        {
            MathCall.Function => Named(method, arithmetic.Formula(name, [.. x.Select(ArithmeticWriter.Stored)], operation.Syntax)),
            MathCall.Identity => $"({x[0]})",
            MathCall.Value => Plain($"{Run}.Value({x[0]})"),
            MathCall.Sign => Plain($"{Run}.Tested({x[0]}, 0)"),
            MathCall.Whole => Plain($"{Run}.Whole({x[0]})"),
            MathCall.Rounded => Plain($"{Run}.Rounded({x[0]})"),
            MathCall.Order => $"({Run}.Order({x[0]}, {x[1]}){(name == nameof(Equals) ? " == 0" : "")})",
            _ => $"{Run}.Supplied({Twin.Site(operation.Syntax)}, {string.Join(", ", x)})",
        };
    }

    // The elements of a tuple keep their names.
    private static string Named(IMethodSymbol method, string result) =>
        method.ReturnType.IsTupleType ? $"(({method.ReturnType.FullName()}){result})" : result;

    // The collection may be an expression without a type of its own.
    private string IndexOf(IMethodSymbol method, string collection, string value)
    {
        ITypeSymbol type = method.IsStatic ? method.Parameters[0].Type : method.ContainingType;
        return $"{Run}.IndexOf([.. ({type.FullName()})({collection})], {value})";
    }

    private string Ordered(IMethodSymbol method, string? receiver, string[] arguments)
    {
        string list = string.Join(", ", arguments.Append($"(Sys::Collections.Generic.IComparer<double>){Run}"));
        return $"{receiver ?? method.ContainingType.FullName()}.{method.Name}({list})";
    }

    private string Checked(IMethodSymbol method, IOperation operation)
    {
        Reach reach = parts.Reach;
        string site = Twin.Site(operation.Syntax), member = CodeWriter.Literal(method.Name);
        string[] names = [.. method.Parameters.Select(parameter => parameter.EscapedName())];
        IEnumerable<string> parameters = method.Parameters.Select(parameter => reach.Parameter(parameter, names[parameter.Ordinal]));
        parameters = method.IsStatic ? parameters : parameters.Prepend($"{reach.Name(method.ContainingType)} daruffOwner");
        IEnumerable<string> checks = method.Parameters
            .Where(parameter => parameter.RefKind == RefKind.None && parameter.Type.Element().IsDouble() && (parameter.Type.IsSpan() || parameter.Type is IArrayTypeSymbol { Rank: 1 }))
            .Select(buffer => $"Daruff::Run.RequirePlain({names[buffer.Ordinal]}, {member}, {site});");
        string call = CallWriter.Spell(
            reach, method, method.IsStatic ? null : "daruffOwner", [.. method.Parameters.Select(parameter => Reach.Argument(parameter.RefKind) + names[parameter.Ordinal])]);
        string head = $"private static {reach.Result(method)}", rest = $"({string.Join(", ", parameters)}) {{ {string.Concat(checks)} {(method.ReturnsVoid ? "" : "return ")}{call}; }}";
        return parts.Members.Ask($"checked {Reach.Key(method)} {site}", $"{method.ContainingType.Name}_{method.Name}", name => $"{head} {name}{rest}");
    }
}
