using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>Finds what the operations of a call may hold. The parts that it is made of come back to it through this.</summary>
internal interface ITracer
{
    /// <summary>Traces a statement or an expression, and gives its value.</summary>
    Facts Trace(Activation call, IOperation? operation);

    /// <summary>The variable that an expression is, or else a temporary that holds its value.</summary>
    Facts Locate(Activation call, IOperation operation);

    void Assign(Activation call, IOperation target, Facts value, ITypeSymbol? type);
}

/// <summary>A call as the tracer meets it.</summary>
/// <param name="Caller">Where it stands.</param>
/// <param name="Operation">What makes it.</param>
/// <param name="Method">With the caller's type arguments put in.</param>
/// <param name="Receiver">The instance, or for a struct its place.</param>
/// <param name="Arguments">In the order of the parameters, with a place for each that is passed by reference.</param>
internal sealed record CallSite(Activation Caller, IOperation Operation, IMethodSymbol Method, Facts Receiver, Facts[] Arguments)
{
    public bool IsVirtual { get; init; }

    /// <summary>The type that the receiver is declared with.</summary>
    public ITypeSymbol? ReceiverType { get; init; }

    public Facts Inputs => Receiver | Facts.Union(Arguments);
}
