using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Writes the uses of fields, properties, constants and parameters.</summary>
internal sealed class ReferenceWriter(Twin twin, ICopier copier, CallWriter calls, RoutineParts parts)
{
    private readonly Reach reach = parts.Reach;

    private bool IsInitializing => twin.Method is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true };

    public string Constant(IOperation operation)
    {
        if (operation is IFieldReferenceOperation { Field: var field } && twin.Types.Member(field) is var named && reach.Can(named))
        {
            return $"{reach.Name(named.ContainingType)}.{named.EscapedName()}";
        }

        object? value = operation.ConstantValue.Value;
        string literal = Renderer.Constant(value);
        return value is double or string or bool or null ? literal : $"(({reach.Name(twin.TypeOf(operation)!)})({literal}))";
    }

    public string Read(IOperation operation) => operation switch
    {
        IParameterReferenceOperation parameter => Parameter(parameter),
        IMemberReferenceOperation reference when IsNamedAlone(reference) => Alone(reference),
        IFieldReferenceOperation field => Field(field),
        _ => Property((IPropertyReferenceOperation)operation),
    };

    /// <summary>The setter that an assignment to a property must call in a twin, or null if it can be assigned as it is read.</summary>
    public IMethodSymbol? Setter(IOperation target)
    {
        if (target is not IPropertyReferenceOperation { Property.RefKind: RefKind.None } reference || IsNamedAlone(reference))
        {
            return null;
        }

        IMethodSymbol? setter = Accessor(reference, sets: true), getter = Accessor(reference, sets: false);
        bool isCalled = setter is not null && BackingField(reference) is null
            && (calls.IsRedirected(target, setter) || setter.IsInitOnly || (getter is not null && calls.IsRedirected(target, getter)));
        return isCalled ? setter : null;
    }

    public string Call(IPropertyReferenceOperation reference, IMethodSymbol accessor, params string[] value) =>
        calls.Call(reference, accessor, calls.Receiver(reference.Instance, accessor), [.. calls.Arguments(reference, reference.Arguments), .. value]);

    /// <summary>A field or a captured parameter of the instance that a constructor is making.</summary>
    public string Initialized(ISymbol member) => reach.Field(member, twin.Self);

    // As in an initializer, a pattern, or a query.
    private static bool IsNamedAlone(IMemberReferenceOperation reference) =>
        reference.Instance is IInstanceReferenceOperation { ReferenceKind: not InstanceReferenceKind.ContainingTypeInstance }
        || (reference.Member.ContainingType.IsAnonymousType && reference.Syntax is IdentifierNameSyntax);

    private static bool IsTarget(IOperation use) => use.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == use,
        ITupleOperation tuple => IsTarget(tuple),
        _ => use.Parent is IIncrementOrDecrementOperation,
    };

    private string Alone(IMemberReferenceOperation reference)
    {
        ISymbol member = twin.Types.Member(reference.Member);
        ISymbol used = (member as IPropertySymbol).Accessor(IsTarget(reference)) ?? member;
        return member.ContainingType.IsAnonymousType || reach.Can(used) ? copier.Children(reference.Syntax) : throw reach.Refuse(member);
    }

    private IMethodSymbol? Accessor(IPropertyReferenceOperation reference, bool sets) =>
        reference.Property.Accessor(sets) is { } accessor ? twin.Types.Target(accessor, reference.ConstrainedToType) : null;

    private IFieldSymbol? BackingField(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = twin.Types.Member(reference.Property);
        bool isAutomatic = parts.Sources.Has(property) && (!property.CanBeOverridden() || property.SetMethod is null)
            && new[] { property.GetMethod, property.SetMethod }.All(accessor => accessor is null || parts.Sources.Body(accessor) is null);
        return isAutomatic || (IsTarget(reference) && property.Accessor(sets: true) is null) ? property.BackingField() : null;
    }

    private string Parameter(IParameterReferenceOperation reference)
    {
        IParameterSymbol parameter = reference.Parameter;
        if (parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } primary && !primary.Is(Sources.Definition(twin.Method)))
        {
            return reach.Field(twin.Types.Member(primary).Parameters[parameter.Ordinal], twin.Self);
        }

        return parameter.ContainingSymbol.IsExtensionBlock() ? twin.Self : reference.Syntax.ToString();
    }

    private string Field(IFieldReferenceOperation reference)
    {
        IFieldSymbol field = twin.Types.Member(reference.Field);
        bool isOpened = field.IsReadOnly && IsInitializing && reference.Instance is IInstanceReferenceOperation;
        if (reach.Can(field, twin.TypeOf(reference.Instance)) && field.AssociatedSymbol is null && !isOpened)
        {
            return $"{calls.Owner(reference.Instance, field)}.{reference.Field.EscapedName()}";
        }

        string variable = reach.Field(field, reference.Instance is null ? null : copier.Value(reference.Instance));
        return field.IsReadOnly && !isOpened ? Unchangeable(variable, field.Type) : variable;
    }

    private string Property(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = twin.Types.Member(reference.Property);
        if (property.ContainingType.IsAnonymousType)
        {
            return $"{copier.Primary(reference.Instance!)}.{property.EscapedName()}";
        }

        bool isTarget = IsTarget(reference) && property.RefKind == RefKind.None;
        IMethodSymbol? accessor = Accessor(reference, sets: isTarget && Setter(reference) is null);
        if (accessor is not null && !calls.IsRedirected(reference, accessor) && !accessor.IsInitOnly)
        {
            string owner = calls.Owner(reference.Instance, reference.Instance is null ? accessor : property);
            SyntaxNode? indices = reference.Syntax.ChildNodes().OfType<BracketedArgumentListSyntax>().FirstOrDefault();
            return property.IsIndexer ? owner + copier.Node(indices) : $"{owner}.{property.EscapedName()}";
        }

        if (BackingField(reference) is { } field && (isTarget || !property.CanBeOverridden() || reference.Instance?.Syntax is BaseExpressionSyntax))
        {
            string variable = reach.Field(field, reference.Instance is null ? null : copier.Value(reference.Instance));
            return isTarget ? variable : Unchangeable(variable, field.Type);
        }

        return isTarget && reference.Parent is ITupleOperation
            ? throw reference.Unsupported("this property in a deconstruction")
            : Call(reference, accessor ?? throw reach.Refuse(property));
    }

    private string Unchangeable(string variable, ITypeSymbol type) =>
        type is { IsValueType: true, IsReadOnly: false, SpecialType: SpecialType.None } ? reach.Copy(variable) : variable;
}
