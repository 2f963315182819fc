using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Gives an infinite score to each particle that, at any stage of a motion, is on the other side of a branch from the centre.
/// </summary>
internal sealed class BranchWatcher(double[] scores) : IBranchWatcher
{
    private const int Lanes = Block.Lanes;

    // Polynomials wait until this many can be evaluated in one pass over the particles.
    private const int Capacity = 24;

    private (StateMap Map, Ensemble Source) work;
    private double[] waiting = [];
    private double[] extents = [];
    private bool measured;
    private int count;

    private Monomials Monomials => work.Map.Algebra.Monomials;

    public void Begin(StateMap map, Ensemble source, ReadOnlySpan<double> centre)
    {
        (work, measured, count) = ((map, source), false, 0);
        map.SetCentre(centre);
        if (extents.Length < Monomials.Length)
        {
            (extents, waiting) = (new double[Monomials.Length], new double[Capacity * Monomials.Length]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Watch(ReadOnlySpan<double> polynomial)
    {
        if (!measured)
        {
            MeasureExtents();
        }

        double reach = 0;
        for (int m = 1; m < polynomial.Length; m++)
        {
            reach += Math.Abs(polynomial[m]) * extents[m];
        }

        // Also false for the NaN of a branch that is not taken.
        if (reach > 0 && reach >= Math.Abs(polynomial[0]) && double.IsFinite(reach))
        {
            polynomial.CopyTo(waiting.AsSpan(count * polynomial.Length));
            if (++count == Capacity)
            {
                Flush();
            }
        }
    }

    /// <summary>Marks the particles for the polynomials that are still waiting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush()
    {
        int length = Monomials.Length;
        using var scratch = new Scratch((length + Capacity) * Lanes);
        Span<double> table = scratch.Span[..(length * Lanes)], values = scratch.Span.Slice(table.Length, count * Lanes);
        for (int block = 0; block < work.Source.Blocks && count > 0; block++)
        {
            work.Map.Deviations(work.Source.Block(block), table);
            MonomialTable.Fill(Monomials, table);
            BlockProduct.Multiply(waiting, length, 0, length, table, values, add: false);
            for (int i = 0; i < values.Length; i++)
            {
                double centre = waiting[i / Lanes * length];
                if (centre > 0 ? !(values[i] > 0) : centre < 0 ? !(values[i] < 0) : values[i] != 0)
                {
                    scores[block * Lanes + i % Lanes] = double.PositiveInfinity;
                }
            }
        }

        count = 0;
    }

    // The largest value that each monomial takes on the ensemble, or more.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureExtents()
    {
        int variables = Monomials.Variables;
        using var table = new Scratch((1 + variables) * Lanes);
        Span<double> largest = stackalloc double[variables];
        for (int block = 0; block < work.Source.Blocks; block++)
        {
            work.Map.Deviations(work.Source.Block(block), table.Span);
            for (int v = 0; v < variables; v++)
            {
                foreach (double deviation in table.Span.Slice((1 + v) * Lanes, work.Source.Filled(block)))
                {
                    largest[v] = double.MaxNative(largest[v], Math.Abs(deviation));
                }
            }
        }

        Monomials.Powers(largest, extents);
        measured = true;
    }
}
