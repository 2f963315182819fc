using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Follows the state into and out of variables, fields, properties and elements.</summary>
internal sealed class PlaceTracer(ITracer tracer, Memory memory, CallTracer calls, Sources sources)
{
    // What an initializer, a pattern or a ?. is working on, as a receiver.
    private readonly Stack<Facts> subjects = [];

    public static string Item(int index) => FormattableString.Invariant($"Item{index + 1}");

    public static bool NamesPlace(IOperation operation) => operation is ILocalReferenceOperation or IParameterReferenceOperation
        or IFieldReferenceOperation or IPropertyReferenceOperation or IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation
        or IInlineArrayAccessOperation or IInstanceReferenceOperation or IConditionalAccessInstanceOperation or IDeclarationExpressionOperation
        or IDiscardOperation or IConditionalOperation { IsRef: true } or IInvocationOperation { TargetMethod.RefKind: not RefKind.None };

    public Facts Read(Activation call, IOperation operation) => operation switch
    {
        IPropertyReferenceOperation { Property.RefKind: RefKind.None } property => Access(call, property, null),
        IImplicitIndexerReferenceOperation indexer when !ReturnsReference(indexer) => Access(call, indexer, null),
        IArrayElementReferenceOperation element when IsRange(element.Indices[0]) => Slice(call, element),
        IInlineArrayAccessOperation element when IsRange(element.Argument) => Locate(call, element),
        _ => memory.Load(Locate(call, operation)),
    };

    public Facts Locate(Activation call, IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => Variable(call, local.Local, local.Local.IsRef),
        IParameterReferenceOperation parameter => Parameter(call, parameter),
        IDeclarationExpressionOperation declaration => Locate(call, declaration.Expression),
        IDiscardOperation => Facts.None,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
            call.Method.ContainingType.IsValueType ? memory.Load(Facts.Of(call.This)) : Facts.Of(call.This),
        IInstanceReferenceOperation or IConditionalAccessInstanceOperation => subjects.Peek(),
        IFieldReferenceOperation field => Field(call, field),
        IPropertyReferenceOperation { Property.RefKind: not RefKind.None } property => Access(call, property, null),
        IImplicitIndexerReferenceOperation indexer when ReturnsReference(indexer) => Access(call, indexer, null),
        IArrayElementReferenceOperation element when !IsRange(element.Indices[0]) => After(call, element.Indices, element.ArrayReference),
        IInlineArrayAccessOperation element => LocateAfter(call, element.Argument, element.Instance),
        IInvocationOperation { TargetMethod.RefKind: not RefKind.None } invocation => calls.Trace(call, invocation),
        IConditionalOperation { IsRef: true } branch => Either(call, branch),
        ISimpleAssignmentOperation { IsRef: true } assignment => LocateAfter(call, assignment, assignment.Target),
        _ => Temporary(call, operation, tracer.Trace(call, operation)),
    };

    public Facts Assign(Activation call, IAssignmentOperation assignment)
    {
        if (assignment is ISimpleAssignmentOperation { IsRef: true })
        {
            Facts referent = Locate(call, assignment.Value);
            Facts variable = assignment.Target is IFieldReferenceOperation field
                ? calls.Receiver(call, field.Instance).At(Memory.Key(field.Field))
                : Facts.Of(call.Variable(assignment.Target.Variable()!));
            memory.Store(variable, referent, assignment);
            return memory.Load(referent);
        }

        Facts value = tracer.Trace(call, assignment.Value);
        Assign(call, assignment.Target, value, call.TypeOf(assignment.Value));
        return assignment is ICoalesceAssignmentOperation ? value | tracer.Trace(call, assignment.Target) : value;
    }

    public void Assign(Activation call, IOperation target, Facts value, ITypeSymbol? type)
    {
        target = (target as IDeclarationExpressionOperation)?.Expression ?? target;
        if (target is ITupleOperation tuple)
        {
            foreach (((Facts part, ITypeSymbol? partType), IOperation element) in Parts(call, tuple, value, type, tuple.Elements.Length)
                .Zip(tuple.Elements, (part, element) => (part, element)))
            {
                Assign(call, element, part, partType);
            }

            return;
        }

        value = Silently(value, type, call.TypeOf(target), target);
        if (target is IPropertyReferenceOperation { Property.RefKind: RefKind.None }
            || (target is IImplicitIndexerReferenceOperation indexer && !ReturnsReference(indexer)))
        {
            Access(call, target, value);
        }
        else
        {
            memory.Store(Locate(call, target), value, target);
        }
    }

