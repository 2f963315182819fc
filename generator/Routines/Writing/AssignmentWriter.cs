using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Writes assignments. One that also computes is spelt out, with its target located only once.</summary>
internal sealed class AssignmentWriter(
    Twin twin, ICopier copier, ArithmeticWriter arithmetic, CallWriter calls, ReferenceWriter references, Reach reach)
{
    /// <summary>Whether an expression plainly changes a variable.</summary>
    public static bool Assigns(IOperation expression) => expression.DescendantsAndSelf().Any(part =>
        part is IAssignmentOperation or IIncrementOrDecrementOperation or IArgumentOperation { Parameter.RefKind: RefKind.Ref });

    public string Write(IOperation operation) => operation switch
    {
        ISimpleAssignmentOperation { IsRef: false } simple when references.Setter(simple.Target) is not null =>
            Assign(simple, simple.Target, copier.Value(simple.Value)),
        ICompoundAssignmentOperation compound => Compound(compound),
        IIncrementOrDecrementOperation step => Step(step),
        ICoalesceAssignmentOperation fill when references.Setter(fill.Target) is not null => throw fill.Unsupported("??= on this property"),
        _ => copier.Children(operation.Syntax),
    };

    private static bool IsStatement(IOperation operation) => operation.Parent is IExpressionStatementOperation;

    private static bool CanBeRepeated(IOperation target) =>
        !Assigns(target) && !target.Descendants().Any(RunsCode) && (IsSetByAccessor(target) || !RunsCode(target));

    // A getter or an operator may give another result the second time, as any method may.
    private static bool RunsCode(IOperation part) => part switch
    {
        IPropertyReferenceOperation property => !Containers.IsContainer(property.Property.ContainingType),
        IImplicitIndexerReferenceOperation indexer => !Containers.IsContainer(indexer.IndexerSymbol.ContainingType),
        IConversionOperation { OperatorMethod: { } method } => !Containers.IsContainer(method.ContainingType),
        IBinaryOperation { OperatorMethod: not null } or IUnaryOperation { OperatorMethod: not null } => true,
        _ => part is IInvocationOperation or IObjectCreationOperation,
    };

    private static bool IsSetByAccessor(IOperation target) => target is IPropertyReferenceOperation { Property.RefKind: RefKind.None }
        or IImplicitIndexerReferenceOperation { IndexerSymbol: IPropertySymbol { RefKind: RefKind.None } };

    private string Compound(ICompoundAssignmentOperation compound)
    {
        IMethodSymbol? method = twin.Types.Operator(compound.OperatorMethod, compound.ConstrainedToType);
        if (method is not null && calls.IsRedirected(compound, method) && !compound.IsLifted)
        {
            return method.IsStatic
                ? Update(compound, compound.Target, before => calls.Call(compound, method, null, [before, copier.Value(compound.Value)]))
                : calls.Call(compound, method, copier.Primary(compound.Target), [copier.Value(compound.Value)]);
        }

        if (method is null && twin.Computes(compound) && !compound.IsLifted)
        {
            twin.Handle(compound);
            return Update(compound, compound.Target, before =>
                arithmetic.Double(arithmetic.Binary(compound.OperatorKind, ArithmeticWriter.Stored(before), arithmetic.Of(compound.Value), compound.Syntax)));
        }

        string token = ((AssignmentExpressionSyntax)compound.Syntax).OperatorToken.Text.TrimEnd('=');
        return Unchanged(compound, compound.Target, before => $"{before} {token} {copier.Primary(compound.Value)}");
    }

    private string Step(IIncrementOrDecrementOperation step)
    {
        IMethodSymbol? method = twin.Types.Operator(step.OperatorMethod, step.ConstrainedToType);
        string token = step.Kind == OperationKind.Increment ? "+" : "-";
        bool isCalled = method is { IsStatic: true } && calls.IsRedirected(step, method);
        if (step.IsLifted || !(isCalled || twin.Computes(step)))
        {
            return Unchanged(step, step.Target, before => $"{before} {token} 1");
        }

        twin.Handle(step);
        string After(string before) => isCalled ? calls.Call(step, method!, null, [before]) : $"{twin.Run}.Keep({twin.Run}.Of({before}) {token} 1)";
        if (!step.IsPostfix || IsStatement(step))
        {
            return Update(step, step.Target, After);
        }

        string old = twin.Fresh("before");
        return step.Target is IPropertyReferenceOperation { Property.RefKind: RefKind.None }
            ? throw step.Unsupported("the value of ++ or -- after a property")
            : $"(Daruff::Run.Read(ref {copier.Value(step.Target)}, out var {old}) = {After(old)}, {old}).Item2";
    }

    // It does not meet the state, but its target may be a property whose accessors have to be called.
    private string Unchanged(IOperation operation, IOperation target, Func<string, string> compute) => references.Setter(target) is null
        ? copier.Children(operation.Syntax)
        : Update(operation, target, before => $"({reach.Name(twin.TypeOf(target)!)})({compute(before)})");

    private string Update(IOperation operation, IOperation target, Func<string, string> compute)
    {
        if (CanBeRepeated(target))
        {
            return Assign(operation, target, compute(copier.Value(target)));
        }

        if (IsSetByAccessor(target))
        {
            return UpdateHeld(operation, target, compute);
        }

        string before = twin.Fresh("before");
        return Enclosed(operation, $"Daruff::Run.Read(ref {copier.Value(target)}, out var {before}) = {compute(before)}");
    }

    // The setter's receiver and indices are evaluated first, and the getter takes them from locals.
    private string UpdateHeld(IOperation operation, IOperation target, Func<string, string> compute)
    {
        IEnumerable<IOperation> computed =
            Locators(target).Where(part => !part.ConstantValue.HasValue && !part.WithoutConversions().IsImplicit);
        (IOperation Part, string Local)[] held = [.. computed.Select(part => (part, twin.Fresh("held")))];
        string value = compute(copier.Replacing(held, () => copier.Value(target)));
        return copier.Replacing(
            held.Select(entry => (entry.Part, reach.Hold(twin.TypeOf(entry.Part)!, copier.Value(entry.Part), entry.Local))),
            () => Assign(operation, target, value));
    }

    /// <summary>The values that say which place is meant.</summary>
    private IEnumerable<IOperation> Locators(IOperation place) => place switch
    {
        IPropertyReferenceOperation property => [.. Owner(property.Instance), .. property.Arguments.Select(Index)],
        IImplicitIndexerReferenceOperation indexer => [.. Owner(indexer.Instance), indexer.Argument],
        IFieldReferenceOperation field => Owner(field.Instance),
        IArrayElementReferenceOperation element => [element.ArrayReference, .. element.Indices],
        _ => CanBeRepeated(place) ? [] : throw RefuseComputed(place),
    };

    // A struct is changed where it is, unless it is the result of a call.
    private IEnumerable<IOperation> Owner(IOperation? instance) => instance switch
    {
        null or IInstanceReferenceOperation => [],
        IInvocationOperation { TargetMethod.RefKind: RefKind.None } => [instance],
        _ => twin.TypeOf(instance)!.IsValueType && !IsSetByAccessor(instance) ? Locators(instance) : [instance],
    };

    private static IOperation Index(IArgumentOperation argument) =>
        argument.ArgumentKind == ArgumentKind.Explicit || CanBeRepeated(argument) ? argument.Value : throw RefuseComputed(argument);

    private static ProblemException RefuseComputed(IOperation part) =>
        part.Unsupported("a compound assignment to a property of a value that is computed here; put that value in a local");

    private string Assign(IOperation operation, IOperation target, string value)
    {
        if (references.Setter(target) is not { } setter)
        {
            return Enclosed(operation, $"{copier.Value(target)} = {value}");
        }

        return IsStatement(operation)
            ? references.Call((IPropertyReferenceOperation)target, setter, value)
            : throw operation.Unsupported("the value of an assignment to this property");
    }

    private static string Enclosed(IOperation operation, string assignment) =>
        operation is IIncrementOrDecrementOperation && !IsStatement(operation) ? $"({assignment})" : assignment;
}
