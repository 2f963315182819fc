using System.Diagnostics;
using System.Runtime.InteropServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// An immutable vector of Taylor polynomials in the deviation from an expansion point. Outputs and variables are
/// numbered from 0, and matrices are row-major.
/// </summary>
[DebuggerDisplay("Outputs = {Outputs}, Variables = {Variables}, Order = {Order}")]
public sealed partial class TaylorMap : IFormattable
{
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    private readonly double[] coefficients;

    /// <summary>Takes ownership of the coefficients: one polynomial after another, in the order of <see cref="Monomials"/>.</summary>
    internal TaylorMap(Algebra algebra, double[] coefficients) => (Algebra, this.coefficients) = (algebra, coefficients);

    /// <summary>The number of variables.</summary>
    public int Variables => Algebra.Variables;

    /// <summary>The highest total degree.</summary>
    public int Order => Algebra.Order;

    /// <summary>The number of polynomials.</summary>
    public int Outputs => coefficients.Length / Algebra.Length;

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal Algebra Algebra { get; }

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal ReadOnlySpan<double> Coefficients => coefficients;

    [DebuggerBrowsable(DebuggerBrowsableState.RootHidden)]
    private KeyValuePair<string, double>[][] DebuggerTerms => EachOutput(output => PolynomialText.Terms(Algebra.Monomials, Polynomial(output)));

    /// <summary>The map whose outputs are these values of a DA type.</summary>
    public static TaylorMap From<T>(params T[] outputs)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        ArgumentNullException.ThrowIfNull(outputs);
        return outputs.Length > 0
            ? new TaylorMap(T.Algebra, MemoryMarshal.Cast<T, double>(outputs.AsSpan()).ToArray())
            : throw new ArgumentException("A map needs at least one output.", nameof(outputs));
    }

    /// <summary>Reads a <c>DA</c> or an <c>AlgebraicVector</c> as DACE writes it. The text does not say its order, so the caller does.</summary>
    /// <exception cref="FormatException">The text is damaged, has another number of variables, or has terms above the order.</exception>
    public static TaylorMap FromDaceText(string text, int variables, int order)
    {
        var algebra = new LoopAlgebra(variables, order);
        return new TaylorMap(algebra, DaceText.Read(algebra.Monomials, text));
    }

    /// <summary>The outputs as values of a DA type with the same variables. Terms above its order are cut, and missing ones are zero.</summary>
    public T[] ToArray<T>()
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        if (T.Algebra.Variables != Variables)
        {
            throw new ArgumentException($"{typeof(T).Name} has {T.Algebra.Variables} variables, but the map has {Variables}.");
        }

        var values = new T[Outputs];
        for (int output = 0; output < values.Length; output++)
        {
            Polynomial(output)[..Math.Min(Algebra.Length, T.Algebra.Length)].CopyTo(DaOperations.Write(ref values[output]));
        }

        return values;
    }

    /// <summary>The Taylor coefficient, in one output, of the monomial with these exponents: one for each variable.</summary>
    public double Coefficient(int output, params ReadOnlySpan<int> exponents) => Polynomial(output)[Polynomials.IndexOf(Algebra.Monomials, exponents)];

    /// <summary>The outputs at the expansion point.</summary>
    public double[] ConstantPart() => EachOutput(output => Polynomial(output)[0]);

    /// <summary>The outputs at a deviation from the expansion point.</summary>
    public double[] Evaluate(ReadOnlySpan<double> deviation)
    {
        var result = new double[Outputs];
        Evaluate(deviation, result);
        return result;
    }

    /// <summary>Writes the outputs at a deviation from the expansion point, without allocating.</summary>
    public void Evaluate(ReadOnlySpan<double> deviation, Span<double> result)
    {
        Vectors.RequireLength(result, Outputs, nameof(result));
        Polynomials.Evaluate(Algebra.Monomials, coefficients, deviation, result);
    }

    /// <summary>The map as DACE writes an <c>AlgebraicVector</c>, with every digit.</summary>
    public string ToDaceText() => DaceText.WriteVector(EachOutput(output => DaceText.Write(Algebra.Monomials, Polynomial(output))));

    /// <summary>A line for each output, such as <c>[0] = 5 + 0.6 dx0 - 0.096 dx0 dx1</c>, the same in any culture.</summary>
    public override string ToString() => ToString(null, null);

    /// <summary>A line for each output, with each coefficient in this format. Without a provider the culture is invariant.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider) =>
        string.Join('\n', EachOutput(output => $"[{output}] = {PolynomialText.Format(Algebra.Monomials, Polynomial(output), format, formatProvider)}"));

    private ReadOnlySpan<double> Polynomial(int output)
    {
        Polynomials.RequireIndex(output, Outputs, nameof(output));
        return coefficients.AsSpan(output * Algebra.Length, Algebra.Length);
    }

    private T[] EachOutput<T>(Func<int, T> select) => [.. Enumerable.Range(0, Outputs).Select(select)];
}
