using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Gives the effects of a call, in terms of the callee's operands.</summary>
internal delegate Writes CalleeEffects(IMethodSymbol method, bool isKnown, IReadOnlyList<ITypeSymbol?> arguments);

/// <summary>Sums what the operations of one method write, its lambdas and local functions included.</summary>
internal sealed class BodyEffects
{
    // These write nothing and call nothing by themselves. A kind that is neither here nor in Own may change anything.
    private static readonly HashSet<OperationKind> Harmless =
    [
        OperationKind.ConstructorBody, OperationKind.Block, OperationKind.ExpressionStatement, OperationKind.Empty, OperationKind.Labeled,
        OperationKind.Branch, OperationKind.Return, OperationKind.Conditional, OperationKind.Switch, OperationKind.SwitchCase,
        OperationKind.CaseClause, OperationKind.SwitchExpression, OperationKind.SwitchExpressionArm, OperationKind.Try,
        OperationKind.CatchClause, OperationKind.Throw, OperationKind.VariableDeclarationGroup, OperationKind.VariableDeclaration,
        OperationKind.VariableDeclarator, OperationKind.VariableInitializer, OperationKind.DeclarationExpression, OperationKind.Discard,
        OperationKind.Literal, OperationKind.DefaultValue, OperationKind.TypeOf, OperationKind.SizeOf, OperationKind.NameOf,
        OperationKind.LocalReference, OperationKind.ParameterReference, OperationKind.InstanceReference, OperationKind.FieldReference,
        OperationKind.ArrayElementReference, OperationKind.InlineArrayAccess, OperationKind.ArrayCreation, OperationKind.ArrayInitializer,
        OperationKind.Argument, OperationKind.Tuple, OperationKind.Range, OperationKind.ConditionalAccess,
        OperationKind.ConditionalAccessInstance, OperationKind.ObjectOrCollectionInitializer, OperationKind.AnonymousObjectCreation,
        OperationKind.LocalFunction, OperationKind.AnonymousFunction, OperationKind.DelegateCreation, OperationKind.MethodReference,
        OperationKind.InterpolatedString, OperationKind.InterpolatedStringText, OperationKind.IsType, OperationKind.IsPattern,
        OperationKind.ConstantPattern, OperationKind.DeclarationPattern, OperationKind.DiscardPattern, OperationKind.TypePattern,
        OperationKind.RelationalPattern, OperationKind.NegatedPattern, OperationKind.BinaryPattern, OperationKind.SlicePattern,
        OperationKind.PropertySubpattern,
    ];

    private readonly IOperation[] operations;
    private readonly Targets targets;
    private readonly TypeMap types;
    private readonly CalleeEffects callees;

    public BodyEffects(IMethodSymbol method, IEnumerable<IOperation> code, TypeMap types, CalleeEffects callees)
    {
        operations = [.. code.SelectMany(piece => piece.DescendantsAndSelf())];
        targets = new Targets(method, operations);
        this.types = types;
        this.callees = callees;
    }

    public Writes Total()
    {
        Writes total = Writes.Nothing;
        for (int i = 0; i < operations.Length && !total.IsUnbounded; i++)
        {
            total |= Own(operations[i]);
        }

        return total;
    }

    private static IOperation Unconverted(IOperation value) =>
        value is IConversionOperation { OperatorMethod: null } conversion ? Unconverted(conversion.Operand) : value;

