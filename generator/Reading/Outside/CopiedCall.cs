using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Makes a call on copies of the model's variables and buffers, and copies them back. The call goes into a lambda that returns,
/// as one tuple, its result and all that it may have changed.
/// </summary>
internal sealed class CopiedCall(
    Compilation compilation, Cursor cursor, Visibility visibility, Basics basics, Failures failures, Renderer renderer, Externals externals,
    Access access, CallSyntax callSyntax)
{
    /// <summary>Whether an operand must come back. An array that is passed twice does, so that the callee gets it as one.</summary>
    public static bool IsCopied(OutsideCall call, Operand operand) => operand switch
    {
        { Variable: { } variable } => operand.IsWritten && (variable.IsLocal || operand.Index >= 0),
        { IsLent: true, Index: >= 0 } => call.Arguments.Any(other => other.IsLent && other.Value.Equals(operand.Value)
            && (other.IsWritten || (other.Index != operand.Index && other.Type is IArrayTypeSymbol))),
        _ => false,
    };

    public static ProblemException OnCopy(Cursor cursor, OutsideCall call) =>
        cursor.Error(Rules.SideEffect, $"'{call.Name}' may change a variable outside the model that generated code can only copy");

    public Value Make(OutsideCall call)
    {
        IMethodSymbol method = call.Method;
        Operand[] copied = [.. call.Operands.Where(operand => IsCopied(call, operand) && First(call, operand).Index == operand.Index)];
        RequireReach(call, copied);

        bool returns = method.ValueType().SpecialType != SpecialType.System_Void;
        ITypeSymbol result = returns ? method.ValueType() : basics.Boolean;
        ITypeSymbol all = copied.Length == 0 ? result : compilation.CreateTupleTypeSymbol([result, .. copied.Select(CopyType)]);
        string outputs = string.Join(", ", [returns ? "result" : "true", .. copied.Select(Name)]);
        Code body = $"{(returns ? "var result = " : "")}{Invocation(call)}; return ({outputs});";
        Value outcome = externals.Call(call, all, Access.Lambda(visibility.Name(all), body, Inputs(call)));

        Value[] parts = copied.Length == 0 ? [outcome] : Elements((Opaque)outcome);
        failures.Optionally(() =>
        {
            foreach ((Operand operand, Value after) in copied.Zip(parts.Skip(1), (operand, after) => (operand, after)))
            {
                CopyBack(call, operand, after);
            }
        });
        return returns ? parts[0] : Value.None;
    }

    // Of the arguments that are one and the same buffer, the first stands for all.
    private static Operand First(OutsideCall call, Operand operand) => operand.IsLent && IsCopied(call, operand)
        ? call.Arguments.First(other => other.IsLent && other.Value.Equals(operand.Value))
        : operand;

    private static string Name(Operand operand) => operand.Index < 0 ? "self" : CallSyntax.ArgumentName(operand.Index);

    private Value[] Elements(Opaque tuple) =>
        [.. ((INamedTypeSymbol)tuple.Type!).TupleElements.Select(element => access.Read(tuple, element))];

    private void RequireReach(OutsideCall call, Operand[] copied)
    {
        IMethodSymbol method = call.Method;
        bool skipsOverride = !call.IsVirtual && !method.IsStatic && method.CanBeOverridden();
        bool needsStack = method.ValueType().IsRefLikeType || copied.Any(operand => CopyType(operand).IsRefLikeType);
        if (!visibility.CanReach(method) || skipsOverride || needsStack)
        {
            throw visibility.OutOfReach(method);
        }

        if (call.HasEffects && call.Operands.Any(operand => operand.Variable is { IsLocal: false } && !IsCopied(call, operand)))
        {
            throw OnCopy(cursor, call);
        }
    }

    private ITypeSymbol CopyType(Operand operand) => operand is { IsLent: true, Value: Sequence { Storage: var storage } }
        ? compilation.CreateArrayTypeSymbol(storage.Element, storage.Dimensions.Length)
        : operand.Type;

    private List<LambdaInput> Inputs(OutsideCall call)
    {
        List<LambdaInput> inputs = [];
        foreach (Operand operand in call.Operands.Where(operand => First(call, operand).Index == operand.Index))
        {
            ITypeSymbol type = IsCopied(call, operand) ? CopyType(operand) : operand.Type;
            bool isOutput = operand.Index >= 0 && call.Method.Parameters[operand.Index].RefKind == RefKind.Out;
            Code code = isOutput ? Code.Text("default") : renderer.Render(operand.Value, type);
            inputs.Add(new LambdaInput(visibility.Name(type), Name(operand), code));
        }

        return inputs;
    }

    private Code Invocation(OutsideCall call)
    {
        IMethodSymbol method = call.Method;
        string qualifier = call.Receiver is { } receiver ? Name(receiver)
            : CallSyntax.IsQualified(method) ? visibility.Name(method.ContainingType)
            : "";
        return callSyntax.Spell(method, Code.Text(qualifier), [.. call.Arguments.Select(Argument)]);

        Code Argument(Operand argument)
        {
            RefKind kind = method.Parameters[argument.Index].RefKind;
            string modifier = kind switch { RefKind.Out => "out ", RefKind.Ref => "ref ", RefKind.None => "", _ => "in " };
            string cast = argument.Type.IsSpan() && kind == RefKind.None ? $"({argument.Type.FullName()})" : "";
            return $"{modifier}{cast}{Name(First(call, argument))}";
        }
    }

    // Two operands overlap if copying one back changes the other. The callee would have seen that, and on copies it did not.
    private void CopyBack(OutsideCall call, Operand operand, Value after)
    {
        Operand[] others = [.. call.Operands.Where(other => First(call, other).Index != operand.Index)];
        List<Value> before = [.. others.SelectMany(Contents)];
        if (operand.Variable is { } variable)
        {
            variable.Set(after);
        }
        else if (call.Arguments.Any(other => other.IsWritten && First(call, other).Index == operand.Index))
        {
            CopyElements((Opaque)after, (Sequence)operand.Value);
        }

        if (!before.SequenceEqual(others.SelectMany(Contents)))
        {
            throw cursor.Unsupported($"arguments of '{call.Name}' that overlap, in a call that is not inlined");
        }
    }

    private List<Value> Contents(Operand operand) =>
        operand.IsLent ? ((Sequence)operand.Value).Read(cursor) : operand.Variable is { IsLocal: true } variable ? [variable.Get()] : [];

    private void CopyElements(Opaque after, Sequence items)
    {
        for (int i = 0; i < items.Length; i++)
        {
            int[] subscripts = items.Storage.Dimensions.Length > 1 ? items.Storage.Subscripts(i) : [i];
            items[i].Set(access.Element(after, subscripts));
        }
    }
}
