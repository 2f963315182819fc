using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>Names types and members from inside the model's type. What C# would not let it name is reached through an accessor.</summary>
internal sealed class Reach(Compilation compilation, INamedTypeSymbol host, Members members)
{
    /// <summary>What is being written, for diagnostics.</summary>
    public Location Location { get; set; } = Location.None;

    public static string Key(ISymbol member) => $"{member.ContainingType.FullName()}.{member.MetadataName}"
        + (member is IMethodSymbol method
            ? $"<{string.Join(",", method.TypeArguments.Select(type => type.FullName()))}>"
                + $"({string.Join(",", method.Parameters.Select(parameter => Passing(parameter.RefKind) + parameter.Type.FullName()))}){method.ReturnType.FullName()}"
            : "");

    public static string Passing(RefKind kind) => kind switch { RefKind.None => "", RefKind.Out => "out ", RefKind.Ref => "ref ", _ => "in " };

    /// <summary>The modifier of an argument. One that is passed as <c>in</c> may be any value.</summary>
    public static string Argument(RefKind kind) => kind is RefKind.Out or RefKind.Ref ? Passing(kind) : "";

    public bool Can(ISymbol symbol, ITypeSymbol? through = null) => compilation.IsSymbolAccessibleWithin(symbol, host, through) && !IsHidden(symbol);

    public string Name(ITypeSymbol type) => Can(type) ? type.FullName() : throw Refuse(type);

    public ProblemException Refuse(ISymbol symbol) => new(Location, Rules.Inaccessible, symbol, host);

    public string Result(IMethodSymbol method) =>
        method.RefKind switch { RefKind.None => "", RefKind.Ref => "ref ", _ => "ref readonly " } + Name(method.ValueType());

    public string Parameter(IParameterSymbol parameter, string name) =>
        $"{(parameter.ScopedKind != ScopedKind.None && parameter.RefKind != RefKind.Out ? "scoped " : "")}"
        + $"{Passing(parameter.RefKind)}{Name(parameter.Type)} {name}";

    /// <summary>The parameter that stands for the instance. A struct comes by reference, and may be changed through it.</summary>
    public string Instance(ITypeSymbol type, string name) => $"{(type.IsValueType ? "in " : "")}{Name(type)} {name}";

    /// <summary>A value as one that cannot be changed in place.</summary>
    public string Copy(string value) =>
        $"{members.Ask(nameof(Copy), "ValueOf", name => $"private static T {name}<T>(T value) where T : allows ref struct => value;")}({value})";

    /// <summary>A value that is also kept in a new local.</summary>
    public string Hold(ITypeSymbol type, string value, string local)
    {
        string hold = members.Ask(nameof(Hold), nameof(Hold), name =>
            $"private static T {name}<T>(T value, out T held) where T : allows ref struct => held = value;");
        return $"{hold}<{Name(type)}>({value}, out var {local})";
    }

    /// <summary>A field, or a captured parameter of a primary constructor, as a variable that can be assigned.</summary>
    public string Field(ISymbol field, string? owner)
    {
        string name = field is IParameterSymbol ? $"<{field.Name}>P" : field.Name;
        string kind = owner is null ? "StaticField" : "Field";
        return Accessor(field, kind, name, owner, [], [], () => $"ref {Name(field.ValueType())}");
    }

    public string Method(IMethodSymbol method, string? owner, IEnumerable<string> arguments)
    {
        string kind = method.MethodKind == MethodKind.Constructor ? "Constructor" : owner is null ? "StaticMethod" : "Method";
        IEnumerable<string> parameters = method.Parameters.Select(parameter => Parameter(parameter, parameter.EscapedName()));
        return Accessor(method, kind, method.Name, owner, parameters, arguments, () => Result(method));
    }

    public bool HasAccessor(ISymbol member) =>
        (!member.ContainingType.IsGenericType || member.ContainingType.Is(host)) && member is not IMethodSymbol { IsGenericMethod: true }
        && !member.ContainingType.AndContainers().Any(outer => outer.IsFileLocal);

    private static bool IsHidden(ISymbol? symbol) => symbol switch
    {
        null or INamespaceSymbol or ITypeParameterSymbol => false,
        IArrayTypeSymbol array => IsHidden(array.ElementType),
        INamedTypeSymbol type => type.IsFileLocal || type.IsAnonymousType || type.TypeArguments.Any(IsHidden) || IsHidden(type.ContainingType),
        _ => IsHidden(symbol.ContainingType),
    };

    private string Accessor(
        ISymbol member, string kind, string name, string? owner, IEnumerable<string> parameters, IEnumerable<string> arguments, Func<string> result)
    {
        INamedTypeSymbol type = member.ContainingType;
        if (!HasAccessor(member))
        {
            throw Refuse(member.Declared());
        }

        bool creates = kind == "Constructor";
        string[] target = creates ? [] : [owner is not null ? Instance(type, "daruffOwner") : StaticOwner(type)];
        string attribute = $"[Jit::UnsafeAccessor(Jit::UnsafeAccessorKind.{kind}{(creates ? "" : $", Name = {CodeWriter.Literal(name)}")})]";
        string signature = string.Join(", ", target.Concat(parameters)), returned = result();
        string accessor = members.Ask(
            $"reach {Key(member)}", $"{type.Name}_{member.Declared().Name}", fresh => $"{attribute} private static extern {returned} {fresh}({signature});");
        return $"{accessor}({string.Join(", ", creates ? arguments : arguments.Prepend(owner ?? "default"))})";
    }

    private string StaticOwner(INamedTypeSymbol type) => type.IsStatic || !Can(type)
        ? $"[Jit::UnsafeAccessorType({CodeWriter.Literal(type.RuntimeName())})] object daruffOwner"
        : $"{Name(type)} daruffOwner";
}
