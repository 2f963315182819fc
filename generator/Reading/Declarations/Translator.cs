using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Chooses the back end for an annotated method.</summary>
internal sealed class Translator(IMethodSymbol method, ReadContext context)
{
    public Translation Translate(string attribute, ParameterSpec[] parameters, bool expectsAllOutputs) =>
        new Unrolled(new MethodReader(method, context).Read(attribute, parameters, expectsAllOutputs));
}
