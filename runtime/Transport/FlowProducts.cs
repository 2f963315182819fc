using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The dense half of the flow equations, x′ = G·r and P′ = −G·Gᵀ. A flow kernel gives, for each component, its column of G and
/// then its r, weighted by the diagonal of the whitener. The rest of the whitener is applied here.
/// </summary>
internal sealed class FlowProducts
{
    private readonly int k;
    private readonly int m;
    private readonly double[] mixing;

    // For each rate, the pairs of slots whose products make it.
    private readonly int[][] factors;
    private bool plain;

    public FlowProducts(Kernel kernel, int coordinates, int components)
    {
        (k, m, mixing) = (coordinates, components, new double[components * components]);
        IEnumerable<(int, int)> rates = Enumerable.Range(0, k).Select(i => (i, k)).Concat(from i in Enumerable.Range(0, k) from j in Enumerable.Range(0, i + 1) select (i, j));
        factors = [.. rates.Select(((int Left, int Right) pair) =>
            Enumerable.Range(0, m).Select(c => kernel.Inputs + c * (k + 1)).SelectMany(column => new[] { column + pair.Left, column + pair.Right }).ToArray())];
    }

    /// <summary>Splits a whitener, whose rows are zero for missing components, into the kernel's weights and the rest.</summary>
    public void SetWhitener(ReadOnlySpan<double> whitener, Span<double> weights)
    {
        plain = true;
        for (int row = 0; row < m; row++)
        {
            weights[row] = whitener[row * m + row];
            for (int column = 0; column <= row; column++)
            {
                mixing[row * m + column] = weights[column] == 0 ? 0 : whitener[row * m + column] / weights[column];
                plain &= mixing[row * m + column] == (row == column ? 1 : 0);
            }
        }
    }

    /// <summary>Writes the rates of polynomials to the slots from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(in Workspace workspace, Span<double> outputs, int first)
    {
        Mix(outputs);
        for (int rate = 0; rate < factors.Length; rate++)
        {
            workspace.Products(first + rate, rate < k ? 1 : -1, factors[rate]);
        }
    }

    /// <summary>Writes the rates of one particle, or of one in each lane of the machine's vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(Span<double> outputs, Span<double> rates, int width)
    {
        Mix(outputs = outputs[..(m * (k + 1) * width)]);
        ref double target = ref rates[..(factors.Length * width)][0];
        if (width == 1)
        {
            Multiply<OneLane>(ref outputs[0], ref target);
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            Multiply<WideSimd>(ref outputs[0], ref target);
        }
        else
        {
            Multiply<NativeSimd>(ref outputs[0], ref target);
        }
    }

    /// <summary>Applies the rest of the whitener. A missing component is cleared rather than scaled, since its values may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mix(Span<double> outputs)
    {
        for (int row = m - 1; row >= 0 && !plain; row--)
        {
            int size = outputs.Length / m;
            Span<double> own = outputs.Slice(row * size, size);
            if (mixing[row * m + row] == 0)
            {
                own.Clear();
            }

            for (int column = 0; column < row; column++)
            {
                if (mixing[row * m + column] is not 0 and double share)
                {
                    Vectors.AddScaled(own, share, outputs[(column * size)..]);
                }
            }
        }
    }

    // Four sums of one row of G with consecutive rows. Those beyond the last are computed again from the last.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Dots<T>(ref double one, ref double others, nint count, nint stride, nint end, T sign, ref double rates)
        where T : unmanaged, ISimd<T>
    {
        nint w = T.Count, second = count > 1 ? w : 0, third = count > 2 ? 2 * w : second, fourth = count > 3 ? 3 * w : third;
        T a = default, b = default, c = default, d = default;
        for (nint i = 0; i < end; i += stride)
        {
            T factor = T.Load(in one, i);
            ref double column = ref Unsafe.Add(ref others, i);
            a = T.Fma(factor, T.Load(in column, 0), a);
            b = T.Fma(factor, T.Load(in column, second), b);
            c = T.Fma(factor, T.Load(in column, third), c);
            d = T.Fma(factor, T.Load(in column, fourth), d);
        }

        (sign * a).Store(ref rates, 0);
        (sign * b).Store(ref rates, second);
        (sign * c).Store(ref rates, third);
        (sign * d).Store(ref rates, fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply<T>(ref double outputs, ref double rates)
        where T : unmanaged, ISimd<T>
    {
        nint w = T.Count, stride = (k + 1) * w, end = m * stride;
        for (int i = -1; i < k; i++)
        {
            // The residual comes first, as if it were a row of G that meets all others.
            (int row, int count, T sign) = i < 0 ? (k, k, T.Broadcast(1)) : (i, i + 1, T.Broadcast(-1));
            for (int j = 0; j < count; j += 4)
            {
                Dots(ref Unsafe.Add(ref outputs, row * w), ref Unsafe.Add(ref outputs, j * w), count - j, stride, end, sign, ref Unsafe.Add(ref rates, j * w));
            }

            rates = ref Unsafe.Add(ref rates, count * w);
        }
    }
}
