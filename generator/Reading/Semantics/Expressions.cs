using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Evaluates expressions. The kinds listed here are the ones allowed; any other is a diagnostic.</summary>
internal sealed class Expressions(Interpreter run)
{
    public Value Evaluate(IOperation operation)
    {
        SyntaxNode outer = run.Cursor.Syntax;
        run.Cursor.Syntax = operation.Syntax;
        run.Cursor.Step();
        Value value = operation.ConstantValue.HasValue ? run.Constant(operation.ConstantValue.Value, run.TypeOf(operation)) : Dispatch(operation);
        run.Cursor.Syntax = outer;
        return value;
    }

    private Value Dispatch(IOperation operation) => operation switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation or IPropertyReferenceOperation
            or IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation or IInlineArrayAccessOperation or IInstanceReferenceOperation
            or IConditionalAccessInstanceOperation => run.Places.Locate(operation).Get(),
        IBinaryOperation binary => run.Operators.Evaluate(binary),
        IUnaryOperation unary => run.Operators.Evaluate(unary),
        ITupleBinaryOperation tuples => run.Operators.Evaluate(tuples),
        IConversionOperation conversion => run.Conversions.Evaluate(conversion),
        IInvocationOperation call => call.TargetMethod.RefKind == RefKind.None ? run.Calls.Evaluate(call) : run.Places.Locate(call).Get(),
        ISimpleAssignmentOperation assignment => run.Assignments.Evaluate(assignment),
        ICompoundAssignmentOperation assignment => run.Assignments.Evaluate(assignment),
        IIncrementOrDecrementOperation step => run.Assignments.Evaluate(step),
        ICoalesceAssignmentOperation assignment => run.Assignments.Evaluate(assignment),
        IDeconstructionAssignmentOperation assignment => run.Assignments.Evaluate(assignment),
        IConditionalOperation { WhenFalse: { } otherwise } branch =>
            run.Flow.Branch(run.Test(branch.Condition), () => Evaluate(branch.WhenTrue), () => Evaluate(otherwise)),
        ICoalesceOperation coalesce => Coalesce(coalesce),
        IConditionalAccessOperation access => ConditionalAccess(access),
        ISwitchExpressionOperation choice => run.Patterns.Evaluate(choice),
        IIsPatternOperation test => run.Truth(run.Patterns.Matches(test.Pattern, null, Evaluate(test.Value))),
        IIsTypeOperation test => run.Truth(run.Conversions.IsOfType(Evaluate(test.ValueOperand), run.Frame.Types.Resolve(test.TypeOperand))),
        ITupleOperation tuple => Objects.Tuple(run.TypeOf(tuple), [.. tuple.Elements.Select(Evaluate)]),
        IObjectCreationOperation creation => run.Constructors.Evaluate(creation),
        ITypeParameterObjectCreationOperation creation => run.Constructors.Evaluate(creation),
        IAnonymousObjectCreationOperation creation => run.Constructors.Evaluate(creation),
        IWithOperation copy => run.Constructors.Evaluate(copy),
        IArrayCreationOperation array => run.Sequences.Evaluate(array),
        ICollectionExpressionOperation collection => run.Sequences.Evaluate(collection),
        { Kind: OperationKind.None, Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } =>
            run.Sequences.EvaluateStackAlloc(operation),
        IRangeOperation range => new Extent(Optional(range.LeftOperand), Optional(range.RightOperand)),
        IDefaultValueOperation => run.Default(run.TypeOf(operation)),
        IDelegateCreationOperation creation => Delegate(creation.Target),
        ITypeOfOperation type => new Opaque(run.TypeOf(type), $"typeof({run.Access.Name(run.Frame.Types.Resolve(type.TypeOperand))})"),
        IThrowOperation failure => throw run.Failures.Fail(Constructs.DescribeThrow(failure.Exception)),
        _ => throw run.Cursor.Unsupported(Constructs.Describe(operation)),
    };

    private Value? Optional(IOperation? operation) => operation is null ? null : Evaluate(operation);

    private Value Coalesce(ICoalesceOperation coalesce) => run.Conversions.IfNull(
        Evaluate(coalesce.Value), () => Evaluate(coalesce.WhenNull), value => run.Conversions.ConvertByAnyMeans(value, run.TypeOf(coalesce)));

    private Value ConditionalAccess(IConditionalAccessOperation access) => run.Conversions.IfNull(
        Evaluate(access.Operation), () => Value.Null, value => run.Frame.With(run.Store.Temporary(value), () => Evaluate(access.WhenNotNull)));

    private Value Delegate(IOperation target) => target switch
    {
        IAnonymousFunctionOperation lambda => new Closure(lambda.Symbol, null, false, run.Frame with { }, lambda.Body),
        IMethodReferenceOperation { Method.MethodKind: MethodKind.LocalFunction } local =>
            new Closure(run.Frame.Types.Member(local.Method), null, false, run.Frame with { }, run.Sources.Body(local.Method)),
        IMethodReferenceOperation { Method.IsExtensionMethod: true, Instance: not null } => throw run.Cursor.Unsupported("an extension method as a delegate"),
        IMethodReferenceOperation group => new Closure(
            run.Calls.Target(group.Method, group.ConstrainedToType), Optional(group.Instance) is { } receiver ? run.Store.Temporary(receiver) : null, group.IsVirtual, null, null),
        _ => Evaluate(target),
    };
}
