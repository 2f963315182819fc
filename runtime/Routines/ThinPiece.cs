using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Mends an expansion whose point lies in a piece so thin that its polynomial need not describe the function around it. The routine
/// runs again on a <see cref="Detour"/>, and the plain method at points nearby tells which result to believe.
/// </summary>
internal sealed class ThinPiece
{
    // Polynomials agree if they differ by this share of their terms. A tolerance may move an output by this many times itself.
    private const double Same = 1e-11, LeastJump = 1e-9, Gain = 100;

    // Rounding may keep the terms of a residual above the usual goal.
    private static readonly double[] Slacks = [1, 1e3, 1e6];

    private readonly Routine routine;
    private readonly Algebra algebra;
    private readonly double[] uniforms;
    private readonly double[] inputs;
    private readonly double[] weights;
    private readonly int stride;
    private readonly Thinness thinness;
    private readonly Ray ray;
    private readonly Surroundings surroundings;
    private readonly Dictionary<int, double[]?> detours = [];

    public ThinPiece(Routine routine, ReadOnlySpan<double> u, Algebra algebra, ReadOnlySpan<double> x, int stride, Thinness thinness)
    {
        this.routine = routine;
        this.algebra = algebra;
        this.stride = stride;
        this.thinness = thinness;
        uniforms = u.ToArray();
        inputs = x.ToArray();
        weights = new double[algebra.Length];
        Settling.Weigh(algebra.Monomials, x, stride, weights);
        ray = new Ray(algebra.Monomials, weights);
        double[][] line = [.. Enumerable.Range(0, routine.Inputs).Select(input => ray.Series(Polynomial(inputs, input)))];
        surroundings = new Surroundings(routine, uniforms, line);
    }

    /// <summary>Mends the outputs, and returns why that cannot be done, or null.</summary>
    public string? Mend(Span<double> outputs)
    {
        for (int output = 0; output < routine.Outputs; output++)
        {
            if (!TryMend(output, Polynomial(outputs, output)))
            {
                string place = thinness.Site is "" ? $"a comparison in '{routine.Name}'" : $"the comparison at {thinness.Site}";
                return $"{place} stops the work before the derivatives are those of the method around this point. "
                    + "Remove it if it is a shortcut, or end the method with Newton steps, starting from DaMath.Frozen of its result";
            }
        }

        return null;
    }

    private bool TryMend(int output, Span<double> own)
    {
        if (!Vectors.IsFinite(own))
        {
            return true;
        }

        double[] series = ray.Series(own);
        if (AgreesWithDetour(1, output, own) || (thinness.HasHit && AgreesWithDetour(-1, output, own)))
        {
            return !thinness.HasStall || !surroundings.Contradicts(output, series, Jump(own));
        }

        foreach (int side in (ReadOnlySpan<int>)[1, -1])
        {
            if (Outputs(side) is { } detour && IsBetter(output, Polynomial(detour, output), series))
            {
                Polynomial(detour, output)[1..].CopyTo(own[1..]);
                return true;
            }
        }

        // At a jump, or at a kink that has no expansion on either side, the piece's own polynomial is all there is.
        return !surroundings.Contradicts(output, series, Jump(own));
    }

    private bool AgreesWithDetour(int side, int output, ReadOnlySpan<double> own)
    {
        if (Outputs(side) is not { } detour)
        {
            return false;
        }

        ReadOnlySpan<double> other = Polynomial(detour, output);
        double size = 0, change = 0;
        for (int m = 1; m < own.Length; m++)
        {
            size += weights[m] * Math.Abs(own[m]);
            change += weights[m] * Math.Abs(own[m] - other[m]);
        }

        return change <= Same * size;
    }

    private bool IsBetter(int output, ReadOnlySpan<double> candidate, double[] own)
    {
        double[] series = ray.Series(candidate);
        double jump = Jump(candidate);
        if (!Vectors.IsFinite(candidate) || Math.Abs(series[0] - own[0]) > jump || surroundings.Contradicts(output, series, jump))
        {
            return false;
        }

        return !surroundings.Favours(output, own, series) || surroundings.Contradicts(output, own, jump);
    }

    /// <summary>The largest difference of values that the tolerances explain.</summary>
    private double Jump(ReadOnlySpan<double> polynomial)
    {
        double size = 0;
        for (int m = 0; m < algebra.Monomials.Start(Math.Min(algebra.Order, 2) + 1); m++)
        {
            size += weights[m] * Math.Abs(polynomial[m]);
        }

        return Math.Max(LeastJump, Gain * thinness.Tolerance) * size;
    }

    /// <summary>The outputs of the detour to one side, or null if it fails.</summary>
    private double[]? Outputs(int side) => detours.TryGetValue(side, out double[]? known) ? known : detours[side] = Expand(side);

    private double[]? Expand(int side)
    {
        double[] outputs = new double[routine.Outputs * stride];
        foreach (double slack in Slacks)
        {
            Thinness found = default;
            var detour = new Detour(side, slack);
            if (Turns.Probe(() => CheckedRoutine.Expand(routine, uniforms, algebra, inputs, outputs, stride, null, detour, out found) == 0))
            {
                return outputs;
            }

            if (!found.IsExhausted)
            {
                break;
            }
        }

        return null;
    }

    private Span<double> Polynomial(Span<double> all, int index) => all.Slice(index * stride, algebra.Length);
}
