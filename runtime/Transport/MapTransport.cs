using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Moves an ensemble by evaluating a map.</summary>
internal sealed class MapTransport(int states, Workers workers) : IJob
{
    private const int Lanes = Block.Lanes;

    private readonly double[] tailWeights = new double[states];
    private readonly double[] radiusWeights = new double[states];
    private (StateMap Map, Ensemble Source, Ensemble Target, double[]? Scores) work;

    public void Move(StateMap map, Ensemble source, Ensemble target)
    {
        work = (map, source, target, null);
        workers.Run(this, source.Chunks);
    }

    /// <summary>Also adds to each particle's score the squared size of its highest terms, by which the guard ranks them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(StateMap map, Ensemble source, Ensemble target, Motion motion, double[] scores)
    {
        int length = map.Algebra.Length;
        using var powers = new Scratch(length);
        map.Algebra.Monomials.Powers(motion.Spread, powers.Span);
        for (int state = 0; state < states; state++)
        {
            if (map.OutputOf(state) is >= 0 and int output)
            {
                double spread = map.AddsTo(state) ? motion.Sigmas[state] : 0;
                for (int m = 1; m < length; m++)
                {
                    spread += Math.Abs(map.Coefficients[output * length + m]) * powers.Span[m];
                }

                tailWeights[output] = spread > 1e-300 ? 1 / spread : 0;
            }
        }

        for (int j = 0; j < motion.Coordinates; j++)
        {
            // A little of the plain distance ranks the particles where the highest terms vanish by symmetry.
            radiusWeights[j] = motion.Spread[j] > 1e-300 ? 1e-6 / motion.Spread[j] : 0;
        }

        work = (map, source, target, scores);
        workers.Run(this, source.Chunks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Execute(int item, int worker)
    {
        (StateMap map, Ensemble source, Ensemble target, double[]? scores) = work;
        Monomials monomials = map.Algebra.Monomials;
        int length = monomials.Length, outputs = map.Outputs;

        // From order 4 on, two degrees make the tail, since one alone has directions in which it vanishes.
        int tail = scores is null ? length : monomials.Start(monomials.Order > 3 ? monomials.Order - 1 : monomials.Order);
        using var scratch = new Scratch((length + outputs) * Lanes);
        Span<double> table = scratch.Span[..(length * Lanes)];
        (int first, int end) = source.BlocksOf(item);
        for (int block = first; block < end; block++)
        {
            Span<double> before = source.Block(block), after = target.Block(block), values = outputs == states ? after : scratch.Span[table.Length..];
            map.Deviations(before, table);
            MonomialTable.Fill(monomials, table);
            if (scores is not null)
            {
                BlockProduct.Multiply(map.Coefficients, length, tail, length, table, values, add: false);
                Block.AddSquares(values, tailWeights.AsSpan(0, outputs), scores.AsSpan(block * Lanes));
                Block.AddSquares(table[Lanes..], radiusWeights.AsSpan(0, monomials.Variables), scores.AsSpan(block * Lanes));
            }

            BlockProduct.Multiply(map.Coefficients, length, 0, tail, table, values, add: scores is not null);
            for (int state = 0; state < states; state++)
            {
                int output = map.OutputOf(state);
                if (output >= 0 && map.AddsTo(state))
                {
                    RowOperations.AddScaled(ref after[state * Lanes], ref before[state * Lanes], 1, ref values[output * Lanes]);
                }
                else if (outputs < states)
                {
                    RowOperations.Shift(ref after[state * Lanes], ref output < 0 ? ref before[state * Lanes] : ref values[output * Lanes], 0);
                }
            }
        }
    }
}
