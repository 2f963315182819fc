using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Solves X − shift·(J·X + X·Jᵀ) = R for a symmetric X to about three digits, by Newton's iteration for the matrix sign function.
/// With A = I/(2·shift) − J the equation is A·X + X·Aᵀ = R/shift. Replacing A by (A + A⁻¹)/2 and the right side by
/// (R + A⁻¹·R·A⁻ᵀ)/2 keeps X, and drives A to I. Unlike a Schur form it never mixes states that J does not couple.
/// </summary>
internal sealed class LyapunovSolver
{
    // Each level halves the angle to the real axis at least, so this reaches a damping ratio of 1e-6.
    private const int MostLevels = 24;

    private const double Accuracy = 1e-3;

    private readonly int n;
    private readonly ComplexLu[] levels;
    private readonly double[] scales = new double[MostLevels];
    private readonly double[] real;
    private readonly double[] imaginary;
    private Complex gain;
    private int count;

    public LyapunovSolver(int n)
    {
        this.n = n;
        levels = [.. Enumerable.Range(0, MostLevels + 1).Select(_ => new ComplexLu(n))];
        real = new double[n * n];
        imaginary = new double[n * n];
    }

    /// <summary>Prepares for a Jacobian, given roughly the size of its largest eigenvalue. No mode may grow much over the shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(ReadOnlySpan<double> jacobian, double radius, Complex shift)
    {
        // Backwards in time, the equation is negated to keep the eigenvalues of A on the right.
        double sign = Math.Sign(shift.Real);
        gain = sign / (2 * shift);
        levels[0].Set(gain, -sign, jacobian);
        double least = gain.Magnitude, most = least + radius;
        bool isSettled = false;
        for (count = 0; count < MostLevels && !isSettled; count++)
        {
            // Centres the sizes of the eigenvalues on 1.
            scales[count] = 1 / Math.Sqrt(least * most);
            most = ((scales[count] * most) + (1 / (scales[count] * most))) / 2;
            least = 1;
            Average(levels[count], scales[count], levels[count + 1]);
            isSettled = count > 0 && HasUnitDiagonal(levels[count + 1]);
        }
    }

    /// <summary>Replaces R by X.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> re, Span<double> im)
    {
        for (int level = 0; level < count; level++)
        {
            re.CopyTo(real);
            im.CopyTo(imaginary);
            levels[level].SolveColumns(real, imaginary, n, n);
            Transpose(real);
            Transpose(imaginary);
            levels[level].SolveColumns(real, imaginary, n, n);
            Vectors.Combine(re, scales[level] / 2, re, 0.5 / scales[level], real);
            Vectors.Combine(im, scales[level] / 2, im, 0.5 / scales[level], imaginary);
        }

        re.CopyTo(real);
        Vectors.Combine(re, gain.Real, real, -gain.Imaginary, im);
        Vectors.Combine(im, gain.Real, im, gain.Imaginary, real);
        Matrices.Symmetrize(re, n);
        Matrices.Symmetrize(im, n);
    }

    // next = (scale·A + (scale·A)⁻¹) / 2, which leaves A factored.
    private void Average(ComplexLu a, double scale, ComplexLu next)
    {
        a.Real.CopyTo(real);
        a.Imaginary.CopyTo(imaginary);
        a.Factor();
        Matrices.Identity(next.Real, n);
        next.Imaginary.Clear();
        a.SolveColumns(next.Real, next.Imaginary, n, n);
        Vectors.Combine(next.Real, 0.5 / scale, next.Real, scale / 2, real);
        Vectors.Combine(next.Imaginary, 0.5 / scale, next.Imaginary, scale / 2, imaginary);
    }

    private bool HasUnitDiagonal(ComplexLu a)
    {
        for (int i = 0; i < n * n; i += n + 1)
        {
            if (Math.Abs(a.Real[i] - 1) + Math.Abs(a.Imaginary[i]) > Accuracy)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose(double[] matrix)
    {
        for (int i = 1; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                (matrix[(i * n) + j], matrix[(j * n) + i]) = (matrix[(j * n) + i], matrix[(i * n) + j]);
            }
        }
    }
}
