using System.Numerics;

namespace DaruffGen;

/// <summary>
/// The eigenvalues and eigenvectors of the <see cref="Radau"/> stage matrix, one of each conjugate pair. They split Newton's equations
/// for all stages into one complex equation for each pair.
/// </summary>
internal static class RadauModes
{
    public const int Count = Stages / 2;

    private const int Stages = Radau.Stages;

    private static readonly double[] Into = new double[Stages * Stages];
    private static readonly double[] Back = new double[Stages * Stages];

    static RadauModes()
    {
        double[] transposed = new double[Stages * Stages];
        Matrices.Transpose(Radau.Matrix, Stages, transposed);
        Values = FindValues();
        for (int mode = 0; mode < Count; mode++)
        {
            Complex[] right = Eigenvector(Radau.Matrix, Values[mode]);
            Complex[] left = Eigenvector(transposed, Values[mode]);
            Complex overlap = left.Zip(right, Complex.Multiply).Aggregate(Complex.Add);
            for (int stage = 0; stage < Stages; stage++)
            {
                Complex weight = left[stage] / overlap;
                Into[(2 * mode * Stages) + stage] = weight.Real;
                Into[(((2 * mode) + 1) * Stages) + stage] = weight.Imaginary;

                // The conjugate mode doubles the real part and cancels the rest.
                Back[(stage * Stages) + (2 * mode)] = 2 * right[stage].Real;
                Back[(stage * Stages) + (2 * mode) + 1] = -2 * right[stage].Imaginary;
            }
        }
    }

    /// <summary>The eigenvalues, the one nearest the real axis first.</summary>
    public static Complex[] Values { get; }

    /// <summary>The weights of the stages in a part. The parts are the real and the imaginary part of each mode in turn.</summary>
    public static ReadOnlySpan<double> ToPart(int part) => Into.AsSpan(part * Stages, Stages);

    /// <summary>The weights of the parts in a stage.</summary>
    public static ReadOnlySpan<double> ToStage(int stage) => Back.AsSpan(stage * Stages, Stages);

    // All roots of the characteristic polynomial at once, by the Durand-Kerner iteration.
    private static Complex[] FindValues()
    {
        var roots = new Complex[Stages];
        for (int i = 0; i < Stages; i++)
        {
            roots[i] = Complex.FromPolarCoordinates(0.2, 0.4 + i);
        }

        for (int turn = 0; turn < 50 * Stages; turn++)
        {
            int own = turn % Stages;
            Complex correction = Characteristic(roots[own]);
            for (int other = 0; other < Stages; other++)
            {
                correction /= other == own ? 1 : roots[own] - roots[other];
            }

            roots[own] -= correction;
        }

        Array.Sort(roots, (a, b) => a.Phase.CompareTo(b.Phase));
        return roots[Count..];
    }

    // The method advances y′ = λ·y by a Padé approximant of the exponential. This is its denominator, reversed.
    private static Complex Characteristic(Complex value)
    {
        Complex sum = 1;
        double coefficient = 1;
        for (int j = 0; j < Stages; j++)
        {
            coefficient *= -(Stages - j) / ((j + 1.0) * ((2 * Stages) - 1 - j));
            sum = (sum * value) + coefficient;
        }

        return sum;
    }

    // By inverse iteration, from a value that is a little off so that the matrix is not singular.
    private static Complex[] Eigenvector(double[] matrix, Complex value)
    {
        var factors = new ComplexLu(Stages);
        factors.Set(value * (1 + 1e-9), -1, matrix);
        factors.Factor();
        double[] re = [.. Radau.Nodes], im = new double[Stages];
        for (int turn = 0; turn < 3; turn++)
        {
            factors.Solve(re, im);
        }

        var last = new Complex(re[^1], im[^1]);
        return [.. re.Zip(im, (x, y) => new Complex(x, y) / last)];
    }
}
