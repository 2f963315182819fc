using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Evaluates expressions. The kinds listed here are the ones allowed; any other is a diagnostic.</summary>
internal sealed class Expressions(
    Sources sources, Cursor cursor, Store store, Visibility visibility, Basics basics, CallStack stack, Flow flow, Failures failures,
    Conversions conversions, Operators operators, Sequences sequences, Places places, Constructors constructors, Calls calls,
    Assignments assignments, Patterns patterns)
{
    public Value Evaluate(IOperation operation)
    {
        SyntaxNode outer = cursor.Syntax;
        cursor.Syntax = operation.Syntax;
        cursor.Step();
        Value value = operation.ConstantValue.HasValue
            ? basics.Constant(operation.ConstantValue.Value, stack.TypeOf(operation))
            : Dispatch(operation);
        cursor.Syntax = outer;
        return value;
    }

    private Value Dispatch(IOperation operation) => operation switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation or IPropertyReferenceOperation
            or IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation or IInlineArrayAccessOperation
            or IInstanceReferenceOperation or IConditionalAccessInstanceOperation => places.Locate(operation).Get(),
        IBinaryOperation binary => operators.Evaluate(binary),
        IUnaryOperation unary => operators.Evaluate(unary),
        ITupleBinaryOperation tuples => operators.Evaluate(tuples),
        IConversionOperation conversion when conversion.GetConversion().IsInlineArray => places.View(conversion.Operand),
        IConversionOperation conversion => conversions.Evaluate(conversion),
        IInvocationOperation call => call.TargetMethod.RefKind == RefKind.None ? calls.Evaluate(call) : places.Locate(call).Get(),
        ISimpleAssignmentOperation assignment => assignments.Evaluate(assignment),
        ICompoundAssignmentOperation assignment => assignments.Evaluate(assignment),
        IIncrementOrDecrementOperation step => assignments.Evaluate(step),
        ICoalesceAssignmentOperation assignment => assignments.Evaluate(assignment),
        IDeconstructionAssignmentOperation assignment => assignments.Evaluate(assignment),
        IConditionalOperation { WhenFalse: { } otherwise } branch =>
            flow.Branch(basics.NodeOf(Evaluate(branch.Condition)), () => Evaluate(branch.WhenTrue), () => Evaluate(otherwise)),
        ICoalesceOperation coalesce => Coalesce(coalesce),
        IConditionalAccessOperation access => ConditionalAccess(access),
        ISwitchExpressionOperation choice => patterns.Evaluate(choice),
        IIsPatternOperation test => basics.Truth(patterns.Matches(test.Pattern, null, Evaluate(test.Value))),
        IIsTypeOperation test =>
            basics.Truth(conversions.IsOfType(Evaluate(test.ValueOperand), stack.Frame.Types.Resolve(test.TypeOperand))),
        ITupleOperation tuple => Objects.Tuple(stack.TypeOf(tuple), [.. tuple.Elements.Select(Evaluate)]),
        IObjectCreationOperation creation => constructors.Evaluate(creation),
        ITypeParameterObjectCreationOperation creation => constructors.Evaluate(creation),
        IAnonymousObjectCreationOperation creation => constructors.Evaluate(creation),
        IWithOperation copy => constructors.Evaluate(copy),
        IArrayCreationOperation array => sequences.Evaluate(array),
        ICollectionExpressionOperation collection => sequences.Evaluate(collection),
        { Kind: OperationKind.None, Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } =>
            sequences.EvaluateStackAlloc(operation),
        IRangeOperation range => new Extent(Optional(range.LeftOperand), Optional(range.RightOperand)),
        IDefaultValueOperation => basics.Default(stack.TypeOf(operation)),
        IDelegateCreationOperation creation => Delegate(creation.Target),
        ITypeOfOperation type => new Opaque(stack.TypeOf(type), $"typeof({visibility.Name(stack.Frame.Types.Resolve(type.TypeOperand))})"),
        IThrowOperation failure => throw failures.Fail(Constructs.DescribeThrow(failure.Exception)),
        _ => throw cursor.Unsupported(Constructs.Describe(operation)),
    };

    private Value? Optional(IOperation? operation) => operation is null ? null : Evaluate(operation);

    private Value Coalesce(ICoalesceOperation coalesce) => conversions.IfNull(
        Evaluate(coalesce.Value), () => Evaluate(coalesce.WhenNull), value => conversions.ConvertByAnyMeans(value, stack.TypeOf(coalesce)));

    private Value ConditionalAccess(IConditionalAccessOperation access) => conversions.IfNull(
        Evaluate(access.Operation),
        () => Value.Null,
        value => stack.Frame.With(store.Temporary(value), () => Evaluate(access.WhenNotNull)));

    private Value Delegate(IOperation target) => target switch
    {
        IAnonymousFunctionOperation lambda => new Closure(lambda.Symbol, null, false, stack.Frame with { }, lambda.Body),
        IMethodReferenceOperation { Method.MethodKind: MethodKind.LocalFunction } local =>
            new Closure(stack.Frame.Types.Member(local.Method), null, false, stack.Frame with { }, sources.Body(local.Method)),
        IMethodReferenceOperation { Method.IsExtensionMethod: true, Instance: not null } =>
            throw cursor.Unsupported("an extension method as a delegate"),
        IMethodReferenceOperation group => new Closure(
            stack.Target(group.Method, group.ConstrainedToType),
            Optional(group.Instance) is { } receiver ? store.Temporary(receiver) : null,
            group.IsVirtual,
            Scope: null,
            Body: null),
        _ => Evaluate(target),
    };
}
