using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>The receiver or one argument of a call that is passed through.</summary>
/// <param name="Index">Its number, as <see cref="Writes"/> counts.</param>
/// <param name="Type">The type that the callee sees.</param>
/// <param name="Variable">Set where the callee works on the variable itself: by reference, or as the struct of its method.</param>
/// <param name="IsWritten">Whether the callee may change the variable or, without one, the elements or fields.</param>
internal sealed record Operand(int Index, ITypeSymbol Type, Value Value, Place? Variable, bool IsWritten)
{
    /// <summary>Whether this is a local array or span, of which the callee gets a copy.</summary>
    public bool IsLent => Variable is null && Value is Sequence { Storage.Source: null } && !Value.IsHandedOver;
}

/// <summary>A call that is passed through, and what it may do to its operands.</summary>
/// <param name="Method">The method that the model names.</param>
/// <param name="IsUnbounded">Whether it may change anything, beyond its operands.</param>
internal sealed record OutsideCall(IMethodSymbol Method, bool IsVirtual, Operand? Receiver, Operand[] Arguments, bool IsUnbounded)
{
    public string Name =>
        Method.MethodKind == MethodKind.Constructor ? Method.ContainingType.Name : (Method.AssociatedSymbol ?? Method).Name;

    public IEnumerable<Operand> Operands => Receiver is null ? Arguments : [Receiver, .. Arguments];

    /// <summary>Whether a reference can come back from the call, in its result or in an operand.</summary>
    public bool ReturnsReferences => !Method.ValueType().IsPlain() || Operands.Any(TakesReferences);

    public bool MayKeepOperands => IsUnbounded || ReturnsReferences;

    /// <summary>Whether it may change memory that is not the model's own.</summary>
    public bool HasEffects =>
        IsUnbounded || Operands.Any(operand => operand.IsWritten && !operand.IsLent && operand.Variable is not { IsLocal: true });

    private static bool TakesReferences(Operand operand)
    {
        bool holdsElements = operand.Variable is null && (operand.Type is IArrayTypeSymbol || operand.Type.IsSpan());
        return operand.IsWritten && !(holdsElements ? operand.Type.Element()! : operand.Type).IsPlain();
    }
}
