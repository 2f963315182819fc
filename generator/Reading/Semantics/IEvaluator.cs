using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>The one way for a part of the reader to have nested code read by the parts above it.</summary>
internal interface IEvaluator
{
    Value Evaluate(IOperation expression);

    Node Test(IOperation condition);

    void Run(IOperation? statement);

    /// <summary>Makes a call as it is written. One that returns by reference gives the reference.</summary>
    Value Call(IInvocationOperation call);

    /// <summary>Calls a method, an accessor or an operator on values.</summary>
    Value Invoke(IMethodSymbol method, Place? receiver, Value[] arguments, bool isVirtual);
}
