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
        !Assigns(target) && !target.DescendantsAndSelf().Any(part => part is IInvocationOperation or IObjectCreationOperation);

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

        if (target is IPropertyReferenceOperation { Property.RefKind: RefKind.None })
        {
            throw operation.Unsupported("a compound assignment to a property of a value that is computed here; put that value in a local");
        }

        string before = twin.Fresh("before");
        return Enclosed(operation, $"Daruff::Run.Read(ref {copier.Value(target)}, out var {before}) = {compute(before)}");
    }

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
