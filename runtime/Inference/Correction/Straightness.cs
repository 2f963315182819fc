using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Measures how far a sensor departs from its linearisation, on some of the particles and where the update would shift them.</summary>
internal sealed class Straightness(int states)
{
    /// <summary>The departure up to which a sensor counts as straight, and the displacement up to which a flow is worth trying.</summary>
    public const double LargestDeparture = 0.1, LargestDisplacement = 0.5;

    private const int Probes = 4 * Block.Lanes;

    private readonly Cloud probes = new(states);

    // A block for each of the probes' blocks, then one for the shifted probes.
    private readonly Ensemble departures = new();

    /// <summary>The root mean square departure, in σ of the noise; NaN if a probe lies outside the model's domain.</summary>
    /// <param name="cloud">The particles.</param>
    /// <param name="centre">Where the innovation was linearised.</param>
    /// <param name="innovation">The line.</param>
    /// <param name="shift">The move of the mean, or zeros.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Departure(Cloud cloud, ReadOnlySpan<double> centre, Innovation innovation, ReadOnlySpan<double> shift)
    {
        Reading reading = innovation.Reading;
        int m = reading.Function.Size;
        probes.Sample(cloud.Particles, cloud.Weights, Probes);
        probes.Particles.Pad();
        int blocks = probes.Particles.Blocks;
        departures.Resize(m, (blocks + 1) * Block.Lanes);

        using var scratch = new Scratch((2 * states + m + reading.ScratchRows) * Block.Lanes + m + states);
        var memory = new Carver(scratch.Span);
        Span<double> shifted = memory.Rows(states), deviations = memory.Rows(states), residuals = memory.Rows(m), room = memory.Rows(reading.ScratchRows);
        Span<double> atCentre = memory.Take(m), back = memory.Take(states);
        Matrices.MultiplyTransposed(reading.Whitener, innovation.Residual, m, atCentre);
        Vectors.Scale(back, -1, shift);
        Block.Subtract(probes.Particles.Block(0), back, shifted);
        for (int block = 0; block <= blocks; block++)
        {
            Span<double> x = block < blocks ? probes.Particles.Block(block) : shifted, departure = departures.Block(block);
            reading.Residuals(x, residuals, room);
            reading.Whiten(residuals, departure);
            Block.Subtract(departure, atCentre, departure);
            Block.Subtract(x, centre, deviations);
            Block.Transform(innovation.Slopes, deviations, departure, add: true);
        }

        return Size([], m);
    }

    /// <summary>
    /// How far the last departures would move a particle, in σ of the prior. While that is small the sensor is monotonic
    /// across the cloud, and the flow may find the one place that fits the measurement.
    /// </summary>
    public double Displacement(Innovation innovation)
    {
        // With A = H·√P in units of the noise, the gain in whitened states is (I + AᵀA)⁻¹·Aᵀ.
        int n = states, m = departures.States;
        using var scratch = new Scratch(2 * m * n + 3 * n * n);
        var memory = new Carver(scratch.Span);
        Span<double> a = memory.Take(m * n), transposed = memory.Take(m * n);
        Span<double> information = memory.Take(n * n), whitener = memory.Take(n * n), inverse = memory.Take(n * n);
        Matrices.Multiply(innovation.Slopes, innovation.PriorRoot, n, a);
        Matrices.Transpose(a, n, transposed);
        Matrices.MultiplyTransposed(transposed, transposed, m, information);
        for (int i = 0; i < n; i++)
        {
            information[i * n + i] += 1;
        }

        if (!Matrices.Whiten(information, n, whitener))
        {
            return double.PositiveInfinity;
        }

        Matrices.Transpose(whitener, n, information);
        Matrices.Multiply(information, whitener, n, inverse);
        Matrices.Multiply(inverse, transposed, n, a);
        return Size(a, n);
    }

    // The larger of the root mean squares of the plain and the shifted probes, after a matrix if one is given.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Size(ReadOnlySpan<double> matrix, int rows)
    {
        using var scratch = new Scratch((rows + 1) * Block.Lanes);
        Span<double> squares = scratch.Span.Row(rows);
        double plain = 0, shifted = 0;
        for (int block = 0; block < departures.Blocks; block++)
        {
            Span<double> values = matrix.IsEmpty ? departures.Block(block) : scratch.Span.Rows(0, rows);
            if (!matrix.IsEmpty)
            {
                Block.Transform(matrix, departures.Block(block), values);
            }

            Block.SquaredLengths(values, squares);
            if (block < departures.Blocks - 1)
            {
                plain += Vectors.Dot(squares, probes.Weights.Row(block));
            }
            else
            {
                shifted = Vectors.Dot(squares, probes.Weights.Row(0)) * probes.Particles.Blocks;
            }
        }

        return Math.Sqrt(Math.Max(plain, shifted));
    }
}
