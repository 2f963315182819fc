using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>
/// What is known of one method from all the calls in which it computes with the state. One translation serves them all, since
/// an operation that is ready for the state also takes a plain number.
/// </summary>
internal sealed class Findings(IMethodSymbol method, TypeMap types, IReadOnlyList<Activation> calls)
{
    public IMethodSymbol Method { get; } = method;

    public TypeMap Types { get; } = types;

    public IReadOnlyList<Activation> Calls { get; } = calls;

    public HashSet<IOperation> Carrying { get; } = [.. calls.SelectMany(call => call.Carrying)];

    public HashSet<IOperation> Computing { get; } = [.. calls.SelectMany(call => call.Computing)];

    public HashSet<IOperation> Shown { get; } = [.. calls.SelectMany(call => call.Shown)];

    public ILookup<IOperation, Edge> Edges { get; } = calls.SelectMany(call => call.Edges).ToLookup(edge => edge.Operation);

    public HashSet<ISymbol> Recursive { get; } = new(calls.SelectMany(call => call.Recursive), SymbolEqualityComparer.Default);

    /// <summary>The comparisons that may test whether a loop has converged.</summary>
    public HashSet<IOperation> Residuals { get; } = [];

    /// <summary>The loops, and the bodies of recursive functions, that may run to convergence.</summary>
    public Dictionary<IOperation, Convergence> Iterations { get; } = [];

    /// <summary>Whether it also skips work at a tolerance or on an exact hit, which only a routine can see past.</summary>
    public bool HasShortcut { get; set; }

    /// <summary>Whether it, or what it calls, has a loop or a recursion that might not end.</summary>
    public bool MayNotEnd { get; set; }

    public OutsideUse? UseOf(IOperation call) =>
        Calls.Select(one => one.OutsideUses.TryGetValue(call, out OutsideUse use) ? use : (OutsideUse?)null).FirstOrDefault(use => use is not null);

    public ITypeSymbol? TypeOf(IOperation? operation) => operation?.Type is { } type ? Types.Resolve(type) : null;
}
