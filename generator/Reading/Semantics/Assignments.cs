using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Evaluates assignments of all kinds.</summary>
internal sealed class Assignments(
    Sources sources, Cursor cursor, Store store, Basics basics, CallStack stack, Objects objects, Conversions conversions,
    Operators operators, Places places, IEvaluator evaluator)
{
    public Value Evaluate(ISimpleAssignmentOperation assignment)
    {
        ISymbol? variable = (assignment.Target as ILocalReferenceOperation)?.Local
            ?? (ISymbol?)(assignment.Target as IParameterReferenceOperation)?.Parameter;
        if (assignment.IsRef)
        {
            Place referent = places.Locate(assignment.Value);
            stack.Variable(variable ?? throw cursor.Unsupported("a ref field")).Set(new Reference(referent));
            return referent.Get();
        }

        Place target = places.Locate(assignment.Target);
        Value value = evaluator.Evaluate(assignment.Value);
        target.Set(variable is null ? value : NameHints.Give(value, variable.Name));
        return value;
    }

    public Value Evaluate(ICompoundAssignmentOperation assignment)
    {
        Place target = places.Locate(assignment.Target);
        if (assignment.OperatorMethod is { IsStatic: false } inPlace)
        {
            evaluator.Invoke(stack.Frame.Types.Member(inPlace), target, [evaluator.Evaluate(assignment.Value)], isVirtual: true);
            return target.Get();
        }

        Value left = target.Get(), right = evaluator.Evaluate(assignment.Value);
        ITypeSymbol type = stack.TypeOf(assignment.Target);
        IMethodSymbol? method = stack.UserDefined(assignment.OperatorMethod, assignment.ConstrainedToType);

        // The operator works in the type of its operands, which a struct reaches by its own conversions.
        bool staysWhole = type.WithoutNullable().IsWhole() && right.Type.IsWhole();
        ITypeSymbol working = method?.Parameters[0].Type ?? (staysWhole ? type : stack.TypeOf(assignment.Value));
        Value result = operators.Lift(assignment.IsLifted, left, right, (a, b) =>
        {
            a = conversions.ConvertByAnyMeans(a, working);
            return method is null
                ? operators.Binary(assignment.OperatorKind, a, b, working.WithoutNullable(), assignment.IsChecked)
                : evaluator.Invoke(method, null, [a, b], false);
        });
        result = conversions.ConvertByAnyMeans(result, type);
        target.Set(assignment.Target is ILocalReferenceOperation local ? NameHints.Give(result, local.Local.Name) : result);
        return result;
    }

    public Value Evaluate(IIncrementOrDecrementOperation step)
    {
        Place target = places.Locate(step.Target);
        Value before = target.Get();
        IMethodSymbol? method = stack.UserDefined(step.OperatorMethod, step.ConstrainedToType);
        if (method is { IsStatic: false })
        {
            evaluator.Invoke(method, target, [], isVirtual: true);
            return target.Get();
        }

        ITypeSymbol type = stack.TypeOf(step.Target).WithoutNullable();
        BinaryOperatorKind kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        Value after = operators.Lift(step.IsLifted, before, basics.Int(1), (value, one) => method is null
            ? operators.Binary(kind, value, type.IsWhole() ? one : conversions.Convert(one, type), type, step.IsChecked)
            : evaluator.Invoke(method, null, [value], false));
        target.Set(after);
        return step.IsPostfix ? before : after;
    }

    public Value Evaluate(ICoalesceAssignmentOperation assignment)
    {
        Place target = places.Locate(assignment.Target);
        return conversions.IfNull(target.Get(), Assign, value => value);

        Value Assign()
        {
            Value value = evaluator.Evaluate(assignment.Value);
            target.Set(value);
            return value;
        }
    }

    public Value Evaluate(IDeconstructionAssignmentOperation assignment) => Deconstruct(
        assignment.Target,
        () => evaluator.Evaluate(assignment.Value),
        sources.Model(assignment.Syntax).GetDeconstructionInfo((AssignmentExpressionSyntax)assignment.Syntax));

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
            return objects.Elements(whole);
        }

        method = stack.Frame.Types.Member(method);
        IEnumerable<IParameterSymbol> outputs = method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out);
        Place[] parts = [.. outputs.Select(_ => store.Temporary(Value.None))];
        Value[] targets = [.. parts.Select(part => new Reference(part))];
        Place self = store.Temporary(whole);
        Value First() => method.Parameters[0].RefKind == RefKind.None ? whole : new Reference(self);
        _ = method.IsStatic
            ? evaluator.Invoke(method, null, [First(), .. targets], false)
            : evaluator.Invoke(method, self, targets, isVirtual: true);
        return [.. parts.Select(part => part.Get())];
    }

    // Roslyn does not tell how a deconstruction works when it is the whole of an expression body.
    private IMethodSymbol? OwnDeconstruct(Value whole, int count) => whole.Type is { IsTupleType: false } type
        ? type.AndBases().SelectMany(owner => owner.GetMembers(WellKnownMemberNames.DeconstructMethodName))
            .OfType<IMethodSymbol>().FirstOrDefault(method => method.Parameters.Length == count)
            ?? throw cursor.Unsupported("an extension Deconstruct as an expression body")
        : null;

    private Func<Value, Value> Plan(IOperation target, DeconstructionInfo how, List<Action> assignments)
    {
        target = (target as IDeclarationExpressionOperation)?.Expression ?? target;
        if (target is ITupleOperation tuple)
        {
            Func<Value, Value>[] plans =
                [.. tuple.Elements.Select((element, i) => Plan(element, how.Nested.ElementAtOrDefault(i), assignments))];
            Value[] Split(Value whole) => Parts(whole, how.Method ?? OwnDeconstruct(whole, plans.Length));
            return whole => Objects.Tuple(stack.TypeOf(tuple), [.. Split(whole).Select((part, i) => plans[i](part))]);
        }

        Place place = places.Locate(target);
        return part =>
        {
            Value value = conversions.ConvertByAnyMeans(part, stack.TypeOf(target));
            assignments.Add(() => place.Set(target is ILocalReferenceOperation local ? NameHints.Give(value, local.Local.Name) : value));
            return value;
        };
    }
}