    private static IOperation[] InOrder(ImmutableArray<IArgumentOperation> arguments) =>
        [.. arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value)];

    private Writes Own(IOperation operation) => operation switch
    {
        IInvocationOperation { TargetMethod.MethodKind: MethodKind.LocalFunction } call => ByReference(call.Arguments),
        IInvocationOperation call => ByReference(call.Arguments)
            | Call(call.TargetMethod, call.ConstrainedToType, call.Instance, InOrder(call.Arguments), call.IsVirtual),
        IObjectCreationOperation { Constructor: { } constructor } creation =>
            ByReference(creation.Arguments) | Call(constructor, null, null, InOrder(creation.Arguments), isVirtual: false),
        IPropertyReferenceOperation property => Property(property),
        ISimpleAssignmentOperation { IsRef: true } => Writes.Nothing,
        ICompoundAssignmentOperation step => targets.Variable(step.Target) | Operator(step.OperatorMethod, step.ConstrainedToType, step)
            | Conversion(step.InConversion) | Conversion(step.OutConversion),
        IDeconstructionAssignmentOperation parts =>
            targets.Variable(parts.Target) | Writes.AnythingUnless(IsPlainTuple(parts.Value.Type, parts.Target.Type)),
        IAssignmentOperation assignment => targets.Variable(assignment.Target),
        IIncrementOrDecrementOperation step => targets.Variable(step.Target) | Operator(step.OperatorMethod, step.ConstrainedToType, step),
        IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr } logic =>
            Writes.AnythingUnless(logic.OperatorMethod is null),
        IBinaryOperation binary => Operator(binary.OperatorMethod, binary.ConstrainedToType, binary),
        IUnaryOperation unary => Operator(unary.OperatorMethod, unary.ConstrainedToType, unary),
        IConversionOperation { Type.IsTupleType: true, Operand: not ITupleOperation, OperatorMethod: null } tuple =>
            Writes.AnythingUnless(IsPlainTuple(tuple.Operand.Type, tuple.Type)),
        IConversionOperation conversion => Operator(conversion.OperatorMethod, conversion.ConstrainedToType, conversion),
        ICoalesceOperation coalesce => Conversion(coalesce.ValueConversion),
        ITupleBinaryOperation tuples => Writes.AnythingUnless(IsInert(tuples.LeftOperand) && IsInert(tuples.RightOperand)),
        IInterpolationOperation hole => Writes.AnythingUnless(IsInert(hole.Expression)),
        IForEachLoopOperation loop => Writes.AnythingUnless(IsPlainLoop(loop)),
        ISpreadOperation spread => Writes.AnythingUnless(IsPassive(spread.Operand)) | Conversion(spread.ElementConversion),
        IImplicitIndexerReferenceOperation indexer =>
            Writes.AnythingUnless(IsPassive(indexer.Instance) && (indexer.Instance.Type.IsSpan() || !Usage.IsReplaced(indexer))),
        ICollectionExpressionOperation items =>
            Writes.AnythingUnless(items.Type is IArrayTypeSymbol || items.Type.IsSpan() || IsInert(items)),
        IListPatternOperation list => Writes.AnythingUnless(KnownEffects.IsPassive(list.InputType)),
        IRecursivePatternOperation parts => Writes.AnythingUnless(parts.DeconstructSymbol is null),
        IWithOperation copy => Writes.AnythingUnless(copy.Type is { IsValueType: true }),
        ILoopOperation => Writes.Nothing,
        { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } => Writes.Nothing,
        _ => Writes.AnythingUnless(Harmless.Contains(operation.Kind)),
    };

    private Writes ByReference(ImmutableArray<IArgumentOperation> arguments) => Writes.Union(
        arguments.Where(argument => argument.Parameter?.IsWritten() == true).Select(argument => targets.Variable(argument.Value)));

    private Writes Conversion(CommonConversion conversion) => conversion.MethodSymbol is not { } method
        ? Writes.Nothing
        : Writes.AnythingUnless(callees(types.Member(method), !method.CanBeOverridden(), [method.Parameters[0].Type]) == Writes.Nothing);

    private Writes Operator(IMethodSymbol? method, ITypeSymbol? constrainedTo, IOperation use)
    {
        IOperation[] operands = [.. use.ChildOperations];
        if (method is null)
        {
            bool prints = use is not IConversionOperation && use.Type?.SpecialType == SpecialType.System_String;
            return Writes.AnythingUnless(!prints || operands.All(IsInert));
        }

        return method.IsStatic ? Call(method, constrainedTo, null, operands, isVirtual: false) : Writes.Anything;
    }

    private Writes Property(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = reference.Property;
        IOperation[] arguments = InOrder(reference.Arguments);
        bool isVirtual = reference.Instance?.Syntax is not BaseExpressionSyntax;
        Writes Access(IMethodSymbol? accessor, IOperation[] operands) => accessor is null
            ? Writes.Anything
            : Call(accessor, reference.ConstrainedToType, reference.Instance, operands, isVirtual);

        if (property.ContainingType.IsAnonymousType)
        {
            return Writes.Nothing;
        }

        if (property.RefKind != RefKind.None || !Usage.IsReplaced(reference))
        {
            return Access(property.GetMethod, arguments);
        }

        // A constructor assigns a get-only property by its field.
        if (property is { SetMethod: null, IsOverride: false } && reference.Instance is { } owner)
        {
            return targets.Contents(owner);
        }

        // The value is stood in for by the property itself, whose referent is anybody's.
        Writes reading = property.IsWriteOnly ? Writes.Nothing : Access(property.GetMethod, arguments);
        return reading | Access(property.SetMethod, [.. arguments, reference]);
    }

    private Writes Call(IMethodSymbol method, ITypeSymbol? constrainedTo, IOperation? receiver, IOperation[] arguments, bool isVirtual)
    {
        method = types.Member(method);
        ITypeSymbol? owner = constrainedTo ?? receiver?.Type;
        bool isKnown = !method.CanBeOverridden() || !(isVirtual || method.IsStatic);
        if (!isKnown && owner is not null && types.Resolve(owner) is { IsSealed: true } exact)
        {
            if (exact.IsNumber() && method.IsStatic)
            {
                return Writes.Nothing;
            }

            method = Dispatch.Implementation(method, exact) ?? method;
            isKnown = !method.IsAbstract;
        }

        if (arguments.Length != method.Parameters.Length)
        {
            return Writes.Anything;
        }

        Writes theirs = callees(method, isKnown, [.. arguments.Select(KnownType)]);
        if (theirs.IsUnbounded)
        {
            return theirs;
        }

        Writes ours = receiver is not null && theirs.Includes(Writes.Receiver) ? targets.Contents(receiver) : Writes.Nothing;
        return ours | Writes.Union(method.Parameters
            .Where(parameter => parameter.RefKind == RefKind.None && theirs.Includes(parameter.Ordinal))
            .Select(parameter => targets.Referent(arguments[parameter.Ordinal])));
    }

    // The code of a lambda, and of a query that is written out here, is among this method's operations.
    private ITypeSymbol? KnownType(IOperation value) => Unconverted(value) switch
    {
        IDelegateCreationOperation { Target: IAnonymousFunctionOperation } => null,
        IInvocationOperation query when query.TargetMethod.ContainingType.Path() == "System.Linq.Enumerable"
            && query.Type?.Name == "IEnumerable" && KnownEffects.IsInert(types.Resolve(query.Type).Element()) => null,
        { Type: { } type } => types.Resolve(type),
        _ => null,
    };

    private bool IsInert(IOperation value) => KnownEffects.IsInert(KnownType(value));

    private bool IsPassive(IOperation value) => KnownEffects.IsPassive(KnownType(value));

    // Whether one tuple becomes the other without a conversion of the user's.
    private bool IsPlainTuple(ITypeSymbol? from, ITypeSymbol? to) =>
        from is INamedTypeSymbol { IsTupleType: true } source && to is INamedTypeSymbol { IsTupleType: true } target
        && source.TupleElements.Zip(target.TupleElements, (a, b) => IsPlainPart(a.Type, b.Type)).All(isPlain => isPlain);

    private bool IsPlainPart(ITypeSymbol from, ITypeSymbol to) =>
        from.Is(to) || (from.IsNumber() && to.IsNumber()) || IsPlainTuple(from, to);

    private bool IsPlainLoop(IForEachLoopOperation loop)
    {
        ITypeSymbol? element = Unconverted(loop.Collection).Type.Element();
        ITypeSymbol? variable = (loop.LoopControlVariable as IVariableDeclaratorOperation)?.Symbol.Type ?? loop.LoopControlVariable.Type;
        bool isPlainElement = element is not null && variable is not null && IsPlainPart(element, variable);
        return !loop.IsAsynchronous && IsPassive(loop.Collection)
            && (isPlainElement || (IsInert(loop.Collection) && KnownEffects.IsInert(variable)));
    }
}
