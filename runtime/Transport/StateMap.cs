using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A map of the whole state in the few variables of a motion, δz = forms·(x − centre). Each output replaces a state or is
/// added to it; states without an output stay as they are.
/// </summary>
internal sealed class StateMap(Algebra algebra, int states, double[] forms)
{
    private const int Lanes = Block.Lanes;

    private readonly (int Variable, int State, double Factor)[] terms =
        [.. forms.Select((factor, i) => (i / states, i % states, factor)).Where(term => term.factor != 0)];

    private readonly double[] coefficients = new double[states * algebra.Length];
    private readonly double[] origin = new double[algebra.Variables];
    private readonly int[] outputOf = new int[states];
    private readonly bool[] adds = new bool[states];

    public Algebra Algebra => algebra;

    public int Outputs { get; private set; }

    public ReadOnlySpan<double> Coefficients => coefficients.AsSpan(0, Outputs * algebra.Length);

    /// <summary>The output that moves a state, or −1.</summary>
    public int OutputOf(int state) => outputOf[state];

    public bool AddsTo(int state) => adds[state];

    /// <summary>Sets the point from which deviations are taken.</summary>
    public void SetCentre(ReadOnlySpan<double> centre) => Matrices.MultiplyTransposed(forms, centre, states, origin);

    /// <summary>Takes a polynomial for each state.</summary>
    public void Set(ReadOnlySpan<double> centre, ReadOnlySpan<double> polynomials)
    {
        SetCentre(centre);
        polynomials.CopyTo(coefficients);
        for (Outputs = 0; Outputs < states; Outputs++)
        {
            outputOf[Outputs] = Outputs;
        }
    }

    /// <summary>Takes the polynomials of a motion's coordinates, and extends them to the other states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(Motion motion, ReadOnlySpan<double> rows, int stride)
    {
        int k = motion.Coordinates, length = algebra.Length;
        SetCentre(motion.Centre);
        Outputs = 0;
        for (int state = 0; state < states; state++)
        {
            ReadOnlySpan<double> regression = motion.Regression.AsSpan(state * k, k);
            Span<double> output = coefficients.AsSpan(Outputs * length, length);
            adds[state] = motion.OwnCoordinate(state) < 0;
            outputOf[state] = !adds[state] || regression.ContainsAnyExcept(0.0) ? Outputs++ : -1;
            if (!adds[state])
            {
                rows.Slice(motion.OwnCoordinate(state) * stride, length).CopyTo(output);
                continue;
            }

            output.Clear();
            for (int j = 0; j < k; j++)
            {
                Vectors.AddScaled(output[1..], regression[j], rows[(j * stride + 1)..]);
                output[0] += regression[j] * (rows[j * stride] - motion.Start[j]);
            }

            Vectors.AddScaled(output.Slice(1, k), -1, regression);
        }
    }

    /// <summary>Writes the deviations of a block of particles to rows 1 to Variables of a table of monomials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Deviations(Span<double> block, Span<double> table)
    {
        int last = -1;
        foreach ((int variable, int state, double factor) in terms)
        {
            ref double row = ref table[(1 + variable) * Lanes];
            if (variable != last && factor == 1)
            {
                RowOperations.Shift(ref row, ref block[state * Lanes], origin[last = variable]);
                continue;
            }

            if (variable != last)
            {
                table.Slice((1 + variable) * Lanes, Lanes).Fill(-origin[last = variable]);
            }

            RowOperations.AddScaled(ref row, ref row, factor, ref block[state * Lanes]);
        }
    }

    /// <summary>Applies the map, in place, to polynomials of the states whose constant parts are its centre.</summary>
    public void Apply(Composer composer, Span<double> polynomials)
    {
        int length = polynomials.Length / states, k = algebra.Variables;
        using var scratch = new Scratch((k + Outputs) * length);
        Span<double> deviations = scratch.Span[..(k * length)], outputs = scratch.Span[(k * length)..];
        Matrices.Multiply(forms, polynomials, states, deviations);
        for (int j = 0; j < k; j++)
        {
            deviations[j * length] = 0;
        }

        composer.Compose(Coefficients, deviations, outputs);
        for (int state = 0; state < states; state++)
        {
            if (outputOf[state] >= 0)
            {
                Span<double> polynomial = polynomials.Slice(state * length, length);
                Vectors.Combine(polynomial, adds[state] ? 1 : 0, polynomial, 1, outputs[(outputOf[state] * length)..]);
            }
        }
    }
}
