using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Finds what an expression refers to, evaluating its parts once and in the order of C#.</summary>
internal sealed class Places(Interpreter run)
{
    /// <summary>Makes a new variable. It starts unassigned, so a path that never saw it adds nothing to a merge.</summary>
    public Place Declare(ISymbol variable)
    {
        var cell = run.Store.NewCell(Value.None);
        run.Frame.Variables = run.Frame.Variables.SetItem(variable, cell);
        return run.Store.PlaceOf(cell);
    }

    /// <summary>The variable itself, even where it is a <c>ref</c>.</summary>
    public Place Variable(ISymbol variable) => run.Frame.Variables.TryGetValue(variable, out Cell? cell) ? run.Store.PlaceOf(cell) : Declare(variable);

    public Place Locate(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { IsDeclaration: true } local => Declare(local.Local),
        ILocalReferenceOperation local => local.Local.IsRef ? Dereference(Variable(local.Local).Get()) : Variable(local.Local),
        IParameterReferenceOperation parameter => Parameter(parameter.Parameter),
        IDeclarationExpressionOperation declaration => Locate(declaration.Expression),
        IDiscardOperation => run.Store.Temporary(Value.None),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => run.Frame.This!,
        IInstanceReferenceOperation or IConditionalAccessInstanceOperation when run.Frame.Subject is { } subject => subject,
        IFieldReferenceOperation field => Field(field),
        IPropertyReferenceOperation property => Property(property),
        IArrayElementReferenceOperation element => run.Sequences.Element(run.Evaluate(element.ArrayReference), [.. element.Indices.Select(run.Evaluate)], copies: true),
        IImplicitIndexerReferenceOperation indexer => FromEnd(indexer),
        IInlineArrayAccessOperation element => run.Sequences.Element(run.InlineArrays.View(element.Instance), [run.Evaluate(element.Argument)], copies: false),
        IInvocationOperation { TargetMethod.RefKind: not RefKind.None } call => Dereference(run.Calls.Evaluate(call)),
        IConditionalOperation { IsRef: true, WhenFalse: { } otherwise } branch =>
            Dereference(run.Flow.Branch(run.Test(branch.Condition), () => new Reference(Locate(branch.WhenTrue)), () => new Reference(Locate(otherwise)))),
        _ => run.Store.Temporary(run.Evaluate(operation)),
    };

    public Place Dereference(Value reference) =>
        run.Flow.Each(reference, one => one is Reference target ? target.Place : Returned(one));

    /// <summary>What a member is used on: the variable itself for a struct, unless C# would work on a copy.</summary>
    public Place? Receiver(IOperation? instance, bool mayChange)
    {
        if (instance is null)
        {
            return null;
        }

        if (!run.TypeOf(instance).IsValueType)
        {
            Value target = run.Evaluate(instance);
            return new Place(() => target, _ => throw run.Cursor.Unsupported("a change to a boxed struct"), IsLocal: false);
        }

        return mayChange && IsReadOnly(instance) ? run.Store.Temporary(run.Evaluate(instance)) : Address(instance);
    }

    /// <summary>The variable that an expression is, or else a temporary that holds its value.</summary>
    public Place Address(IOperation operation) => IsVariable(operation) ? Locate(operation) : run.Store.Temporary(run.Evaluate(operation));

    public Place Property(IPropertySymbol property, Place? receiver, Value[] arguments, bool isVirtual)
    {
        Value Get() => run.Calls.Invoke(Accessor(property, p => p.GetMethod)!, receiver, arguments, isVirtual);
        if (property.ContainingType.IsAnonymousType)
        {
            return run.Objects.Member(receiver, property);
        }

        return property.RefKind != RefKind.None ? Dereference(Get()) : new Place(Get, value =>
        {
            if (Accessor(property, p => p.SetMethod) is { } setter)
            {
                run.Calls.Invoke(setter, receiver, [.. arguments, value], isVirtual);
            }
            else
            {
                run.Objects.Member(receiver, property.BackingField() ?? throw run.Cursor.Unsupported("this assignment")).Set(value);
            }
        }, receiver?.IsLocal ?? false);
    }

    // A call that is passed through gives the value behind its reference, which holds until the next call with effects.
    private Place Returned(Value value)
    {
        Graph.Node? moment = run.Timeline.LastEffect;
        Value Get() => run.Timeline.LastEffect == moment
            ? value
            : throw run.Cursor.Unsupported("a returned reference after a call that may have side effects");
        return run.Shared(Get, "a value outside the model");
    }

    // An override may declare one accessor and inherit the other.
    private static IMethodSymbol? Accessor(IPropertySymbol? property, Func<IPropertySymbol, IMethodSymbol?> pick) =>
        property is null ? null : pick(property) ?? Accessor(property.OverriddenProperty, pick);

