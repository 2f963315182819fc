using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Follows the state through statements and expressions. A kind that is not listed here may be used only without the state.</summary>
internal sealed class Tracer : ITracer
{
    private readonly Memory memory;
    private readonly CallTracer calls;
    private readonly PlaceTracer places;
    private readonly OperatorTracer operators;
    private readonly PatternTracer patterns;
    private readonly ClosureTracer closures;
    private readonly CancellationToken cancellation;

    public Tracer(Memory memory, ReadContext context)
    {
        this.memory = memory;
        Sources sources = context.Sources;
        cancellation = context.Cancellation;
        calls = new CallTracer(this, memory, sources, context.Compilation);
        places = new PlaceTracer(this, memory, calls, sources);
        operators = new OperatorTracer(this, memory, calls);
        patterns = new PatternTracer(this, memory, places);
        closures = new ClosureTracer(this, memory, calls, sources);
    }

    public CallTracer Calls => calls;

    /// <summary>Null unless the time is followed too.</summary>
    public HiddenTime? Time { get; init; }

    /// <summary>The doubles that are taken to depend on the state although nothing computes them from it; see <see cref="Brackets"/>.</summary>
    public HashSet<IOperation> Brackets { get; } = [];

    public Facts Trace(Activation call, IOperation? operation)
    {
        if (operation is null || operation.ConstantValue.HasValue)
        {
            return Facts.None;
        }

        cancellation.ThrowIfCancellationRequested();
        Facts value = memory.As(Dispatch(call, operation), call.TypeOf(operation));
        if (Brackets.Contains(operation))
        {
            call.Computing.Add(operation);
            value = memory.State;
        }

        if (!memory.Carries(value))
        {
            return value;
        }

        call.Carrying.Add(operation);
        if (call.TypeOf(operation).IsDouble() && (Messages.OnlyShow(operation) || Time?.Hides(operation) == true))
        {
            call.Shown.Add(operation);
            return Facts.None;
        }

        return value;
    }

    public Facts Locate(Activation call, IOperation operation) => places.Locate(call, operation);

    public void Assign(Activation call, IOperation target, Facts value, ITypeSymbol? type) => places.Assign(call, target, value, type);

    private Facts Dispatch(Activation call, IOperation operation) => operation switch
    {
        IFieldReferenceOperation field when closures.FixedDelegate(field) is { } initializer => Trace(call, initializer),
        _ when PlaceTracer.NamesPlace(operation) => places.Read(call, operation),
        IBinaryOperation or IUnaryOperation or ICompoundAssignmentOperation or IIncrementOrDecrementOperation or IConversionOperation =>
            operators.Trace(call, operation),
        IInvocationOperation { TargetMethod.MethodKind: MethodKind.LocalFunction } local => closures.CallLocal(call, local),
        IInvocationOperation invocation => calls.Trace(call, invocation),
        IObjectCreationOperation creation => places.Initialize(call, calls.Trace(call, creation), creation.Initializer),
        ITypeParameterObjectCreationOperation creation => places.Initialize(call, calls.Trace(call, creation), creation.Initializer),
        IWithOperation copy => places.Initialize(call, Copy(call, copy), copy.Initializer),
        IAnonymousObjectCreationOperation creation => Anonymous(call, creation),
        IArrayCreationOperation array => Fresh(call, array, Facts.Union(array.ChildOperations.Select(part => Trace(call, part)))),
        IArrayInitializerOperation items => Facts.Union(items.ElementValues.Select(item => Trace(call, item))),
        ICollectionExpressionOperation items => Collection(call, items),
        { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } =>
            Fresh(call, operation, Facts.Union(operation.ChildOperations.Select(part => Trace(call, part)))),
        ITupleOperation tuple => Facts.Union(tuple.Elements.Select((item, i) => Trace(call, item).In(PlaceTracer.Item(i)))),
        IDelegateCreationOperation creation => closures.Create(call, creation),
        ISimpleAssignmentOperation or ICoalesceAssignmentOperation or IDeconstructionAssignmentOperation =>
            places.Assign(call, (IAssignmentOperation)operation),
        IConditionalOperation branch => Either(call, branch),
        ICoalesceOperation either => Converted(call, either.Value, either) | Trace(call, either.WhenNull),
        IConditionalAccessOperation access => places.Within(call, access, Trace(call, access.Operation), access.WhenNotNull),
        IIsPatternOperation or ISwitchExpressionOperation or ISwitchOperation => patterns.Trace(call, operation),
        IVariableDeclaratorOperation variable => Declare(call, variable),
        IReturnOperation exit => Return(call, exit),
        ILoopOperation loop => Loop(call, loop),
        ITranslatedQueryOperation query => Trace(call, query.Operation),
        ILocalFunctionOperation or IDefaultValueOperation or INameOfOperation => Facts.None,
        IIsTypeOperation or IThrowOperation => Children(call, operation, mayHoldState: true),
        IUsingOperation or IUsingDeclarationOperation => Disposes(call, operation),
        _ => Children(call, operation, mayHoldState: operation.Syntax is not ExpressionSyntax || IsStatement(operation)),
    };

    private static bool IsStatement(IOperation operation) =>
        operation is IBlockOperation or IExpressionStatementOperation || Messages.IsInThrow(operation);

