using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Finds a search of a table whose exact hit has a formula of its own. One that only picks the interval is harmless.</summary>
internal static class ExactHits
{
    public static bool AreIn(IOperation[] operations, Findings method)
    {
        IOperation[] searches = [.. operations.Where(call => call is IInvocationOperation { TargetMethod.Name: "BinarySearch" })];
        if (!searches.Any(method.Computing.Contains))
        {
            return false;
        }

        IOperation body = searches[0].Ancestors().Last();
        bool IsResult(IOperation side) => searches.Contains(side)
            || (side.Variable() is { } index && LoopShapes.Writes(body, index).Any(write => write.Descendants().Any(searches.Contains)));
        bool TestsSign(IOperation test) => test switch
        {
            IBinaryOperation binary => IsResult(binary.LeftOperand) && binary.RightOperand.ConstantValue.Value is 0 or -1,
            IIsPatternOperation pattern => IsResult(pattern.Value),
            _ => false,
        };
        return operations.Any(branch => branch switch
        {
            IConditionalOperation choice => choice.Condition.DescendantsAndSelf().Any(TestsSign) && DecidesMoreThanAnIndex(choice),
            ISwitchExpressionOperation choice => IsResult(choice.Value) && !choice.Type.IsWhole(),
            ISwitchOperation choice => IsResult(choice.Value),
            _ => false,
        });
    }

    private static bool DecidesMoreThanAnIndex(IConditionalOperation choice) => choice.ChildOperations.Skip(1)
        .SelectMany(side => side.DescendantsAndSelf())
        .Any(part => part.Type.IsDouble() || part is IReturnOperation { ReturnedValue: var value } && !(value?.Type).IsWhole());
}
