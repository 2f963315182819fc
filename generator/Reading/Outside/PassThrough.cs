using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Reading;

/// <summary>Leaves a call whose arguments do not depend on the state to be made at run time.</summary>
internal sealed class PassThrough(Interpreter run)
{
    private static readonly Dictionary<string, string> OperatorTokens = new()
    {
        ["Addition"] = "+",
        ["Subtraction"] = "-",
        ["Multiply"] = "*",
        ["Division"] = "/",
        ["Modulus"] = "%",
        ["BitwiseAnd"] = "&",
        ["BitwiseOr"] = "|",
        ["ExclusiveOr"] = "^",
        ["LeftShift"] = "<<",
        ["RightShift"] = ">>",
        ["Equality"] = "==",
        ["Inequality"] = "!=",
        ["LessThan"] = "<",
        ["LessThanOrEqual"] = "<=",
        ["GreaterThan"] = ">",
        ["GreaterThanOrEqual"] = ">=",
        ["UnaryNegation"] = "-",
        ["UnaryPlus"] = "+",
        ["LogicalNot"] = "!",
        ["OnesComplement"] = "~",
    };

    private readonly SideEffects sideEffects = new(run.Sources);
    private int impureCalls;

    public Value Call(IMethodSymbol method, Place? receiver, Value[] arguments, bool isVirtual)
    {
        string distinction = CheckPurity(method, receiver);
        List<Changed> changed = [.. Changes(method, receiver, arguments)];
        if (changed.Count > 0)
        {
            return CallAndCollect(method, receiver, arguments, changed, distinction);
        }

        if ((method.ReturnsVoid && method.MethodKind != MethodKind.Constructor) || run.Cursor.Syntax is InvocationExpressionSyntax { Parent: ExpressionStatementSyntax })
        {
            throw run.Cursor.Error(Rules.SideEffect, $"'{(method.AssociatedSymbol ?? method).Name}' is called for its effect alone");
        }

        Value? owner = receiver?.Get();
        string[] codes = Render(method, arguments);
        string code = method.ContainingType.IsExtensionBlock() ? Extension(method, owner, codes)
            : run.Access.CanReach(method, owner?.Type) && (isVirtual || !method.CanBeOverridden()) ? Spell(method, IsQualified(method) ? run.Access.Qualifier(owner, method.AssociatedSymbol ?? method) : "", codes)
            : Hidden(method, owner, codes);
        return NameHints.Give(run.Externals.Compute(method.ValueType(), code + distinction, mayThrow: true), method.AssociatedSymbol?.Name ?? "");
    }

    /// <summary>Writes the call of a constructor later, if its result is ever passed on.</summary>
    public Func<string>? Recipe(IMethodSymbol constructor, Value[] arguments)
    {
        Value[] values = [.. arguments.Select(argument => argument switch
        {
            Reference reference => reference.Place.Get(),
            Sequence { Storage.Source: null } items => run.Sequences.Copy(items),
            _ => argument,
        })];
        return constructor.Parameters.Any(IsWritten) ? null : () => run.Access.CanReach(constructor)
            ? $"({Spell(constructor, "", Render(constructor, values))})"
            : throw run.Cursor.Error(Rules.Inaccessible, constructor, run.Host);
    }

    private static bool IsWritten(IParameterSymbol parameter) => parameter.RefKind is RefKind.Ref or RefKind.Out;