    private Facts Children(Activation call, IOperation operation, bool mayHoldState)
    {
        Facts parts = Facts.Union(operation.ChildOperations.Select(child => Trace(call, child)));
        if (memory.Reaches(parts) && (!mayHoldState || operation is IInterpolationOperation) && !Messages.IsInThrow(operation))
        {
            throw operation.Unsupported(operation is IInterpolationOperation ? "the state as text" : null);
        }

        return operation.Type is null ? Facts.None : memory.Outside;
    }

    private Facts Disposes(Activation call, IOperation statement)
    {
        Children(call, statement, mayHoldState: true);
        IOperation resources = (statement as IUsingOperation)?.Resources ?? statement;
        IEnumerable<Facts> values = resources.DescendantsAndSelf().OfType<IVariableDeclaratorOperation>()
            .Select(variable => Facts.Of(call.Variable(variable.Symbol)));
        bool holdsState = memory.Reaches(Facts.Union(values)) || (resources.Type is not null && memory.Reaches(Trace(call, resources)));
        return holdsState ? throw statement.Unsupported("'using' on an object that holds the state") : Facts.None;
    }

    private Facts Fresh(Activation call, IOperation creation, Facts contents)
    {
        Facts created = Facts.Of(call.Object(creation));
        memory.Store(created, contents, creation);
        return created;
    }

    private Facts Anonymous(Activation call, IAnonymousObjectCreationOperation creation) => Fresh(call, creation, Facts.Union(
        from ISimpleAssignmentOperation member in creation.Initializers
        select Trace(call, member.Value).In(((IPropertyReferenceOperation)member.Target).Property.Name)));

    private Facts Copy(Activation call, IWithOperation copy)
    {
        Facts original = Trace(call, copy.Operand);
        ITypeSymbol type = call.TypeOf(copy)!;
        if (type.IsValueType)
        {
            return original;
        }

        bool copiesByItself = type.AndBases().SelectMany(owner => owner.InstanceConstructors)
            .Any(other => other is { IsImplicitlyDeclared: false, Parameters: [var only] } && only.Type.Is(other.ContainingType));
        if (copiesByItself && memory.Reaches(original))
        {
            throw copy.Unsupported("'with' on a record that has its own copy constructor");
        }

        Facts created = Facts.Of(call.Object(copy, type.IsSealed ? type : null));
        memory.Store(created, memory.Load(original), copy);
        return created;
    }

    private Facts Collection(Activation call, ICollectionExpressionOperation collection)
    {
        ITypeSymbol type = call.TypeOf(collection)!;
        Facts items = Facts.Union(collection.Elements.Select(item => item is ISpreadOperation spread
            ? places.Silently(places.Elements(Trace(call, spread.Operand), spread), Resolve(call, spread.ElementType), type.Element(), spread)
            : Trace(call, item)));
        if (type is IArrayTypeSymbol || Containers.IsContainer(type))
        {
            return Fresh(call, collection, items);
        }

        return memory.Reaches(items) ? throw collection.Unsupported($"the state in a '{type.Name}'") : memory.Outside;
    }

    private static ITypeSymbol? Resolve(Activation call, ITypeSymbol? type) => type is null ? null : call.Types.Resolve(type);

    private Facts Converted(Activation call, IOperation value, IOperation result) =>
        places.Silently(Trace(call, value), call.TypeOf(value), call.TypeOf(result), result);

    private Facts Either(Activation call, IConditionalOperation branch)
    {
        Trace(call, branch.Condition);
        return Trace(call, branch.WhenTrue) | Trace(call, branch.WhenFalse);
    }

    private Facts Declare(Activation call, IVariableDeclaratorOperation variable)
    {
        if (variable.GetVariableInitializer()?.Value is { } value)
        {
            memory.Store(Facts.Of(call.Variable(variable.Symbol)), variable.Symbol.IsRef ? Locate(call, value) : Trace(call, value), variable);
        }

        return Facts.None;
    }

    private Facts Return(Activation call, IReturnOperation exit)
    {
        if (exit.ReturnedValue is { } value)
        {
            IMethodSymbol function = exit.Function() ?? Sources.Definition(call.Method);
            Facts result = function.RefKind == RefKind.None ? Trace(call, value) : Locate(call, value);
            memory.Store(Facts.Of(call.Result(function)), exit.Kind == OperationKind.YieldReturn ? Fresh(call, exit, result) : result, exit);
        }

        return Facts.None;
    }

    private Facts Loop(Activation call, ILoopOperation loop)
    {
        IOperation[] before = loop switch
        {
            IForLoopOperation counted => [.. counted.Before],
            IForEachLoopOperation each => [each.Collection, each.LoopControlVariable],
            _ => [],
        };
        Facts[] values = [.. before.Take(loop is IForEachLoopOperation ? 1 : before.Length).Select(part => Trace(call, part))];
        if (loop is IForEachLoopOperation items)
        {
            places.BindItem(call, items, values[0]);
        }

        LoopWrites writes = call.Loops.TryGetValue(loop, out LoopWrites? known) ? known : call.Loops[loop] = new LoopWrites(call, loop.Body);
        memory.Loops.Add(writes);
        foreach (IOperation part in loop.ChildOperations.Except(before))
        {
            Trace(call, part);
        }

        memory.Loops.RemoveAt(memory.Loops.Count - 1);
        return Facts.None;
    }
}