    /// <summary>The elements of a tuple, or what a <c>Deconstruct</c> method gives.</summary>
    public IEnumerable<(Facts Value, ITypeSymbol? Type)> Parts(Activation call, IOperation cause, Facts whole, ITypeSymbol? type, int count)
    {
        IEnumerable<int> indices = Enumerable.Range(0, count);
        if (type?.WithoutNullable() is INamedTypeSymbol { IsTupleType: true } tuple && tuple.TupleElements.Length == count)
        {
            return indices.Select(i => (memory.Field(whole, Item(i)), (ITypeSymbol?)tuple.TupleElements[i].Type));
        }

        if (!memory.Reaches(whole))
        {
            return indices.Select(_ => (whole | memory.Outside, (ITypeSymbol?)null));
        }

        IMethodSymbol method = type?.AndBases().SelectMany(owner => owner.GetMembers(WellKnownMemberNames.DeconstructMethodName))
            .OfType<IMethodSymbol>().FirstOrDefault(candidate => candidate.Parameters.Length == count)
            ?? throw cause.Unsupported("an extension Deconstruct");
        Facts[] parts = [.. indices.Select(i => Facts.Of(call.Object(cause, key: i)))];
        calls.Call(new CallSite(call, cause, method, type.IsValueType ? Temporary(call, cause, whole) : whole, parts));
        return indices.Select(i => (memory.Load(parts[i]), (ITypeSymbol?)method.Parameters[i].Type));
    }

    /// <summary>Passes a value through a conversion that the source does not spell out, and that so cannot be translated.</summary>
    public Facts Silently(Facts value, ITypeSymbol? from, ITypeSymbol? to, IOperation cause) =>
        from is null || to is null || OperatorTracer.KeepsValue(from, to) || !memory.Reaches(value)
            ? memory.As(value, to)
            : throw cause.Unsupported($"a conversion from '{from.Name}' to '{to.Name}' that is not written out");

    public Facts Elements(Facts collection, IOperation cause) => Containers.Elements(memory, collection, cause);

    public void BindItem(Activation call, IForEachLoopOperation loop, Facts collection)
    {
        ITypeSymbol? declared = sources.Model(loop.Syntax).GetForEachStatementInfo((CommonForEachStatementSyntax)loop.Syntax).ElementType;
        ITypeSymbol? type = declared is null ? null : call.Types.Resolve(declared);
        IOperation source = loop.Collection.WithoutConversions();
        if (call.TypeOf(source) is { IsValueType: true } inline && !Containers.IsContainer(inline) && memory.Reaches(collection))
        {
            collection = inline.Attribute("System.Runtime.CompilerServices.InlineArrayAttribute") is null
                ? throw loop.Collection.Unsupported("foreach over a struct that holds the state")
                : Locate(call, source);
        }

        Facts item = Elements(collection, loop.Collection);
        if (loop.LoopControlVariable is not IVariableDeclaratorOperation { Symbol: var local })
        {
            Assign(call, loop.LoopControlVariable, item, type);
            return;
        }

        Facts bound = local.IsRef ? collection : Silently(item, type, call.Types.Resolve(local.Type), loop.Collection);
        memory.Store(Facts.Of(call.Variable(local)), bound, loop);
    }

    public Facts Initialize(Activation call, Facts created, IObjectOrCollectionInitializerOperation? initializer)
    {
        if (initializer is null)
        {
            return created;
        }

        Facts subject = Temporary(call, initializer, created);
        SetMembers(call, subject, initializer);
        return memory.Load(subject);
    }

    /// <summary>Traces an operation in which the implicit receiver has a value.</summary>
    public Facts Within(Activation call, IOperation owner, Facts subject, IOperation inner)
    {
        subjects.Push(Temporary(call, owner, subject));
        Facts result = tracer.Trace(call, inner);
        subjects.Pop();
        return result;
    }

    public Facts Temporary(Activation call, IOperation owner, Facts value)
    {
        Facts place = Facts.Of(call.Object(owner, key: nameof(Temporary)));
        memory.Store(place, value, owner);
        return place;
    }

    private static bool IsRange(IOperation index) => index.Type?.Path() == "System.Range";

