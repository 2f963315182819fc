using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>An arithmetic expression of a twin, before it is written.</summary>
/// <param name="Precedence">How tightly its text binds: 1 for a sum, 2 for a product, 3 for a negation.</param>
/// <param name="Leaves">The number of values in it.</param>
internal abstract record Operand(int Precedence = Operand.Tightest, int Leaves = 1)
{
    public const int Tightest = 4;
}

/// <summary>A number that never depends on the state.</summary>
internal sealed record Number(string Text) : Operand;

/// <summary>A double that may depend on the state.</summary>
internal sealed record StoredValue(string Text) : Operand;

/// <summary>A <c>Term</c> of the run, such as the result of a function.</summary>
internal sealed record Intermediate(string Text) : Operand;

internal sealed record Negation(Operand Inner) : Operand(3, Inner.Leaves);

/// <summary>A sum, a difference, a product, or a quotient by a <see cref="Number"/>.</summary>
internal sealed record Combination(BinaryOperatorKind Kind, Operand Left, Operand Right)
    : Operand(Kind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract ? 1 : 2, Left.Leaves + Right.Leaves)
{
    public string Token => Kind switch
    {
        BinaryOperatorKind.Add => "+",
        BinaryOperatorKind.Subtract => "-",
        BinaryOperatorKind.Multiply => "*",
        _ => "/",
    };
}
