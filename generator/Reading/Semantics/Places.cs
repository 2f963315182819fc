using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Finds what an expression refers to, evaluating its parts once and in the order of C#.</summary>
internal sealed class Places(
    Cursor cursor, Store store, Basics basics, CallStack stack, Flow flow, References references, Objects objects, Sequences sequences,
    InlineArrays inlineArrays, IEvaluator evaluator)
{
    public Place Locate(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { IsDeclaration: true } local => stack.Declare(local.Local),
        ILocalReferenceOperation local =>
            local.Local.IsRef ? references.Dereference(stack.Variable(local.Local).Get()) : stack.Variable(local.Local),
        IParameterReferenceOperation parameter => Parameter(parameter.Parameter),
        IDeclarationExpressionOperation declaration => Locate(declaration.Expression),
        IDiscardOperation => store.Temporary(Value.None),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => stack.Frame.This!,
        IInstanceReferenceOperation or IConditionalAccessInstanceOperation when stack.Frame.Subject is { } subject => subject,
        IFieldReferenceOperation field => Field(field),
        IPropertyReferenceOperation property => Property(property),
        IArrayElementReferenceOperation element =>
            sequences.Element(evaluator.Evaluate(element.ArrayReference), [.. element.Indices.Select(evaluator.Evaluate)], copies: true),
        IImplicitIndexerReferenceOperation indexer => FromEnd(indexer),
        IInlineArrayAccessOperation element =>
            sequences.Element(View(element.Instance), [evaluator.Evaluate(element.Argument)], copies: false),
        IInvocationOperation { TargetMethod.RefKind: not RefKind.None } call => references.Dereference(evaluator.Call(call)),
        IConditionalOperation { IsRef: true, WhenFalse: { } otherwise } branch => references.Dereference(flow.Branch(
            evaluator.Test(branch.Condition), () => new Reference(Locate(branch.WhenTrue)), () => new Reference(Locate(otherwise)))),
        _ => store.Temporary(evaluator.Evaluate(operation)),
    };

    /// <summary>What a member is used on: the variable itself for a struct, unless C# would work on a copy.</summary>
    public Place? Receiver(IOperation? instance, bool mayChange)
    {
        if (instance is null)
        {
            return null;
        }

        if (!stack.TypeOf(instance).IsValueType)
        {
            Value target = evaluator.Evaluate(instance);
            return new Place(() => target, _ => throw cursor.Unsupported("a change to a boxed struct"), IsLocal: false);
        }

        return mayChange && IsReadOnly(instance) ? store.Temporary(evaluator.Evaluate(instance)) : Address(instance);
    }

    /// <summary>The variable that an expression is, or else a temporary that holds its value.</summary>
    public Place Address(IOperation operation) =>
        IsVariable(operation) ? Locate(operation) : store.Temporary(evaluator.Evaluate(operation));

    /// <summary>Evaluates arguments in the order written, and returns them in the order of the parameters.</summary>
    public Value[] Arguments(ImmutableArray<IArgumentOperation> arguments)
    {
        var values = new Value[arguments.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            values[argument.Parameter!.Ordinal] = argument.Parameter.RefKind == RefKind.None
                ? evaluator.Evaluate(argument.Value)
                : new Reference(Address(argument.Value));
        }

        return values;
    }

    /// <summary>The span over the elements of an inline array.</summary>
    public Sequence View(IOperation array) => inlineArrays.View(stack.TypeOf(array), Address(array));

    public Place Property(IPropertySymbol property, Place? receiver, Value[] arguments, bool isVirtual)
    {
        Value Get() => evaluator.Invoke(Accessor(property, p => p.GetMethod)!, receiver, arguments, isVirtual);
        if (property.ContainingType.IsAnonymousType)
        {
            return objects.Member(receiver, property);
        }

        return property.RefKind != RefKind.None ? references.Dereference(Get()) : new Place(Get, value =>
        {
            if (Accessor(property, p => p.SetMethod) is { } setter)
            {
                evaluator.Invoke(setter, receiver, [.. arguments, value], isVirtual);
            }
            else
            {
                objects.Member(receiver, property.BackingField() ?? throw cursor.Unsupported("this assignment")).Set(value);
            }
        }, receiver?.IsLocal ?? false);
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
            || (field.Instance is { Type.IsValueType: true } owner
                && (IsReadOnly(owner) || owner is ILocalReferenceOperation { Local.IsForEach: true, Local.IsRef: false })),
        IPropertyReferenceOperation property => property.Property.ReturnsByRefReadonly,
        IImplicitIndexerReferenceOperation indexer => indexer.IndexerSymbol is IPropertySymbol { ReturnsByRefReadonly: true },
        IInlineArrayAccessOperation element => IsReadOnly(element.Instance),
        IInvocationOperation call => call.TargetMethod.ReturnsByRefReadonly,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
            stack.Frame.Member is IMethodSymbol { IsReadOnly: true },
        _ => false,
    };

    private bool IsInitializing(IFieldReferenceOperation field) =>
        field.Instance is IInstanceReferenceOperation
        && stack.Frame.Member is IMethodSymbol { MethodKind: MethodKind.Constructor } or IMethodSymbol { IsInitOnly: true };

    private Place Parameter(IParameterSymbol parameter)
    {
        if (stack.Frame.Variables.TryGetValue(parameter, out Cell? cell))
        {
            return parameter.RefKind == RefKind.None ? store.PlaceOf(cell) : references.Dereference(cell.Value);
        }

        // What is not an argument of this call is the receiver of an extension block, or was captured from a primary constructor.
        if (stack.Frame.This is not { } self)
        {
            throw cursor.Unsupported($"the parameter '{parameter.Name}' here");
        }

        if (parameter.ContainingSymbol is IMethodSymbol constructor)
        {
            return objects.Member(self, stack.Frame.Types.Member(constructor).Parameters[parameter.Ordinal]);
        }

        Cell receiver = store.NewCell(parameter.RefKind == RefKind.None ? self.Get() : new Reference(self));
        stack.Frame.Variables = stack.Frame.Variables.SetItem(parameter, receiver);
        return Parameter(parameter);
    }

    private Place Field(IFieldReferenceOperation field) =>
        field.Field.RefKind != RefKind.None || field.Field.IsFixedSizeBuffer || field.Instance?.Type.InlineLength() is not null
            ? throw cursor.Unsupported("a ref field, a fixed buffer or the field of an inline array")
            : objects.Member(Receiver(field.Instance, mayChange: false), stack.Frame.Types.Member(field.Field));

    private Place Property(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = stack.Frame.Types.Member(reference.Property);
        if (property.IsStatic && reference.ConstrainedToType is not null && property.GetMethod is { } getter)
        {
            IMethodSymbol implementation = stack.Target(reference.Property.GetMethod!, reference.ConstrainedToType);
            return basics.Shared(() => evaluator.Invoke(implementation, null, [], false), $"'{getter.Name}'");
        }

        bool mayChange = property.GetMethod is { IsReadOnly: false } && property.RefKind == RefKind.None;
        Place? receiver = Receiver(reference.Instance, mayChange);
        Value[] arguments = Arguments(reference.Arguments);
        return property.IsIndexer && (property.ContainingType.IsSpan() || receiver!.Get() is Sequence)
            ? sequences.Element(receiver!.Get(), arguments, copies: false)
            : Property(property, receiver, arguments, isVirtual: reference.Instance?.Syntax is not BaseExpressionSyntax);
    }

    private Place FromEnd(IImplicitIndexerReferenceOperation indexer)
    {
        Place receiver = Receiver(indexer.Instance, mayChange: false)!;
        Value argument = evaluator.Evaluate(indexer.Argument);
        if (indexer.Instance.Type.IsSpan() || receiver.Get() is Sequence)
        {
            return sequences.Element(receiver.Get(), [argument], copies: false);
        }

        if (indexer is not { IndexerSymbol: IPropertySymbol item, LengthSymbol: IPropertySymbol length })
        {
            throw cursor.Unsupported("a range of this type");
        }

        Value offset = sequences.Offset(argument, () => Property(stack.Frame.Types.Member(length), receiver, [], isVirtual: true).Get());
        return Property(stack.Frame.Types.Member(item), receiver, [offset], isVirtual: true);
    }
}
