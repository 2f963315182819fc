using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>A piece whose code may read the time out of sight. How that changes with the time is found by differences, to first order.</summary>
internal abstract class TimedPiece(TimedUniforms uniforms) : Piece
{
    protected TimedUniforms Uniforms => uniforms;

    /// <summary>The length of a point.</summary>
    protected int Size { get; } = uniforms.Dynamics.Coordinates + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Evaluate(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> margins)
    {
        ReadOnlySpan<double> time = arithmetic.At(point, Size - 1);
        rates = rates[..((Size - 1) * time.Length)];
        margins = margins.IsEmpty ? margins : margins[..(Margins * time.Length)];
        EvaluateAt(time[0], arithmetic, point, rates, margins);
        if (!uniforms.HidesTime || Polynomials.IsConstant(time))
        {
            return;
        }

        using var scratch = new Scratch((Size + Margins) * time.Length);
        Span<double> delay = scratch.Span[..time.Length], change = scratch.Span[time.Length..];
        time.CopyTo(delay);
        delay[0] = 0;
        HiddenChange(arithmetic, point, change);
        for (int i = 0; i < Size - 1 + (margins.Length / time.Length); i++)
        {
            Span<double> value = i < Size - 1 ? arithmetic.At(rates, i) : arithmetic.At(margins, i - Size + 1);
            arithmetic.AddProduct(value, 1, delay, arithmetic.At(change, i));
        }
    }

    public sealed override void Slopes(Arithmetic arithmetic, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> slopes)
    {
        int length = arithmetic.Length, time = (Size - 1) * length;
        slopes = slopes[..(Margins * length)];
        SlopesAt(point[time], arithmetic, point, direction, slopes);
        if (uniforms.HidesTime && direction[time] != 0)
        {
            using var change = new Scratch(time + slopes.Length);
            HiddenChange(arithmetic, point, change.Span);
            Vectors.AddScaled(slopes, direction[time], change.Span[time..]);
        }
    }

    /// <summary>As <see cref="Evaluate"/>, with hidden code at a time of its own.</summary>
    protected abstract void EvaluateAt(double time, Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> margins);

    /// <summary>As <see cref="Slopes"/>, with hidden code fixed at a time.</summary>
    protected abstract void SlopesAt(
        double time, Arithmetic arithmetic, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> slopes);

    // How fast hidden code changes the rates, and then the margins.
    private void HiddenChange(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> change)
    {
        int rates = (Size - 1) * arithmetic.Length;
        (double before, double after) = uniforms.Around(point[rates]);
        using var earlier = new Scratch(change.Length);
        EvaluateAt(before, arithmetic, point, earlier.Span[..rates], earlier.Span[rates..]);
        EvaluateAt(after, arithmetic, point, change[..rates], change[rates..]);
        Vectors.AddScaled(change, -1, earlier.Span);
        Vectors.Scale(change, after > before ? 1 / (after - before) : 0, change);
    }
}
