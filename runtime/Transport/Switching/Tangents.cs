using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Finds the slope of a function of polynomials in a direction, by expanding it in one more variable, along that direction.</summary>
internal sealed class Tangents
{
    // For each monomial, its place in the wider algebra: alone, and times the new variable.
    private readonly (int Alone, int Along)[] places;

    /// <param name="monomials">Of the polynomials, or null for numbers.</param>
    public Tangents(Monomials? monomials)
    {
        int variables = monomials?.Variables ?? 0, order = monomials?.Order ?? 0;
        places = new (int, int)[monomials?.Length ?? 1];
        if (Monomials.Refusal(variables + 1, order + 1) is not null)
        {
            return;
        }

        Algebra = new LoopAlgebra(variables + 1, order + 1);
        for (int m = 0; m < places.Length; m++)
        {
            int alone = m == 0 ? 0 : Algebra.Monomials.Times(places[monomials!.Parent[m]].Alone, monomials.Last[m]);
            places[m] = (alone, Algebra.Monomials.Times(alone, variables));
        }
    }

    /// <summary>The wider algebra, or null if it would be too large.</summary>
    public Algebra? Algebra { get; }

    /// <summary>Writes point + ε·direction, for as many polynomials as the line has room for.</summary>
    public void Lift(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> line)
    {
        line.Clear();
        for (int i = 0; i < line.Length / Algebra!.Length; i++)
        {
            for (int m = 0; m < places.Length; m++)
            {
                line[(i * Algebra.Length) + places[m].Alone] = point[(i * places.Length) + m];
                line[(i * Algebra.Length) + places[m].Along] = direction[(i * places.Length) + m];
            }
        }
    }

    /// <summary>Writes the factor of ε in each value.</summary>
    public void Slopes(ReadOnlySpan<double> values, Span<double> slopes)
    {
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = values[(i / places.Length * Algebra!.Length) + places[i % places.Length].Along];
        }
    }
}
