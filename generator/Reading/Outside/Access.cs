using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>One parameter of a lambda in generated code, and what it is given.</summary>
internal sealed record LambdaInput(string Type, string Name, Code Value);

/// <summary>
/// Reads fields and elements outside the model. An inlined method of another class may use that class's private
/// members, which generated code then reaches through an <c>UnsafeAccessor</c>.
/// </summary>
internal sealed class Access(Visibility visibility, Renderer renderer, Externals externals)
{
    private const string Services = "global::System.Runtime.CompilerServices";

    /// <summary>Statements as an expression. The lambda captures nothing, so calling it allocates nothing.</summary>
    public static Code Lambda(string result, Code body, IReadOnlyList<LambdaInput> inputs)
    {
        string types = string.Join(", ", [.. inputs.Select(input => input.Type), result]);
        string names = string.Join(", ", inputs.Select(input => input.Name));
        return $"((global::System.Func<{types}>)(static ({names}) => {{ {body} }}))({Code.List(inputs.Select(input => input.Value))})";
    }

    /// <summary>Reads a field, or a captured parameter of a primary constructor.</summary>
    public Value Read(Opaque? owner, ISymbol member)
    {
        bool mayThrow = owner is { IsThis: false } && (!owner.Type!.IsValueType || owner.Type.IsRefLikeType);
        return NameHints.Give(externals.Refer(member.ValueType(), Spell(owner, member), mayThrow), member.Declared().Name);
    }

    public Value Element(Opaque array, int[] subscripts) =>
        externals.Refer(array.Type.Element()!, $"{array.Code}[{Renderer.Subscripts(subscripts)}]", mayThrow: true);

    /// <summary>The C# that gives the value of a field.</summary>
    public Code Spell(Opaque? owner, ISymbol member)
    {
        if (visibility.IsNamed(member, owner?.Type))
        {
            return $"{Qualifier(owner, member.Declared())}.{Visibility.MemberName(member)}";
        }

        string name = member is IParameterSymbol ? $"<{member.Name}>P" : member.Name;
        return Accessor(member, member.IsStatic ? "StaticField" : "Field", name, owner, []);
    }

    /// <summary>What stands before the dot.</summary>
    public Code Qualifier(Value? owner, ISymbol member) => owner is null
        ? Code.Text(visibility.Name(member.ContainingType))
        : renderer.Render(owner, owner.Type is { } type && Finds(type, member) ? type : member.ContainingType);

    /// <summary>Uses a member that C# would not let the model's type name.</summary>
    public Code Accessor(ISymbol member, string kind, string name, Value? owner, IReadOnlyList<LambdaInput> arguments)
    {
        INamedTypeSymbol type = member.ContainingType;
        if (!HasAccessor(member, hasOwner: owner is not null))
        {
            throw visibility.OutOfReach(member.Declared());
        }

        string parameters = string.Join(", ", [Target(type, owner), .. arguments.Select(argument => $"{argument.Type} {argument.Name}")]);
        string result = visibility.Name(member.ValueType());
        string first = owner is null ? "default" : type.IsValueType ? "ref self" : "self";
        string attribute = $"[{Services}.UnsafeAccessor({Services}.UnsafeAccessorKind.{kind}, Name = \"{name}\")]";
        string declaration = $"static extern {(member is IMethodSymbol ? "" : "ref ")}{result} Reach({parameters});";
        string call = $"Reach({string.Join(", ", [first, .. arguments.Select(argument => argument.Name)])})";
        LambdaInput[] self = owner is null ? [] : [new(visibility.Name(type), "self", renderer.Render(owner, type))];
        return Lambda(result, $"{attribute} {declaration} return {call};", [.. self, .. arguments]);
    }

    // The known type may be more derived than the user's expression was, and may hide the member.
    private static bool Finds(ITypeSymbol type, ISymbol member) =>
        member.ContainingType.TypeKind != TypeKind.Interface
        && type.AndBases().Contains(member.ContainingType, SymbolEqualityComparer.Default)
        && type.AndBases().TakeWhile(derived => !derived.Is(member.ContainingType))
            .All(derived => derived.GetMembers(member.Name).All(other => other.IsOverride));

    private bool HasAccessor(ISymbol member, bool hasOwner)
    {
        INamedTypeSymbol type = member.ContainingType;
        bool isGeneric = (type.IsGenericType && (type.IsStatic || !type.Is(visibility.Host)))
            || member is IMethodSymbol { IsGenericMethod: true };
        bool canNameTypes = (!hasOwner || visibility.CanReach(type)) && visibility.CanReach(member.ValueType());
        return !isGeneric && canNameTypes && !type.AndContainers().Any(outer => outer.IsFileLocal);
    }

    private string Target(INamedTypeSymbol type, Value? owner) =>
        owner is null && (type.IsStatic || !visibility.CanReach(type))
            ? $"[{Services}.UnsafeAccessorType({Renderer.Constant(type.RuntimeName())})] object owner"
            : $"{(owner is not null && type.IsValueType ? "ref " : "")}{visibility.Name(type)} owner";
}
