using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Makes a call on copies of the model's variables and buffers, and copies them back. The call goes into a lambda that returns,
/// as one tuple, its result and all that it may have changed.
/// </summary>
internal sealed class CopiedCall(Interpreter run)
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
        ITypeSymbol result = returns ? method.ValueType() : run.Boolean;
        ITypeSymbol all = copied.Length == 0 ? result : run.Compilation.CreateTupleTypeSymbol([result, .. copied.Select(CopyType)]);
        string outputs = string.Join(", ", [returns ? "result" : "true", .. copied.Select(Name)]);
        string body = $"{(returns ? "var result = " : "")}{Invocation(call)}; return ({outputs});";
        Value outcome = run.Externals.Call(call, all, Access.Lambda(run.Access.Name(all), body, Inputs(call)));

        Value[] parts = copied.Length == 0 ? [outcome] : run.Objects.Elements(outcome);
        run.Failures.Optionally(() =>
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

    private static string Name(Operand operand) => operand.Index < 0 ? "self" : FormattableString.Invariant($"a{operand.Index}");

    private void RequireReach(OutsideCall call, Operand[] copied)
    {
        IMethodSymbol method = call.Method;
        bool skipsOverride = !call.IsVirtual && !method.IsStatic && method.CanBeOverridden();
        bool needsStack = method.ValueType().IsRefLikeType || copied.Any(operand => CopyType(operand).IsRefLikeType);
        if (!run.Access.CanReach(method) || skipsOverride || needsStack)
        {
            throw run.Cursor.Error(Rules.Inaccessible, method, run.Host);
        }

        if (call.HasEffects && call.Operands.Any(operand => operand.Variable is { IsLocal: false } && !IsCopied(call, operand)))
        {
            throw OnCopy(run.Cursor, call);
        }
    }

    private ITypeSymbol CopyType(Operand operand) => operand is { IsLent: true, Value: Sequence { Storage: var storage } }
        ? run.Compilation.CreateArrayTypeSymbol(storage.Element, storage.Dimensions.Length)
        : operand.Type;

    private List<(string Type, string Name, string Code)> Inputs(OutsideCall call)
    {
        List<(string Type, string Name, string Code)> inputs = [];
        foreach (Operand operand in call.Operands.Where(operand => First(call, operand).Index == operand.Index))
        {
            ITypeSymbol type = IsCopied(call, operand) ? CopyType(operand) : operand.Type;
            bool isOutput = operand.Index >= 0 && call.Method.Parameters[operand.Index].RefKind == RefKind.Out;
            string code = isOutput ? "default" : run.Renderer.Render(operand.Value, type);
            inputs.Add((run.Access.Name(type), Name(operand), code));
        }

        return inputs;
    }

    private string Invocation(OutsideCall call)
    {
        IMethodSymbol method = call.Method;
        string qualifier = call.Receiver is { } receiver ? Name(receiver)
            : CallSyntax.IsQualified(method) ? run.Access.Name(method.ContainingType)
            : "";
        return run.CallSyntax.Spell(method, qualifier, [.. call.Arguments.Select(Argument)]);

        string Argument(Operand argument)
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
            CopyElements(after, (Sequence)operand.Value);
        }

        if (!before.SequenceEqual(others.SelectMany(Contents)))
        {
            throw run.Cursor.Unsupported($"arguments of '{call.Name}' that overlap, in a call that is not inlined");
        }
    }

    private List<Value> Contents(Operand operand) =>
        operand.IsLent ? run.Sequences.Read((Sequence)operand.Value) : operand.Variable is { IsLocal: true } variable ? [variable.Get()] : [];

    private void CopyElements(Value after, Sequence items)
    {
        for (int i = 0; i < items.Length; i++)
        {
            int[] subscripts = items.Storage.Dimensions.Length > 1 ? items.Storage.Subscripts(i) : [i];
            items[i].Set(run.Sequences.Element(after, [.. subscripts.Select(run.Int)], copies: false).Get());
        }
    }
}
