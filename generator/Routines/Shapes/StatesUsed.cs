using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Finds the entries of a span that a method may touch. Fewer states make much shorter polynomials.</summary>
internal sealed class StatesUsed(Sources sources, int length)
{
    private const int Deepest = 8;

    public IEnumerable<int> Of(IParameterSymbol span) => Of(span, 0, length, Deepest);

    private static int? Number(IOperation? index) => index?.WithoutConversions() switch
    {
        { ConstantValue.Value: int number } => number,
        IConversionOperation { Operand.ConstantValue.Value: int number } => number,
        _ => null,
    };

    private IEnumerable<int> Of(IParameterSymbol span, int start, int count, int depth)
    {
        var method = (IMethodSymbol)span.ContainingSymbol;
        if (depth == 0 || method.MethodKind != MethodKind.Ordinary || method.CanBeOverridden() || sources.Body(method) is not { } body)
        {
            return Enumerable.Range(start, count);
        }

        IParameterSymbol own = Sources.Definition(method).Parameters[span.Ordinal];
        return body.Descendants().Where(use => own.Is(use.Variable())).SelectMany(use => Through(use, start, count, depth));
    }

    private IEnumerable<int> Through(IOperation view, int start, int count, int depth)
    {
        IEnumerable<int> Part(IOperation slice, int? first, int? end) => first is { } from && end is { } to && from >= 0 && from <= to && to <= count
            ? Through(slice, start + from, to - from, depth)
            : Enumerable.Range(start, count);
        IEnumerable<int> Entry(IOperation index) => Number(index) is { } i && i >= 0 && i < count ? [start + i] : Enumerable.Range(start, count);
        return view.Parent switch
        {
            IPropertyReferenceOperation { Property.Name: "Length" } => [],
            IPropertyReferenceOperation { Arguments: [var index] } element when !IsAliased(element) => Entry(index.Value),
            IArrayElementReferenceOperation { Indices: [var index] } element when !IsAliased(element) => Entry(index),
            IImplicitIndexerReferenceOperation { Argument: IRangeOperation range } slice =>
                Part(slice, range.LeftOperand is null ? 0 : Number(range.LeftOperand), range.RightOperand is null ? count : Number(range.RightOperand)),
            IInvocationOperation { TargetMethod.Name: "Slice", Arguments: [var first, var size] } slice =>
                Part(slice, Number(first.Value), Number(first.Value) + Number(size.Value)),
            IConversionOperation conversion when conversion.Type.IsSpan() => Through(conversion, start, count, depth),
            IArgumentOperation { Parameter: { RefKind: RefKind.None } parameter } => Of(parameter, start, count, depth - 1),
            _ => Enumerable.Range(start, count),
        };
    }

    // From a reference to one entry, a span of the others can be made.
    private static bool IsAliased(IOperation element) =>
        element.Parent is IArgumentOperation { Parameter: { RefKind: not RefKind.None } parameter } && parameter.ContainingNamespace.Name == "InteropServices";
}
