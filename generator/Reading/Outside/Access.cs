using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Names types and members from inside the model's type. An inlined method of another class may use that class's private
/// members, which generated code then reaches through an <c>UnsafeAccessor</c>.
/// </summary>
internal sealed class Access(Interpreter run)
{
    private const string Services = "global::System.Runtime.CompilerServices";

    public bool CanReach(ISymbol symbol, ITypeSymbol? through = null) => run.Compilation.IsSymbolAccessibleWithin(symbol, run.Host, through) && !IsHidden(symbol);

    public string Name(ITypeSymbol type) => CanReach(type) ? type.FullName() : throw run.Cursor.Error(Rules.Inaccessible, type, run.Host);

    /// <summary>Reads a field, or a captured parameter of a primary constructor.</summary>
    public Value Read(Opaque? owner, ISymbol member)
    {
        bool mayThrow = owner is { IsThis: false } && (!owner.Type!.IsValueType || owner.Type.IsRefLikeType);
        return NameHints.Give(run.Externals.Refer(member.ValueType(), Spell(owner, member), mayThrow), member.Declared().Name);
    }

    /// <summary>The C# that gives the value of a field.</summary>
    public string Spell(Opaque? owner, ISymbol member)
    {
        if (IsNamed(member, owner?.Type))
        {
            return $"{Qualifier(owner, member.Declared())}.{MemberName(member)}";
        }

        string name = member is IParameterSymbol ? $"<{member.Name}>P" : member.Name;
        return Accessor(member, member.IsStatic ? "StaticField" : "Field", name, owner, []);
    }

    /// <summary>Whether the model's type can read a field by its name, or by that of its automatic property.</summary>
    public bool IsNamed(ISymbol member, ITypeSymbol? owner) => member.Declared() switch
    {
        IPropertySymbol { GetMethod: { } getter } property =>
            run.Sources.Body(getter) is null && CanReach(getter, owner) && property.CanBeReferencedByName && !property.CanBeOverridden(),
        var declared => declared is IFieldSymbol && CanReach(declared, owner),
    };

    /// <summary>Whether the model's type can name a field as a variable.</summary>
    public bool IsVariable(ISymbol member, ITypeSymbol? owner) => member.Declared() is IFieldSymbol && IsNamed(member, owner);

    public static string MemberName(ISymbol member) =>
        (member as IFieldSymbol)?.CorrespondingTupleField?.Name ?? member.Declared().EscapedName();

    /// <summary>What stands before the dot.</summary>
    public string Qualifier(Value? owner, ISymbol member)
    {
        if (owner is null)
        {
            return Name(member.ContainingType);
        }

        // The known type may be more derived than the user's expression was, and may hide the member.
        bool isSame = owner.Type is { } type && member.ContainingType.TypeKind != TypeKind.Interface && type.AndBases().Contains(member.ContainingType, SymbolEqualityComparer.Default)
            && type.AndBases().TakeWhile(derived => !derived.Is(member.ContainingType)).All(derived => derived.GetMembers(member.Name).All(other => other.IsOverride));
        return run.Renderer.Render(owner, isSame ? owner.Type! : member.ContainingType);
    }

    /// <summary>Uses a member that C# would not let the model's type name.</summary>
    public string Accessor(ISymbol member, string kind, string name, Value? owner, IReadOnlyList<(string Type, string Code)> arguments)
    {
        INamedTypeSymbol type = member.ContainingType;
        if ((type.IsGenericType && !type.Is(run.Host)) || member is IMethodSymbol { IsGenericMethod: true } || (owner is not null && !CanReach(type)) || !CanReach(member.ValueType())
            || type.AndContainers().Any(outer => outer.IsFileLocal) || (type.IsGenericType && type.IsStatic))
        {
            throw run.Cursor.Error(Rules.Inaccessible, member.Declared(), run.Host);
        }

        string target = owner is not null ? $"{(type.IsValueType ? "ref " : "")}{Name(type)} owner"
            : type.IsStatic || !CanReach(type) ? $"[{Services}.UnsafeAccessorType({Renderer.Constant(MetadataPath(type))})] object owner"
            : $"{Name(type)} owner";
        string[] names = [.. arguments.Select((_, i) => FormattableString.Invariant($"a{i}"))];
        string parameters = string.Join(", ", [target, .. arguments.Select((argument, i) => $"{argument.Type} {names[i]}")]);
        string result = Name(member.ValueType()), first = owner is null ? "default" : type.IsValueType ? "ref self" : "self";
        string body = $"[{Services}.UnsafeAccessor({Services}.UnsafeAccessorKind.{kind}, Name = \"{name}\")] "
            + $"static extern {(member is IMethodSymbol ? "" : "ref ")}{result} Reach({parameters}); return Reach({string.Join(", ", [first, .. names])});";
        return Lambda(result, body, [.. owner is null ? [] : new[] { (Name(type), "self", run.Renderer.Render(owner, type)) }, .. arguments.Select((argument, i) => (argument.Type, names[i], argument.Code))]);
    }

    /// <summary>Statements as an expression. The lambda captures nothing, so calling it allocates nothing.</summary>
    public static string Lambda(string result, string body, IReadOnlyList<(string Type, string Name, string Code)> inputs) =>
        $"((global::System.Func<{string.Join(", ", [.. inputs.Select(input => input.Type), result])}>)"
        + $"(static ({string.Join(", ", inputs.Select(input => input.Name))}) => {{ {body} }}))({string.Join(", ", inputs.Select(input => input.Code))})";

    private static string MetadataPath(INamedTypeSymbol type) => type.ContainingType is { } outer ? $"{MetadataPath(outer)}+{type.MetadataName}" : type.Path();

    private static bool IsHidden(ISymbol? symbol) => symbol switch
    {
        null or INamespaceSymbol or ITypeParameterSymbol => false,
        IArrayTypeSymbol array => IsHidden(array.ElementType),
        INamedTypeSymbol type => type.IsFileLocal || type.IsAnonymousType || type.TypeArguments.Any(IsHidden) || IsHidden(type.ContainingType),
        _ => IsHidden(symbol.ContainingType),
    };
}