    private static bool NeedsInitializer(IMethodSymbol constructor) =>
        constructor.ContainingType.AndBases().SelectMany(type => type.GetMembers()).Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true })
        && constructor.Attribute("System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute") is null;

    private static bool IsQualified(IMethodSymbol method) => method.MethodKind is not (MethodKind.Constructor or MethodKind.UserDefinedOperator or MethodKind.Conversion or MethodKind.BuiltinOperator);

    private string[] Render(IMethodSymbol method, Value[] arguments) => [.. arguments.Select((argument, i) => run.Renderer.Render(argument, method.Parameters[i].Type))];

    private string CheckPurity(IMethodSymbol method, Place? receiver)
    {
        // A local struct may change itself: the call hands it back.
        if (sideEffects.Find(method) is not { } effect || (receiver is { IsLocal: true } && effect is not IMethodSymbol and { IsStatic: false, ContainingType.IsValueType: true }))
        {
            return "";
        }

        if (effect is IMethodSymbol || method.ReturnsVoid)
        {
            throw run.Cursor.Error(Rules.SideEffect, effect is IMethodSymbol source
                ? $"'{source.ContainingType.Name}.{(source.AssociatedSymbol ?? source).Name}' gives another result each time"
                : $"'{method.Name}' changes '{effect.Name}'");
        }

        // Equal externals would be shared, and this one must run as often as it is called.
        run.Cursor.Warn(Rules.ImpureCall, method.AssociatedSymbol ?? method, effect.Name);
        return FormattableString.Invariant($" /* call {++impureCalls} */");
    }

    private string Spell(IMethodSymbol method, string qualifier, string[] arguments)
    {
        string list = string.Join(", ", arguments);
        return method switch
        {
            { IsStatic: true } when method.CanBeOverridden() => throw run.Cursor.Unsupported("a static member of a type parameter of the model's own type"),
            _ when method.ContainingType.IsExtensionBlock() => throw run.Renderer.CannotPass(),
            { MethodKind: MethodKind.Constructor } when NeedsInitializer(method) => throw run.Renderer.CannotPass(),
            { MethodKind: MethodKind.Constructor } => $"new {run.Access.Name(method.ContainingType)}({list})",
            { MethodKind: MethodKind.Conversion } => $"({run.Access.Name(method.ReturnType)}){list}",
            { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: IPropertySymbol property } => property.IsIndexer ? $"{qualifier}[{list}]" : $"{qualifier}.{property.EscapedName()}",
            _ when !IsQualified(method) && OperatorTokens.TryGetValue(method.Name.Substring("op_".Length), out string? token) =>
                arguments.Length == 1 ? token + list : $"{arguments[0]} {token} {arguments[1]}",
            _ when IsQualified(method) && method.CanBeReferencedByName => $"{qualifier}.{method.EscapedName()}{TypeArguments(method.TypeArguments)}({list})",
            _ => throw run.Cursor.Unsupported($"'{method.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)}', which cannot be inlined"),
        };
    }

    // Each member of an extension block is also a static method of the class around it, which takes the receiver first.
    private string Extension(IMethodSymbol method, Value? owner, string[] arguments)
    {
        INamedTypeSymbol host = method.ContainingType.ContainingType;
        ITypeSymbol[] types = [.. method.ContainingType.TypeArguments, .. method.TypeArguments];
        IMethodSymbol[] forms = [.. host.GetMembers(method.Name).OfType<IMethodSymbol>().Where(form => form.Parameters.Length == arguments.Length + (owner is null ? 0 : 1))];
        if (!run.Access.CanReach(method) || owner is { Type: null } || (owner is not null && forms.Any(form => IsWritten(form.Parameters[0]))))
        {
            throw run.Renderer.CannotPass();
        }

        string[] all = owner is null ? arguments : [run.Renderer.Render(owner, forms is [{ Arity: 0 } only] ? only.Parameters[0].Type : owner.Type!), .. arguments];
        return $"{run.Access.Name(host)}.{method.EscapedName()}{TypeArguments(types)}({string.Join(", ", all)})";
    }

    private string TypeArguments(IReadOnlyList<ITypeSymbol> types) => types.Count == 0 ? "" : $"<{string.Join(", ", types.Select(run.Access.Name))}>";

    private string Hidden(IMethodSymbol method, Value? owner, string[] arguments) =>
        method.MethodKind == MethodKind.Constructor || method.CanBeOverridden() || method.RefKind != RefKind.None || method.Parameters.Any(parameter => parameter.RefKind != RefKind.None)
            ? throw run.Cursor.Error(Rules.Inaccessible, method, run.Host)
            : run.Access.Accessor(method, method.IsStatic ? "StaticMethod" : "Method", method.Name, owner, [.. arguments.Select((code, i) => (run.Access.Name(method.Parameters[i].Type), code))]);

    // What the callee may write to: its own struct, ref and out arguments, and the model's arrays. The receiver has index −1.
    private IEnumerable<Changed> Changes(IMethodSymbol method, Place? receiver, Value[] arguments)
    {
        if (receiver is { IsLocal: true } && method is { ContainingType: { IsValueType: true, IsReadOnly: false, IsRefLikeType: false } type, IsReadOnly: false, MethodKind: not MethodKind.PropertyGet }
            && !type.IsNullable() && !type.IsTupleType && type.SpecialType == SpecialType.None)
        {
            yield return new Changed(-1, type, receiver.Get(), receiver.Set);
        }

        foreach (IParameterSymbol parameter in method.Parameters)
        {
            Value argument = arguments[parameter.Ordinal];
            bool isWritable = parameter.Type.Path() == "System.Span" || (parameter.Type is IArrayTypeSymbol && !parameter.IsParams);
            if (IsWritten(parameter))
            {
                Place place = run.Places.Dereference(argument);
                yield return new Changed(parameter.Ordinal, parameter.Type, parameter.RefKind == RefKind.Out ? null : place.Get(), place.Set);
            }
            else if (isWritable && argument is Sequence { Storage.Source: null } items)
            {
                ITypeSymbol array = run.Compilation.CreateArrayTypeSymbol(items.Storage.Element, items.Storage.Dimensions.Length);
                yield return new Changed(parameter.Ordinal, array, items, after => CopyBack(after, items));
            }
            else if (argument is Choice && isWritable)
            {
                throw run.Renderer.CannotPass();
            }
            else if (parameter.Type.Path() == "System.Span" || sideEffects.WritesThrough(method, parameter))
            {
                throw run.Cursor.Error(Rules.SideEffect, $"'{method.Name}' may change what it gets as '{parameter.Name}'");
            }
        }
    }

    private void CopyBack(Value after, Sequence items)
    {
        for (int i = 0; i < items.Length; i++)
        {
            int[] subscripts = items.Storage.Dimensions.Length > 1 ? items.Storage.Subscripts(i) : [i];
            items[i].Set(run.Sequences.Element(after, [.. subscripts.Select(run.Int)], copies: false).Get());
        }
    }

    // The call goes into a lambda that returns, as one tuple, its result and all that it may have changed.
    private Value CallAndCollect(IMethodSymbol method, Place? receiver, Value[] arguments, List<Changed> changed, string distinction)
    {
        if (!run.Access.CanReach(method) || method.ValueType().IsRefLikeType || changed.Exists(change => change.Type.IsRefLikeType))
        {
            throw run.Cursor.Error(Rules.Inaccessible, method, run.Host);
        }

        List<(string Type, string Name, string Code)> inputs = [];
        string Input(int index, ITypeSymbol type, Value? value)
        {
            Changed? change = changed.Find(candidate => candidate.Index == index);
            (type, value) = change is null ? (type, value) : (change.Type, change.Before);
            inputs.Add((run.Access.Name(type), Variable(index), value is null ? "default" : run.Renderer.Render(value, type)));
            return Variable(index);
        }

        string qualifier = receiver is null ? (IsQualified(method) ? run.Access.Name(method.ContainingType) : "") : Input(-1, method.ContainingType, receiver.Get());
        string call = Spell(method, qualifier, [.. method.Parameters.Select(parameter => parameter.RefKind switch { RefKind.Out => "out ", RefKind.Ref => "ref ", RefKind.None => "", _ => "in " }
            + (parameter.Type.IsSpan() ? $"({parameter.Type.FullName()})" : "") + Input(parameter.Ordinal, parameter.Type, arguments[parameter.Ordinal]))]);
        bool returns = method.ValueType().SpecialType != SpecialType.System_Void;
        INamedTypeSymbol tuple = run.Compilation.CreateTupleTypeSymbol([returns ? method.ValueType() : run.Boolean, .. changed.Select(change => change.Type)]);
        string body = $"{(returns ? "var result = " : "")}{call}; return ({(returns ? "result" : "true")}, {string.Join(", ", changed.Select(change => Variable(change.Index)))});";
        Value[] results = run.Objects.Elements(run.Externals.Compute(tuple, Access.Lambda(run.Access.Name(tuple), body, inputs) + distinction, mayThrow: true));
        for (int i = 0; i < changed.Count; i++)
        {
            changed[i].Assign(results[i + 1]);
        }

        return returns ? results[0] : Value.None;

        static string Variable(int index) => index < 0 ? "self" : FormattableString.Invariant($"a{index}");
    }

    private sealed record Changed(int Index, ITypeSymbol Type, Value? Before, Action<Value> Assign);
}
