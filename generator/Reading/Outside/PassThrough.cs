using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Leaves a call whose arguments do not depend on the state to be made at run time. A call that is shown to be pure may be shared,
/// and gets copies of local arrays. Any other runs once, in the model's order, on the real objects; or it is refused.
/// </summary>
internal sealed class PassThrough(
    Compilation compilation, Sources sources, Cursor cursor, Timeline timeline, Visibility visibility, SideEffects sideEffects,
    EffectAnalysis effects, Flow flow, References references, Renderer renderer, Externals externals, Handover handover, LocalArrays arrays,
    CallSyntax callSyntax, CopiedCall copiedCall)
{
    /// <param name="actual">The method that runs, if that is known.</param>
    public Value Call(IMethodSymbol method, IMethodSymbol? actual, Place? receiver, Value[] arguments, bool isVirtual)
    {
        if (sideEffects.Unrepeatable(actual ?? method) is { } source)
        {
            string name = $"{source.ContainingType.Name}.{(source.AssociatedSymbol ?? source).Name}";
            throw cursor.Error(Rules.SideEffect, $"'{name}' gives another result each time");
        }

        Writes writes = effects.Of(actual ?? method, actual is not null, [.. arguments.Select(KnownType)]);
        var call = new OutsideCall(
            method,
            isVirtual,
            receiver is null ? null : Receiver(method, actual ?? method, receiver, writes),
            [.. method.Parameters.Select(parameter => Argument(parameter, arguments[parameter.Ordinal], writes))],
            writes.IsUnbounded);

        RequireNoView(call);
        HandOver(call);
        bool isForEffect = method.ValueType().SpecialType == SpecialType.System_Void
            || cursor.Syntax is InvocationExpressionSyntax { Parent: ExpressionStatementSyntax };
        if (isForEffect && !call.Operands.Any(operand => IsFilled(call, operand)))
        {
            throw cursor.Error(Rules.SideEffect, $"'{call.Name}' is called for its effect alone");
        }

        if (call.HasEffects)
        {
            RequireOrder(call);
        }

        return isForEffect || call.Operands.Any(operand => CopiedCall.IsCopied(call, operand))
            ? copiedCall.Make(call)
            : NameHints.Give(externals.Call(call, method.ValueType(), Direct(call)), method.AssociatedSymbol?.Name ?? "");
    }

    /// <summary>Writes the call of a constructor later, if its result is ever passed on. Null where that would not give the same.</summary>
    public Func<Code>? Recipe(IMethodSymbol constructor, Value[] arguments)
    {
        Value[] values = [.. arguments.Select(argument => argument is Reference reference ? reference.Place.Get() : argument)
            .Select(value => value is Sequence { Storage.Source: null } items ? arrays.Copy(items) : value)];
        IEnumerable<Value> parts =
            values.SelectMany(value => value is Sequence { Storage.Source: null } items ? items.Read(cursor) : [value]);
        if (constructor.Parameters.Any(Symbols.IsWritten) || !parts.All(IsLasting))
        {
            return null;
        }

        return () =>
        {
            Code[] codes = [.. values.Select((value, i) => renderer.Render(value, constructor.Parameters[i].Type))];
            Code creation = callSyntax.Spell(constructor, Code.Text(""), codes);
            return visibility.CanReach(constructor) ? (Code)$"({creation})" : throw visibility.OutOfReach(constructor);
        };
    }

    private static bool IsLasting(Value value) => value is Instance instance
        ? instance.Type!.AndBases().SelectMany(Symbols.InstanceFields).All(field => field.IsReadOnly)
        : value.IsImmutable();

    // A statement is worth making if it leaves its results in a variable, or in an array that the model can read.
    private static bool IsFilled(OutsideCall call, Operand operand) => operand switch
    {
        { IsWritten: false } => false,
        { Variable: { } variable } => variable.IsLocal,
        { Index: >= 0 } when call.Method.Parameters[operand.Index].IsParams => false,
        _ => operand.Type is IArrayTypeSymbol || operand.Type.IsSpan() || operand.Value.IsHandedOver,
    };

    private static bool IsShared(ITypeSymbol type) => (type.IsReferenceType && !type.IsPlain()) || type.Path() == "System.Span";

    private ITypeSymbol? KnownType(Value value) => value switch
    {
        Reference reference => KnownType(reference.Place.Get()),
        Sequence { Storage: var storage } when storage.Source is null || storage.IsArray =>
            compilation.CreateArrayTypeSymbol(storage.Element),
        Literal or Position or Extent => value.Type,
        Choice choice => KnownType(choice.IfTrue) is var type && type.Is(KnownType(choice.IfFalse)) ? type : compilation.ObjectType,
        _ => value.Type ?? compilation.ObjectType,
    };

    private Operand Receiver(IMethodSymbol method, IMethodSymbol actual, Place receiver, Writes writes)
    {
        Value value = receiver.Get();
        bool isWritten = writes.Includes(Writes.Receiver);
        if (method.ContainingType.IsExtensionBlock() || value.Type is not { IsValueType: true } type || type.IsSpan())
        {
            bool isObject = value.Type is not { IsValueType: true } && IsShared(method.ContainingType);
            return new Operand(Writes.Receiver, method.ContainingType, value, null, isWritten && (isObject || value.Type.IsSpan()));
        }

        bool isInherited = actual.ContainingType.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType;
        isWritten &= type.IsMutableStruct() && !actual.IsReadOnly && !isInherited;
        return isWritten && !method.ContainingType.IsValueType
            ? throw cursor.Unsupported("a call through an interface that may change a struct")
            : new Operand(Writes.Receiver, method.ContainingType, value, isWritten ? receiver : null, isWritten);
    }

    private Operand Argument(IParameterSymbol parameter, Value argument, Writes writes)
    {
        if (parameter.RefKind != RefKind.None)
        {
            Place variable = references.Dereference(argument);
            return new Operand(parameter.Ordinal, parameter.Type, variable.Get(), variable, parameter.IsWritten());
        }

        bool isWritten = writes.Includes(parameter.Ordinal) && IsShared(parameter.Type);
        return isWritten && parameter.Type.IsReferenceType && argument.Type.IsMutableStruct()
            ? throw cursor.Unsupported("a boxed struct in a call that may change it")
            : new Operand(parameter.Ordinal, parameter.Type, argument, null, isWritten);
    }

    // A span or a reference into a copy would miss what the model later writes to the original.
    private void RequireNoView(OutsideCall call)
    {
        bool returnsView = call.Method.RefKind != RefKind.None || call.Method.ValueType().IsRefLikeType;
        bool comparesViews = call.Method.Name is "Overlaps" or "op_Equality" or "op_Inequality" && call.Arguments[0].Type.IsSpan();
        bool IsLocal(Operand operand) => operand.Variable is not null || handover.Locals(operand.Value).Any();
        if ((returnsView || comparesViews) && call.Operands.Any(IsLocal))
        {
            throw cursor.Unsupported($"'{call.Name}' on a local variable or array, since it works on addresses");
        }

        // A span is not kept in a variable but made again for each use, which only a plain view allows.
        if (call.Method.ValueType().IsRefLikeType && (call.HasEffects || (timeline.IsOrdered && sources.Has(call.Method))))
        {
            throw cursor.Unsupported($"the span that '{call.Name}' returns, beside calls that may have side effects");
        }
    }

    // A copy will do for a local that the callee cannot keep, cannot meet twice, and changes only where the change is copied back.
    private void HandOver(OutsideCall call)
    {
        List<(Value Local, Operand Operand)> locals =
        [
            .. from operand in call.Operands
               where operand.Index < 0 || call.Method.Parameters[operand.Index].RefKind != RefKind.Out
               from local in handover.Locals(operand.Value)
               select (local, operand),
        ];
        ILookup<Cell?, (Value Local, Operand Operand)> uses = locals.ToLookup(use => use.Local.Home);
        foreach ((Value local, Operand operand) in locals)
        {
            bool isWhole = ReferenceEquals(local, operand.Value);
            bool isOnStack = isWhole && operand.Variable is null && operand.Type.IsValueType;
            bool isKept = call.MayKeepOperands && !isOnStack;
            bool isChanged = operand.IsWritten && !IsBuffer(local, operand);
            bool isMetTwice = uses[local.Home].Count() > 1 && !uses[local.Home].All(use => IsBuffer(use.Local, use.Operand));
            if (isKept || isChanged || isMetTwice || local.IsHandedOver)
            {
                handover.Give(local);
            }
        }

        static bool IsBuffer(Value local, Operand operand) => ReferenceEquals(local, operand.Value) && operand.Variable is null
            && (operand.Type is IArrayTypeSymbol || operand.Type.IsSpan()) && (operand.Index >= 0 || !operand.IsWritten);
    }

    private void RequireOrder(OutsideCall call)
    {
        if (flow.Route.Condition.IsVarying)
        {
            string cause = $"'{call.Name}' may have side effects and runs only for some states (call it before the branch)";
            throw cursor.Error(Rules.SideEffect, cause);
        }
    }

    private Code Direct(OutsideCall call)
    {
        Code[] arguments = [.. call.Arguments.Select(argument => Direct(call, argument))];
        return call.Receiver is { Variable: { } variable }
            ? callSyntax.Spell(call.Method, RealVariable(call, variable), arguments)
            : callSyntax.Reach(call.Method, call.Receiver?.Value, arguments, call.IsVirtual);
    }

    private Code Direct(OutsideCall call, Operand argument)
    {
        if (call.HasEffects && argument.Variable is { IsLocal: false } variable)
        {
            string modifier = CallSyntax.IsQualified(call.Method) || call.Method.MethodKind == MethodKind.Constructor ? "in " : "";
            return $"{modifier}{RealVariable(call, variable)}";
        }

        return renderer.Render(argument.Value, argument.Type);
    }

    private Code RealVariable(OutsideCall call, Place variable) =>
        (visibility.CanReach(call.Method) ? variable.Spelling?.Invoke() : null) ?? throw CopiedCall.OnCopy(cursor, call);
}
