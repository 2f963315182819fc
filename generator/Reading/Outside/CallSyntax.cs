using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Writes the call of a method, constructor, accessor or operator as C#.</summary>
internal sealed class CallSyntax(Cursor cursor, Visibility visibility, Renderer renderer, Access access)
{
    private static readonly Dictionary<string, string> OperatorTokens = new()
    {
        ["op_Addition"] = "+",
        ["op_Subtraction"] = "-",
        ["op_Multiply"] = "*",
        ["op_Division"] = "/",
        ["op_Modulus"] = "%",
        ["op_BitwiseAnd"] = "&",
        ["op_BitwiseOr"] = "|",
        ["op_ExclusiveOr"] = "^",
        ["op_LeftShift"] = "<<",
        ["op_RightShift"] = ">>",
        ["op_Equality"] = "==",
        ["op_Inequality"] = "!=",
        ["op_LessThan"] = "<",
        ["op_LessThanOrEqual"] = "<=",
        ["op_GreaterThan"] = ">",
        ["op_GreaterThanOrEqual"] = ">=",
        ["op_UnaryNegation"] = "-",
        ["op_UnaryPlus"] = "+",
        ["op_LogicalNot"] = "!",
        ["op_OnesComplement"] = "~",
    };

    /// <summary>Whether a call has a receiver or a type before it.</summary>
    public static bool IsQualified(IMethodSymbol method) =>
        method.MethodKind is not
            (MethodKind.Constructor or MethodKind.UserDefinedOperator or MethodKind.Conversion or MethodKind.BuiltinOperator);

    public static string ArgumentName(int index) => FormattableString.Invariant($"a{index}");

    /// <summary>The call by whatever means reaches the method from the model's type.</summary>
    public Code Reach(IMethodSymbol method, Value? owner, Code[] arguments, bool isVirtual)
    {
        if (method.ContainingType.IsExtensionBlock())
        {
            return Extension(method, owner, arguments);
        }

        if (!visibility.CanReach(method, owner?.Type) || (!isVirtual && method.CanBeOverridden()))
        {
            return Hidden(method, owner, arguments);
        }

        return Spell(method, IsQualified(method) ? access.Qualifier(owner, method.AssociatedSymbol ?? method) : Code.Text(""), arguments);
    }

    /// <summary>The call as the user would write it.</summary>
    public Code Spell(IMethodSymbol method, Code qualifier, Code[] arguments)
    {
        Code list = Code.List(arguments);
        return method switch
        {
            { IsStatic: true } when method.CanBeOverridden() =>
                throw cursor.Unsupported("a static member of a type parameter of the model's own type"),
            _ when method.ContainingType.IsExtensionBlock() => throw renderer.CannotPass(),
            { MethodKind: MethodKind.Constructor } when NeedsInitializer(method) => throw renderer.CannotPass(),
            { MethodKind: MethodKind.Constructor } => $"new {visibility.Name(method.ContainingType)}({list})",
            { MethodKind: MethodKind.Conversion } => $"({visibility.Name(method.ReturnType)}){list}",
            { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: IPropertySymbol { IsIndexer: true } } => $"{qualifier}[{list}]",
            { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: { } property } => $"{qualifier}.{property.EscapedName()}",
            _ when !IsQualified(method) && OperatorTokens.TryGetValue(method.Name, out string? token) => Operator(token, arguments),
            _ when IsQualified(method) && method.CanBeReferencedByName =>
                $"{qualifier}.{method.EscapedName()}{TypeArguments(method.TypeArguments)}({list})",
            _ => throw cursor.Unsupported(
                $"'{method.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)}', which cannot be inlined"),
        };
    }

    private static Code Operator(string token, Code[] operands)
    {
        if (operands.Length == 1)
        {
            return $"{token}{operands[0]}";
        }

        return $"{operands[0]} {token} {operands[1]}";
    }

    private static bool NeedsInitializer(IMethodSymbol constructor) =>
        constructor.Attribute("System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute") is null
        && constructor.ContainingType.AndBases().SelectMany(type => type.GetMembers())
            .Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });

    // Each member of an extension block is also a static method of the class around it, which takes the receiver first.
    private Code Extension(IMethodSymbol method, Value? owner, Code[] arguments)
    {
        INamedTypeSymbol host = method.ContainingType.ContainingType;
        ITypeSymbol[] types = [.. method.ContainingType.TypeArguments, .. method.TypeArguments];
        int count = arguments.Length + (owner is null ? 0 : 1);
        IMethodSymbol[] forms = [.. host.GetMembers(method.Name).OfType<IMethodSymbol>().Where(form => form.Parameters.Length == count)];
        bool takesReference = owner is not null && forms.Any(form => form.Parameters[0].IsWritten());
        if (!visibility.CanReach(method) || owner is { Type: null } || takesReference)
        {
            throw renderer.CannotPass();
        }

        if (owner is not null)
        {
            arguments = [renderer.Render(owner, forms is [{ Arity: 0 } only] ? only.Parameters[0].Type : owner.Type!), .. arguments];
        }

        return $"{visibility.Name(host)}.{method.EscapedName()}{TypeArguments(types)}({Code.List(arguments)})";
    }

    private string TypeArguments(IReadOnlyList<ITypeSymbol> types) =>
        types.Count == 0 ? "" : $"<{string.Join(", ", types.Select(visibility.Name))}>";

    private Code Hidden(IMethodSymbol method, Value? owner, Code[] arguments)
    {
        bool usesReferences = method.RefKind != RefKind.None || method.Parameters.Any(parameter => parameter.RefKind != RefKind.None);
        if (method.MethodKind == MethodKind.Constructor || method.CanBeOverridden() || usesReferences)
        {
            throw visibility.OutOfReach(method);
        }

        LambdaInput Typed(Code argument, int i) => new(visibility.Name(method.Parameters[i].Type), ArgumentName(i), argument);
        return access.Accessor(method, method.IsStatic ? "StaticMethod" : "Method", method.Name, owner, [.. arguments.Select(Typed)]);
    }
}
