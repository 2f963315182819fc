using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen.CompilerServices;

/// <summary>An algebra whose product follows a table: for sizes too large to unroll, and for maps made at run time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SkipLocalsInit]
public class LoopAlgebra(int variables, int order) : Algebra(variables, order)
{
    private const int Lanes = ProductTable.Lanes, Row = ProductTable.Row, CacheLine = 64;

    // Threads that race to build the table build equal ones.
    private ProductTable? table;

    /// <inheritdoc/>
    public sealed override unsafe void Multiply(ref readonly double a, ref readonly double b, ref double result, int order)
    {
        ProductTable plan = table ??= new ProductTable(Monomials);
        int orbits = plan.FactorCounts[order], size = orbits * 2 * Row + CacheLine / sizeof(double);
        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(size)], size);
        fixed (double* left = &a, right = &b, product = &result, memory = scratch.Span)
        {
            var rows = (double*)(((nuint)memory + CacheLine - 1) & ~(nuint)(CacheLine - 1));
            Gather(plan, orbits, left, right, rows);
            SumPairs(plan, order, rows, product);
            AddConstantParts(left, right, product, Monomials.Start(Math.Min(order, 1) + 1), Monomials.Start(order + 1));
        }
    }

    // Without 256-bit registers, Vector256 runs as two halves.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Gather(ProductTable plan, int orbits, double* a, double* b, double* rows)
    {
        nint period = plan.Period;
        fixed (ushort* factors = plan.Factors)
        {
            for (ushort* m = factors, end = factors + orbits * Lanes; m < end; m += Lanes, rows += 2 * Row)
            {
                nuint m0 = m[0], m1 = m[1], m2 = m[2], m3 = m[3];
                Vector256<double> left = Vector256.Create(a[m0], a[m1], a[m2], a[m3]), right = Vector256.Create(b[m0], b[m1], b[m2], b[m3]);
                left.Store(rows);
                left.Store(rows + period);
                right.Store(rows + Row);
                right.Store(rows + Row + period);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void SumPairs(ProductTable plan, int order, double* a, double* result)
    {
        double* b = a + Row;
        fixed (ushort* steps = plan.Steps)
        {
            ushort* step = steps;
            foreach (ProductTable.Run run in plan.Runs)
            {
                if (run.Degree > order)
                {
                    break;
                }

                for (int sums = run.Sums; sums > 0; sums--, step += Lanes)
                {
                    Vector256<double> square = default, forward = default, backward = default;
                    if (run.Square)
                    {
                        nuint i = *step++;
                        square = Vector256.Load(a + i) * Vector256.Load(b + i);
                    }

                    for (ushort* end = step + 2 * run.Pairs; step < end; step += 2)
                    {
                        nuint i = step[0], j = step[1];
                        forward = Vector256.MultiplyAddEstimate(Vector256.Load(a + i), Vector256.Load(b + j), forward);
                        backward = Vector256.MultiplyAddEstimate(Vector256.Load(b + i), Vector256.Load(a + j), backward);
                    }

                    Vector256<double> sum = forward + backward + square;
                    Vector128<double> lower = sum.GetLower(), upper = sum.GetUpper();
                    result[(nuint)step[0]] = lower.ToScalar();
                    result[(nuint)step[1]] = lower[1];
                    result[(nuint)step[2]] = upper.ToScalar();
                    result[(nuint)step[3]] = upper[1];
                }
            }
        }
    }

    /// <summary>Writes a₀b + b₀a below index <paramref name="linear"/>, and adds it from there on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void AddConstantParts(double* a, double* b, double* result, nint linear, nint length)
    {
        double a0 = *a, b0 = *b;
        nint m = 1;
        for (*result = a0 * b0; m < linear; m++)
        {
            result[m] = a0 * b[m] + b0 * a[m];
        }

        for (Vector256<double> left = Vector256.Create(a0), right = Vector256.Create(b0); m + Lanes <= length; m += Lanes)
        {
            (left * Vector256.Load(b + m) + right * Vector256.Load(a + m) + Vector256.Load(result + m)).Store(result + m);
        }

        for (; m < length; m++)
        {
            result[m] += a0 * b[m] + b0 * a[m];
        }
    }
}
