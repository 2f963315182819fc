using System.Runtime.CompilerServices;

namespace DaruffGen;

public sealed partial class TaylorMap
{
    /// <summary>Evaluates the map at many deviations at once, with vector instructions.</summary>
    /// <param name="deviations">One deviation after another, each of <see cref="Variables"/> values.</param>
    /// <param name="results">Receives <see cref="Outputs"/> values for each. It may be the same memory if the two sizes are equal.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EvaluateMany(ReadOnlySpan<double> deviations, Span<double> results)
    {
        const int Lanes = Block.Lanes;
        int variables = Variables, outputs = Outputs, length = Algebra.Length, count = deviations.Length / variables;
        if (count * variables != deviations.Length)
        {
            throw new ArgumentException($"'{nameof(deviations)}' has {deviations.Length} values, which is not a multiple of {variables} variables.", nameof(deviations));
        }

        Vectors.RequireLength(results, checked(count * outputs), nameof(results));
        if (deviations.Overlaps(results, out int offset) && (offset != 0 || variables != outputs))
        {
            throw new ArgumentException("The results overlap the deviations.", nameof(results));
        }

        using var scratch = new Scratch((length + outputs) * Lanes);
        Span<double> table = scratch.Span[..(length * Lanes)], values = scratch.Span[(length * Lanes)..];
        table.Slice(Lanes, variables * Lanes).Clear();
        for (int first = 0; first < count; first += Lanes)
        {
            int filled = Math.Min(Lanes, count - first);
            Transposition.Copy(deviations.Slice(first * variables, filled * variables), variables, table[Lanes..], Lanes, filled, variables);
            MonomialTable.Fill(Algebra.Monomials, table);
            BlockProduct.Multiply(Coefficients, length, 0, length, table, values, add: false);
            Transposition.Copy(values, Lanes, results.Slice(first * outputs, filled * outputs), outputs, outputs, filled);
        }
    }
}
