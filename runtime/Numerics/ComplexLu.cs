using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>
/// The LU factors of a complex matrix, or of one in each lane of a vector. Rows are never exchanged: the result then does not depend
/// on the units of the unknowns, and an unknown that no other reaches takes no rounding from them. A small pivot costs accuracy,
/// so this suits iterations that check their residual.
/// </summary>
/// <param name="size">The number of rows.</param>
/// <param name="lanes">1, or <see cref="Simd.Width"/>.</param>
internal sealed class ComplexLu(int size, int lanes = 1)
{
    private readonly double[] real = new double[size * size * lanes];
    private readonly double[] imaginary = new double[size * size * lanes];

    /// <summary>The real part of the matrix by rows, with the lanes of an entry side by side. Factoring overwrites it.</summary>
    public Span<double> Real => real;

    /// <summary>The imaginary part, likewise.</summary>
    public Span<double> Imaginary => imaginary;

    /// <summary>Sets the matrix to diagonal·I + scale·matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(Complex diagonal, Complex scale, ReadOnlySpan<double> matrix)
    {
        Vectors.Scale(real, scale.Real, matrix);
        Vectors.Scale(imaginary, scale.Imaginary, matrix);
        for (int row = 0; row < size; row++)
        {
            for (int i = At(row, row); i < At(row, row) + lanes; i++)
            {
                real[i] += diagonal.Real;
                imaginary[i] += diagonal.Imaginary;
            }
        }
    }

    /// <summary>Replaces the matrix by its factors, with the reciprocals of the pivots on the diagonal.</summary>
    public void Factor()
    {
        if (lanes == 1)
        {
            Factor<OneLane>();
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            Factor<WideSimd>();
        }
        else
        {
            Factor<NativeSimd>();
        }
    }

    /// <summary>Solves in place for one right side in each lane.</summary>
    public void Solve(Span<double> re, Span<double> im)
    {
        ref double x = ref MemoryMarshal.GetReference(re[..(size * lanes)]);
        ref double y = ref MemoryMarshal.GetReference(im[..(size * lanes)]);
        if (lanes == 1)
        {
            Solve<OneLane>(ref x, ref y, 1);
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            Solve<WideSimd>(ref x, ref y, lanes);
        }
        else
        {
            Solve<NativeSimd>(ref x, ref y, lanes);
        }
    }

    /// <summary>Solves in place for each column of a matrix whose rows lie a stride apart. The factors must have one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveColumns(Span<double> re, Span<double> im, int stride, int columns)
    {
        ref double x = ref MemoryMarshal.GetReference(re[..(((size - 1) * stride) + columns)]);
        ref double y = ref MemoryMarshal.GetReference(im[..(((size - 1) * stride) + columns)]);
        int column = 0;
        for (; Vector512.IsHardwareAccelerated && column + WideSimd.Count <= columns; column += WideSimd.Count)
        {
            Solve<WideSimd>(ref Unsafe.Add(ref x, column), ref Unsafe.Add(ref y, column), stride);
        }

        for (; Vector.IsHardwareAccelerated && column + NativeSimd.Count <= columns; column += NativeSimd.Count)
        {
            Solve<NativeSimd>(ref Unsafe.Add(ref x, column), ref Unsafe.Add(ref y, column), stride);
        }

        for (; column < columns; column++)
        {
            Solve<OneLane>(ref Unsafe.Add(ref x, column), ref Unsafe.Add(ref y, column), stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(int row, int column) => ((row * size) + column) * lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entry<T> Read<T>(int row, int column)
        where T : unmanaged, ISimd<T>
    {
        int at = At(row, column);
        return lanes == 1 ? new(T.Broadcast(real[at]), T.Broadcast(imaginary[at])) : Entry<T>.Load(ref real[0], ref imaginary[0], at);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor<T>()
        where T : unmanaged, ISimd<T>
    {
        ref double x = ref real[0];
        ref double y = ref imaginary[0];
        for (int pivot = 0; pivot < size; pivot++)
        {
            Invert(At(pivot, pivot));
            Entry<T> reciprocal = Read<T>(pivot, pivot);
            for (int row = pivot + 1; row < size; row++)
            {
                Entry<T> multiplier = Read<T>(row, pivot) * reciprocal;
                multiplier.Store(ref x, ref y, At(row, pivot));
                for (int column = pivot + 1; column < size; column++)
                {
                    (Read<T>(row, column) - (multiplier * Read<T>(pivot, column))).Store(ref x, ref y, At(row, column));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Invert(int first)
    {
        for (int i = first; i < first + lanes; i++)
        {
            double scale = 1 / ((real[i] * real[i]) + (imaginary[i] * imaginary[i]));
            real[i] *= scale;
            imaginary[i] *= -scale;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve<T>(ref double x, ref double y, int stride)
        where T : unmanaged, ISimd<T>
    {
        for (int row = 1; row < size; row++)
        {
            Remainder<T>(ref x, ref y, stride, row, 0, row).Store(ref x, ref y, row * stride);
        }

        for (int row = size - 1; row >= 0; row--)
        {
            (Remainder<T>(ref x, ref y, stride, row, row + 1, size) * Read<T>(row, row)).Store(ref x, ref y, row * stride);
        }
    }

    // A row's right side, less what the unknowns from first to end account for.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entry<T> Remainder<T>(ref double x, ref double y, int stride, int row, int first, int end)
        where T : unmanaged, ISimd<T>
    {
        var sum = Entry<T>.Load(ref x, ref y, row * stride);
        for (int column = first; column < end; column++)
        {
            sum -= Read<T>(row, column) * Entry<T>.Load(ref x, ref y, column * stride);
        }

        return sum;
    }

    private readonly struct Entry<T>(T re, T im)
        where T : unmanaged, ISimd<T>
    {
        private readonly T re = re;
        private readonly T im = im;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Entry<T> operator -(Entry<T> a, Entry<T> b) => new(a.re - b.re, a.im - b.im);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Entry<T> operator *(Entry<T> a, Entry<T> b) => new((a.re * b.re) - (a.im * b.im), (a.re * b.im) + (a.im * b.re));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Entry<T> Load(ref double x, ref double y, int at) => new(T.Load(in x, at), T.Load(in y, at));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(ref double x, ref double y, int at)
        {
            re.Store(ref x, at);
            im.Store(ref y, at);
        }
    }
}
