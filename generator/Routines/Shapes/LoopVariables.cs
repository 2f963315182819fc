using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>The variables through which what a loop has computed can outlive a turn. The instance is given as its type.</summary>
internal sealed class LoopVariables
{
    private readonly ILoopOperation loop;
    private readonly DataFlowAnalysis? flow;
    private readonly List<ISymbol> written = [];
    private bool isComplete;

    public LoopVariables(ILoopOperation loop, Findings method, Memory memory, Sources sources)
    {
        this.loop = loop;
        isComplete = !loop.Descendants().Any(step => step.Kind == OperationKind.YieldReturn) && !MayBuffer(loop, method);
        foreach (Activation call in method.Calls.Where(call => call.Loops.ContainsKey(loop)))
        {
            Add(call, call.Loops[loop], memory);
        }

        flow = written.Count > 0 && loop.Body.Syntax is StatementSyntax body ? sources.Model(body).AnalyzeDataFlow(body) : null;
    }

    /// <summary>Those that the next turn reads.</summary>
    public IReadOnlyList<ISymbol> Carried => [.. written.Where(variable => variable is ITypeSymbol || FlowsIn(variable))];

    /// <summary>All that can hold such a value at the start of a turn, or null if that is not known.</summary>
    public IReadOnlyList<ISymbol>? Holders =>
        isComplete && written.All(variable => IsHolder(variable) || IsDead(variable)) ? [.. written.Where(IsHolder)] : null;

    /// <summary>Whether the turns store anything at all.</summary>
    public bool Stores { get; private set; }

    // A query may keep elements that it has computed.
    private static bool MayBuffer(ILoopOperation loop, Findings method) => loop is IForEachLoopOperation each
        && method.TypeOf(each.Collection.WithoutConversions()) is var type && type is not IArrayTypeSymbol && !type.IsSpan() && type?.Name != "List"
        && method.Calls.Any(call => call.Carrying.Any(use => use.Variable() is { } variable && variable.IsDeclaredIn(each.LoopControlVariable.Syntax)));

    private void Add(Activation call, LoopWrites writes, Memory memory)
    {
        Stores |= writes.Cells.Count > 0;

        // A caller may still hold an object that this loop has written and then let go of.
        bool writesCallers = writes.Cells.Any(cell => cell.Owner?.IsWithin(call) != true);
        isComplete &= !writes.IsIncomplete && !(writes.MovesReferences && writesCallers);
        IEnumerable<(ISymbol, Cell)> variables = call.Variables.Select(entry => (entry.Key, entry.Value)).Append((call.Method.ContainingType, call.This));
        foreach ((ISymbol variable, Cell cell) in variables)
        {
            bool outlivesTurn = variable is ITypeSymbol || !variable.IsDeclaredIn(loop.Body.Syntax);
            Facts place = Facts.Of(cell);
            bool holdsWrite = outlivesTurn && memory.Reaches(place) && Memory.Reachable(place).Overlaps(writes.Cells);
            if (holdsWrite && !written.Contains(variable, SymbolEqualityComparer.Default))
            {
                written.Add(variable);
            }
        }
    }

    private bool FlowsIn(ISymbol variable) => flow is { Succeeded: true } && flow.DataFlowsIn.Contains(variable, SymbolEqualityComparer.Default);

    private bool IsOwn(ISymbol variable) => loop.Function() is { } function
        ? variable.ContainingSymbol.Is(function)
        : variable.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.LocalFunction or MethodKind.LambdaMethod };

    private bool IsHolder(ISymbol variable) => variable is ITypeSymbol || FlowsIn(variable)
        || (IsOwn(variable) && IsInScope(variable) && flow is { Succeeded: true }
            && flow.DefinitelyAssignedOnEntry.Contains(variable, SymbolEqualityComparer.Default));

    // One that is not assigned is written before it is read, unless it is a struct that is assigned in part.
    private bool IsDead(ISymbol variable) => IsOwn(variable)
        ? !IsInScope(variable) || variable is ILocalSymbol { Type: { IsReferenceType: true } or { SpecialType: SpecialType.System_Double } }
            || variable is IParameterSymbol { RefKind: RefKind.Out }
        : loop.Function() is null;

    private bool IsInScope(ISymbol variable) => variable is IParameterSymbol
        || (variable.Locations[0].SourceSpan.Start < loop.Body.Syntax.SpanStart && loop.Ancestors().Prepend(loop).Any(scope => Declares(scope, variable)));

    private static bool Declares(IOperation scope, ISymbol local) => (scope switch
    {
        IBlockOperation block => block.Locals,
        IForLoopOperation counted => counted.Locals.AddRange(counted.ConditionLocals),
        ILoopOperation other => other.Locals,
        ISwitchOperation choice => choice.Locals,
        ISwitchCaseOperation section => section.Locals,
        IUsingOperation resource => resource.Locals,
        ICatchClauseOperation handler => handler.Locals,
        _ => [],
    }).Contains(local, SymbolEqualityComparer.Default);
}
