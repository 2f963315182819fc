namespace DaruffGen.Generator.Graph;

/// <summary>How a primitive acts on polynomials.</summary>
internal enum Expansion
{
    /// <summary>Through <c>Series.Name</c> in the runtime. Operands after the first are plain numbers.</summary>
    Series,

    /// <summary>Through <c>Elementary.Name</c> in the runtime, on two polynomials.</summary>
    Binary,

    /// <summary>Piecewise constant: the value at the expansion point.</summary>
    Step,

    /// <summary>x·y + z, whose constant part is rounded once.</summary>
    Fused,
}

/// <summary>All that the generator knows about one function that has its own node.</summary>
/// <param name="Name">The name of the method on <paramref name="Host"/>.</param>
/// <param name="Partials">The derivative by each operand, or null for an operand that is never a variable.</param>
/// <param name="Host">The type that evaluates it on doubles.</param>
/// <param name="Fold">Evaluates it while compiling. Only for functions that give the same bits on every machine.</param>
/// <param name="Vector">The method of the vector classes that evaluates it; without one it runs lane by lane.</param>
/// <param name="Switches">Values that change sign where the function changes from one smooth piece to another.</param>
/// <param name="SlopeOf">The special function whose slope this is. It then has no method of its own, but uses that one's series.</param>
internal sealed record Primitive(
    string Name,
    Func<Terms, Term?[]> Partials,
    Expansion Expansion = Expansion.Series,
    int Arity = 1,
    string Host = "double",
    Func<double[], double>? Fold = null,
    string? Vector = null,
    Func<Terms, Term[]>? Switches = null,
    string? SlopeOf = null);
