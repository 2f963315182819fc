using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>In a routine whose time is a variable, finds the values of the time alone that go where a variable cannot.</summary>
/// <param name="untimed">The analysis of the same method in which the time is a plain number.</param>
/// <param name="sources">Tells which methods have source.</param>
internal sealed class HiddenTime(StateAnalysis untimed, Sources sources)
{
    private readonly HashSet<SyntaxNode> ofState =
        [.. untimed.Methods.SelectMany(method => method.Calls).SelectMany(call => call.Carrying).Select(operation => operation.Syntax)];

    /// <summary>Whether any value has been found.</summary>
    public bool IsAny { get; private set; }

    /// <summary>Whether a double that depends on the time or the state has to become a plain number.</summary>
    public bool Hides(IOperation value)
    {
        bool hides = !ofState.Contains(value.Syntax) && value.Parent switch
        {
            IArgumentOperation { Parameter: { RefKind: RefKind.None, ContainingSymbol: IMethodSymbol callee } } => IsOutOfSight(callee),
            IConversionOperation { Type: { } type, OperatorMethod: null } => type.WithoutNullable().IsOtherReal(),
            ISimpleAssignmentOperation { Target: IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } member } =>
                member.Member.IsStatic || member.Member.ContainingType.Is(untimed.Method.ContainingType),
            _ => false,
        };
        IsAny |= hides;
        return hides;
    }

    // The time is followed into searches and collections, and into methods that have source or are meant to be overridden.
    private bool IsOutOfSight(IMethodSymbol callee) =>
        sources.Body(callee) is null && MathCalls.Classify(callee) is null or MathCall.Supplied && callee.Name != "BinarySearch"
        && !(callee.IsAbstract && sources.Has(callee.ContainingType));
}
