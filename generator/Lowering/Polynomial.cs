using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Lowering;

/// <summary>A value that lives in a slot of the workspace.</summary>
internal sealed class Polynomial(string name)
{
    public const int Unassigned = -1;

    public string Name { get; } = name;

    public int Slot { get; set; } = Unassigned;
}

/// <summary>One call on the workspace.</summary>
/// <param name="Result">The polynomial that it writes, if any.</param>
/// <param name="Format">Its text. Hole 0 is the slot of the result; the operands follow.</param>
/// <param name="Operands">Each a <see cref="Polynomial"/>, which stands for its slot, or a plain <see cref="Node"/>.</param>
/// <param name="Comment">What it computes, with the same holes standing for names.</param>
/// <param name="Defines">The plain value that it computes instead of a polynomial; <paramref name="Format"/> is then unused.</param>
internal sealed record Instruction(Polynomial? Result, string Format, object[] Operands, string Comment = "", Node? Defines = null);

/// <summary>A plain factor times no, one or two polynomials: one term of a sum that has not been computed yet.</summary>
internal readonly record struct Summand(Node Factor, bool Negated, Polynomial? Left = null, Polynomial? Right = null)
{
    public bool IsProduct => Right is not null;

    public bool IsLinear => Left is not null && Right is null;

    public Summand Opposite => this with { Negated = !Negated };
}
