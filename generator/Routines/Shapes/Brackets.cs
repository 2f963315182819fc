using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>
/// Finds bisections and their like. There the state only chooses the half, so the result converges while its derivatives stay
/// those of the first interval.
/// </summary>
internal static class Brackets
{
    /// <summary>The doubles that become a new end of the interval, or a step of it, where the state says so.</summary>
    public static IEnumerable<IOperation> Ends(ILoopOperation loop, Findings method, StateAnalysis analysis) =>
        from use in loop.Body.Descendants()
        where use.Variable() is not null && method.TypeOf(use).IsDouble() && !ReadOnlyFields.IsAssigned(use)
        where IsMidpoint(use, loop) || IsShrinkingStep(use, loop)
        where LoopShapes.Guards(use, loop).Any(guard => LoopShapes.Tests(guard, loop, method, analysis).Any())
        select use;

    // It lies between two variables that outlive a turn, and replaces one of them.
    private static bool IsMidpoint(IOperation use, ILoopOperation loop)
    {
        ISymbol[] targets = [.. CopiedTo(use).Where(target => Outlives(target, loop) && !target.Is(use.Variable()))];
        if (targets.Length == 0)
        {
            return false;
        }

        ISymbol[] ends =
        [
            .. LoopShapes.Writes(loop, use.Variable()!).SelectMany(write => write.Descendants()).Select(Questions.Variable).OfType<ISymbol>()
                .Where(variable => !variable.Is(use.Variable()) && Outlives(variable, loop) && IsOnlyCopiedTo(variable, loop))
                .Distinct(SymbolEqualityComparer.Default),
        ];
        return ends.Length >= 2 && targets.Any(target => ends.Contains(target, SymbolEqualityComparer.Default));
    }

    private static bool IsShrinkingStep(IOperation use, ILoopOperation loop)
    {
        IOperation value = Outermost(use.Parent is IUnaryOperation ? use.Parent : use);
        bool isAdded = value.Parent is ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract } sum
            && sum.Value == value && sum.Target.Variable() is { } total && Outlives(total, loop)
            && LoopShapes.Guards(use, loop).Any(guard => LoopShapes.Slice(guard, loop, _ => true).Any(part => total.Is(part.Variable())));
        return isAdded && LoopShapes.Writes(loop, use.Variable()!).Any(write => write is ICompoundAssignmentOperation
        {
            OperatorKind: BinaryOperatorKind.Divide or BinaryOperatorKind.Multiply,
            Value.ConstantValue.HasValue: true,
        });
    }

    private static bool Outlives(ISymbol variable, ILoopOperation loop) => !variable.IsDeclaredIn(loop.Body.Syntax);

    private static bool IsOnlyCopiedTo(ISymbol variable, ILoopOperation loop) =>
        LoopShapes.Writes(loop.Body, variable).ToList() is { Count: > 0 } writes
        && writes.All(write => write is ISimpleAssignmentOperation or IDeconstructionAssignmentOperation
            && ((IAssignmentOperation)write).Value is not IBinaryOperation && (LoopShapes.Guards(write, loop).Any() || HasChoice(write)));

    private static bool HasChoice(IOperation write) => ((IAssignmentOperation)write).Value.WithoutConversions() is IConditionalOperation;

    private static IOperation Outermost(IOperation value) =>
        value.Parent is ITupleOperation or IConversionOperation or IConditionalOperation ? Outermost(value.Parent) : value;

    private static IEnumerable<ISymbol> CopiedTo(IOperation use) =>
        Outermost(use) is var value && value.Parent is IAssignmentOperation assignment and not ICompoundAssignmentOperation && assignment.Value == value
            ? assignment.Target.DescendantsAndSelf().Select(Questions.Variable).OfType<ISymbol>()
            : [];
}
