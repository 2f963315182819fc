using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Polynomials of one algebra that lie one after another, or plain numbers if there is none.</summary>
internal readonly struct Arithmetic(Algebra? algebra)
{
    public static Arithmetic Numbers => default;

    public Algebra? Algebra => algebra;

    public int Length => algebra?.Length ?? 1;

    public Span<double> At(Span<double> values, int index) => values.Slice(index * Length, Length);

    public ReadOnlySpan<double> At(ReadOnlySpan<double> values, int index) => values.Slice(index * Length, Length);

    /// <summary>sum += scale·a·b.</summary>
    public void AddProduct(Span<double> sum, double scale, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (algebra is null)
        {
            sum[0] += scale * a[0] * b[0];
            return;
        }

        using var product = new Scratch(stackalloc double[Scratch.OnStack(Length)], Length);
        Polynomials.Multiply(algebra, a, b, product.Span);
        Vectors.AddScaled(sum, scale, product.Span);
    }

    /// <summary>a /= b.</summary>
    public void Divide(Span<double> a, ReadOnlySpan<double> b)
    {
        if (algebra is null)
        {
            a[0] /= b[0];
            return;
        }

        using var quotient = new Scratch(stackalloc double[Scratch.OnStack(Length)], Length);
        if (!Elementary.Divide(algebra, a, b, quotient.Span))
        {
            quotient.Span.Fill(double.NaN);
        }

        quotient.Span.CopyTo(a);
    }

    /// <summary>Solves a small system whose diagonal dominates, in place. Each row is followed by its right-hand side.</summary>
    public void Solve(Span<double> rows, int size)
    {
        int width = size + 1;
        for (int pivot = 0; pivot < size; pivot++)
        {
            for (int column = pivot + 1; column < width; column++)
            {
                Span<double> entry = At(rows, (pivot * width) + column);
                Divide(entry, At(rows, (pivot * width) + pivot));
                for (int row = 0; row < size; row++)
                {
                    if (row != pivot)
                    {
                        AddProduct(At(rows, (row * width) + column), -1, At(rows, (row * width) + pivot), entry);
                    }
                }
            }
        }
    }
}
