using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Evaluates assignments of all kinds.</summary>
internal sealed class Assignments(Interpreter run)
{
    public Value Evaluate(ISimpleAssignmentOperation assignment)
    {
        ISymbol? variable = (assignment.Target as ILocalReferenceOperation)?.Local ?? (ISymbol?)(assignment.Target as IParameterReferenceOperation)?.Parameter;
        if (assignment.IsRef)
        {
            Place referent = run.Places.Locate(assignment.Value);
            run.Places.Variable(variable ?? throw run.Cursor.Unsupported("a ref field")).Set(new Reference(referent));
            return referent.Get();
        }

        Place target = run.Places.Locate(assignment.Target);
        Value value = run.Evaluate(assignment.Value);
        target.Set(variable is null ? value : NameHints.Give(value, variable.Name));
        return value;
    }

    public Value Evaluate(ICompoundAssignmentOperation assignment)
    {
        Place target = run.Places.Locate(assignment.Target);
        if (assignment.OperatorMethod is { IsStatic: false } inPlace)
        {
            run.Calls.Invoke(run.Frame.Types.Member(inPlace), target, [run.Evaluate(assignment.Value)], isVirtual: true);
            return target.Get();
        }

        Value left = target.Get(), right = run.Evaluate(assignment.Value);
        ITypeSymbol type = run.TypeOf(assignment.Target);
        IMethodSymbol? method = run.Operators.UserDefined(assignment.OperatorMethod, assignment.ConstrainedToType);

        // The operator works in the type of its operands, which a struct reaches by its own conversions.
        ITypeSymbol working = method?.Parameters[0].Type ?? (type.WithoutNullable().IsWhole() && right.Type.IsWhole() ? type : run.TypeOf(assignment.Value));
        Value result = run.Operators.Lift(assignment.IsLifted, left, right, (a, b) =>
        {
            a = run.Conversions.ConvertByAnyMeans(a, working);
            return method is null ? run.Operators.Binary(assignment.OperatorKind, a, b, working.WithoutNullable(), assignment.IsChecked) : run.Calls.Invoke(method, null, [a, b], false);
        });
        result = run.Conversions.ConvertByAnyMeans(result, type);
        target.Set(assignment.Target is ILocalReferenceOperation local ? NameHints.Give(result, local.Local.Name) : result);
        return result;
    }

    public Value Evaluate(IIncrementOrDecrementOperation step)
    {
        Place target = run.Places.Locate(step.Target);
        Value before = target.Get();
        IMethodSymbol? method = run.Operators.UserDefined(step.OperatorMethod, step.ConstrainedToType);
        if (method is { IsStatic: false })
        {
            run.Calls.Invoke(method, target, [], isVirtual: true);
            return target.Get();
        }

        ITypeSymbol type = run.TypeOf(step.Target).WithoutNullable();
        BinaryOperatorKind kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        Value after = run.Operators.Lift(step.IsLifted, before, run.Int(1), (value, one) => method is null
            ? run.Operators.Binary(kind, value, type.IsWhole() ? one : run.Conversions.Convert(one, type), type, step.IsChecked)
            : run.Calls.Invoke(method, null, [value], false));
        target.Set(after);
        return step.IsPostfix ? before : after;
    }

    public Value Evaluate(ICoalesceAssignmentOperation assignment)
    {
        Place target = run.Places.Locate(assignment.Target);
        return run.Conversions.IfNull(target.Get(), Assign, value => value);

        Value Assign()
        {
            Value value = run.Evaluate(assignment.Value);
            target.Set(value);
            return value;
        }
    }

    public Value Evaluate(IDeconstructionAssignmentOperation assignment) => Deconstruct(
        assignment.Target,
        () => run.Evaluate(assignment.Value),
        run.Sources.Model(assignment.Syntax).GetDeconstructionInfo((AssignmentExpressionSyntax)assignment.Syntax));

    /// <summary>Locates all targets, then computes all values, and only then assigns, so that a swap is one.</summary>
    public Value Deconstruct(IOperation target, Func<Value> source, DeconstructionInfo how)
    {
        List<Action> assignments = [];
        Value result = Plan(target, how, assignments)(source());
        assignments.ForEach(assign => assign());
        return result;
    }

    /// <summary>The elements of a tuple, or what a <c>Deconstruct</c> method gives.</summary>
    public Value[] Parts(Value whole, IMethodSymbol? method)
    {
        if (method is null)
        {
            return run.Objects.Elements(whole);
        }

        method = run.Frame.Types.Member(method);
        Place[] parts = [.. method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out).Select(_ => run.Store.Temporary(Value.None))];
        Value[] references = [.. parts.Select(part => new Reference(part))];
        Place self = run.Store.Temporary(whole);
        _ = method.IsStatic
            ? run.Calls.Invoke(method, null, [method.Parameters[0].RefKind == RefKind.None ? whole : new Reference(self), .. references], false)
            : run.Calls.Invoke(method, self, references, isVirtual: true);
        return [.. parts.Select(part => part.Get())];
    }

    // Roslyn does not tell how a deconstruction works when it is the whole of an expression body.
    private IMethodSymbol? OwnDeconstruct(Value whole, int count) => whole.Type is { IsTupleType: false } type
        ? type.AndBases().SelectMany(owner => owner.GetMembers(WellKnownMemberNames.DeconstructMethodName)).OfType<IMethodSymbol>().FirstOrDefault(method => method.Parameters.Length == count)
            ?? throw run.Cursor.Unsupported("an extension Deconstruct as an expression body")
        : null;

    private Func<Value, Value> Plan(IOperation target, DeconstructionInfo how, List<Action> assignments)
    {
        target = (target as IDeclarationExpressionOperation)?.Expression ?? target;
        if (target is ITupleOperation tuple)
        {
            Func<Value, Value>[] plans = [.. tuple.Elements.Select((element, i) => Plan(element, how.Nested.ElementAtOrDefault(i), assignments))];
            return whole => Objects.Tuple(run.TypeOf(tuple), [.. Parts(whole, how.Method ?? OwnDeconstruct(whole, plans.Length)).Select((part, i) => plans[i](part))]);
        }

        Place place = run.Places.Locate(target);
        return part =>
        {
            Value value = run.Conversions.ConvertByAnyMeans(part, run.TypeOf(target));
            assignments.Add(() => place.Set(target is ILocalReferenceOperation local ? NameHints.Give(value, local.Local.Name) : value));
            return value;
        };
    }
}