    private static bool IsVariable(IOperation operation) => operation switch
    {
        IPropertyReferenceOperation property => property.Property.RefKind != RefKind.None,
        IImplicitIndexerReferenceOperation indexer => indexer.IndexerSymbol is IPropertySymbol { RefKind: not RefKind.None },
        _ => !operation.ConstantValue.HasValue,
    };

    private bool IsReadOnly(IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local.RefKind == RefKind.RefReadOnly,
        IParameterReferenceOperation parameter => parameter.Parameter.RefKind is RefKind.In or RefKind.RefReadOnlyParameter,
        IFieldReferenceOperation field => (field.Field.IsReadOnly && !IsInitializing(field))
            || (field.Instance is { Type.IsValueType: true } owner && (IsReadOnly(owner) || owner is ILocalReferenceOperation { Local.IsForEach: true, Local.IsRef: false })),
        IPropertyReferenceOperation property => property.Property.ReturnsByRefReadonly,
        IImplicitIndexerReferenceOperation indexer => indexer.IndexerSymbol is IPropertySymbol { ReturnsByRefReadonly: true },
        IInlineArrayAccessOperation element => IsReadOnly(element.Instance),
        IInvocationOperation call => call.TargetMethod.ReturnsByRefReadonly,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => run.Frame.Member is IMethodSymbol { IsReadOnly: true },
        _ => false,
    };

    private bool IsInitializing(IFieldReferenceOperation field) =>
        field.Instance is IInstanceReferenceOperation && run.Frame.Member is IMethodSymbol { MethodKind: MethodKind.Constructor } or IMethodSymbol { IsInitOnly: true };

    private Place Parameter(IParameterSymbol parameter)
    {
        if (run.Frame.Variables.TryGetValue(parameter, out Cell? cell))
        {
            return parameter.RefKind == RefKind.None ? run.Store.PlaceOf(cell) : Dereference(cell.Value);
        }

        // What is not an argument of this call is the receiver of an extension block, or was captured from a primary constructor.
        if (run.Frame.This is not { } self)
        {
            throw run.Cursor.Unsupported($"the parameter '{parameter.Name}' here");
        }

        if (parameter.ContainingSymbol is IMethodSymbol constructor)
        {
            return run.Objects.Member(self, run.Frame.Types.Member(constructor).Parameters[parameter.Ordinal]);
        }

        run.Frame.Variables = run.Frame.Variables.SetItem(parameter, run.Store.NewCell(parameter.RefKind == RefKind.None ? self.Get() : new Reference(self)));
        return Parameter(parameter);
    }

    private Place Field(IFieldReferenceOperation field) => field.Field.RefKind != RefKind.None || field.Field.IsFixedSizeBuffer || InlineArrays.Length(field.Instance?.Type) is not null
        ? throw run.Cursor.Unsupported("a ref field, a fixed buffer or the field of an inline array")
        : run.Objects.Member(Receiver(field.Instance, mayChange: false), run.Frame.Types.Member(field.Field));

    private Place Property(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = run.Frame.Types.Member(reference.Property);
        if (property.IsStatic && reference.ConstrainedToType is not null && property.GetMethod is { } getter)
        {
            return run.Shared(() => run.Calls.Invoke(run.Calls.Target(reference.Property.GetMethod!, reference.ConstrainedToType), null, [], false), $"'{getter.Name}'");
        }

        Place? receiver = Receiver(reference.Instance, mayChange: property.GetMethod is { IsReadOnly: false } && property.RefKind == RefKind.None);
        Value[] arguments = run.Calls.Arguments(reference.Arguments);
        return property.IsIndexer && (property.ContainingType.IsSpan() || receiver!.Get() is Sequence)
            ? run.Sequences.Element(receiver!.Get(), arguments, copies: false)
            : Property(property, receiver, arguments, isVirtual: reference.Instance?.Syntax is not BaseExpressionSyntax);
    }

    private Place FromEnd(IImplicitIndexerReferenceOperation indexer)
    {
        Place receiver = Receiver(indexer.Instance, mayChange: false)!;
        Value argument = run.Evaluate(indexer.Argument);
        if (indexer.Instance.Type.IsSpan() || receiver.Get() is Sequence)
        {
            return run.Sequences.Element(receiver.Get(), [argument], copies: false);
        }

        if (indexer is not { IndexerSymbol: IPropertySymbol item, LengthSymbol: IPropertySymbol length })
        {
            throw run.Cursor.Unsupported("a range of this type");
        }

        Value offset = run.Sequences.Offset(argument, () => Property(run.Frame.Types.Member(length), receiver, [], isVirtual: true).Get());
        return Property(run.Frame.Types.Member(item), receiver, [offset], isVirtual: true);
    }
}