    private static bool ReturnsReference(IImplicitIndexerReferenceOperation indexer) =>
        indexer.IndexerSymbol is IPropertySymbol { RefKind: not RefKind.None };

    private void SetMembers(Activation call, Facts subject, IObjectOrCollectionInitializerOperation initializer)
    {
        subjects.Push(subject);
        foreach (IOperation member in initializer.Initializers)
        {
            if (member is IMemberInitializerOperation nested)
            {
                SetMembers(call, Locate(call, nested.InitializedMember), nested.Initializer);
            }
            else
            {
                tracer.Trace(call, member);
            }
        }

        subjects.Pop();
    }

    private Facts Variable(Activation call, ISymbol variable, bool isReference) =>
        isReference ? memory.Load(Facts.Of(call.Variable(variable))) : Facts.Of(call.Variable(variable));

    private Facts Parameter(Activation call, IParameterReferenceOperation reference)
    {
        IParameterSymbol parameter = reference.Parameter;
        if (parameter.ContainingSymbol.IsExtensionBlock())
        {
            return memory.Load(Facts.Of(call.This));
        }

        bool isCaptured = parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } constructor
            && !constructor.Is(Sources.Definition(call.Method));
        return isCaptured ? memory.Load(Facts.Of(call.This)).At(parameter.Name) : Variable(call, parameter, parameter.RefKind != RefKind.None);
    }

    private Facts Field(Activation call, IFieldReferenceOperation reference)
    {
        if (reference.Field.Attribute("System.Runtime.InteropServices.FieldOffsetAttribute") is not null
            && memory.Reaches(calls.Receiver(call, reference.Instance)))
        {
            throw reference.Unsupported("a struct whose fields may overlap");
        }

        Facts place = reference.Instance is null ? memory.Outside : calls.Receiver(call, reference.Instance).At(Memory.Key(reference.Field));
        return reference.Field.RefKind == RefKind.None ? place : memory.Load(place);
    }

    private Facts After(Activation call, IEnumerable<IOperation> first, IOperation value)
    {
        foreach (IOperation operation in first)
        {
            tracer.Trace(call, operation);
        }

        return tracer.Trace(call, value);
    }

    private Facts LocateAfter(Activation call, IOperation first, IOperation variable)
    {
        tracer.Trace(call, first);
        return Locate(call, variable);
    }

    private Facts Either(Activation call, IConditionalOperation branch)
    {
        tracer.Trace(call, branch.Condition);
        return Locate(call, branch.WhenTrue) | Locate(call, branch.WhenFalse!);
    }

    private Facts Slice(Activation call, IArrayElementReferenceOperation range) =>
        Temporary(call, range.ArrayReference, memory.Load(After(call, range.Indices, range.ArrayReference)));

    /// <summary>Calls the getter of a property or an indexer or, given a value, its setter.</summary>
    private Facts Access(Activation call, IOperation reference, Facts? value)
    {
        (ISymbol member, IOperation? instance, Facts[] indices) = reference switch
        {
            IImplicitIndexerReferenceOperation indexer => (indexer.IndexerSymbol, indexer.Instance, new[] { tracer.Trace(call, indexer.Argument) }),
            _ => (((IPropertyReferenceOperation)reference).Property, ((IPropertyReferenceOperation)reference).Instance,
                calls.Arguments(call, ((IPropertyReferenceOperation)reference).Arguments)),
        };
        Facts receiver = calls.Receiver(call, instance);
        IMethodSymbol? accessor = member as IMethodSymbol ?? ((IPropertySymbol)member).Accessor(sets: value is not null);
        if (accessor is null || member.ContainingType.IsAnonymousType)
        {
            // A constructor assigns a property that has no setter.
            memory.Store(receiver.At(member.Name), value ?? Facts.None, reference);
            return memory.Load(receiver.At(member.Name));
        }

        Facts[] arguments = value is { } assigned ? [.. indices, assigned] : [.. indices, .. new Facts[Math.Max(0, accessor.Parameters.Length - indices.Length)]];
        IMethodSymbol method = call.Types.Target(accessor, (reference as IPropertyReferenceOperation)?.ConstrainedToType);
        return calls.Call(new CallSite(call, reference, method, receiver, arguments)
        {
            IsVirtual = instance?.Syntax is not BaseExpressionSyntax,
            ReceiverType = call.TypeOf(instance),
        });
    }
}
