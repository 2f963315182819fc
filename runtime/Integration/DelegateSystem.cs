using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>A user's equations on doubles, or on polynomials whose coefficients <paramref name="monomials"/> describes.</summary>
internal sealed class DelegateSystem<T>(Rates<T> rates, int states, Monomials? monomials) : OdeSystem
    where T : unmanaged
{
    private readonly int width = monomials?.Length ?? 1;
    private readonly AlignedBuffer point = new(Simd.RoundUp(states * (monomials?.Length ?? 1)));
    private readonly AlignedBuffer rate = new(Simd.RoundUp(states * (monomials?.Length ?? 1)));

    public double RelativeTolerance { get; init; }

    public double AbsoluteTolerance { get; init; }

    public override Span<double> Point => point.Span;

    public override Span<double> Rate => rate.Span;

    public override bool ReadsTime => true;

    /// <summary>Moves the state, or throws and leaves it as it was.</summary>
    public void Run(Span<T> state, Func<Integrator, bool> integrate)
    {
        ArgumentNullException.ThrowIfNull(rates);
        Span<double> values = MemoryMarshal.Cast<T, double>(state);
        if (state.IsEmpty || !Vectors.IsFinite(values))
        {
            throw new ArgumentException("The state must be finite and not empty.", nameof(state));
        }

        values.CopyTo(Point);
        var integrator = new Integrator(this);
        if (!integrate(integrator))
        {
            throw new ArithmeticException(FormattableString.Invariant(
                $"The integration diverged at time {integrator.Reached}: {(Vectors.IsFinite(Rate) ? "the tolerance cannot be met there" : "the rates are not finite")}."));
        }

        if (Vectors.IndexOfNonFinite(Point) is >= 0 and int bad)
        {
            throw new ArithmeticException($"The integration diverged: state {bad / width} is not finite.");
        }

        Point[..values.Length].CopyTo(values);
    }

    public override void Evaluate(double time)
    {
        Rate.Clear();
        rates(time, MemoryMarshal.Cast<double, T>(Point[..(states * width)]), MemoryMarshal.Cast<double, T>(Rate[..(states * width)]));
    }

    // Each degree of each state is held to its own size. The absolute tolerance shrinks by the size of the state with
    // each degree, as coefficients do, or in SI units it would hide every term but the first few.
    public override double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps)
    {
        ReadOnlySpan<double> after = Point;
        double extent = 1, worst = 0;
        for (int state = 0; state < states; state++)
        {
            extent = Math.Max(extent, Math.Abs(before[state * width]));
        }

        for (int first = 0; first < states * width; first += width)
        {
            double absolute = AbsoluteTolerance;
            for (int degree = 0, i = first; i < first + width; degree++, absolute /= extent)
            {
                double size = 0, largest = 0;
                for (int end = first + (monomials?.Start(degree + 1) ?? 1); i < end; i++)
                {
                    size = Math.Max(size, Math.Max(Math.Abs(before[i]), Math.Abs(after[i])));
                    largest = Math.Max(largest, Math.Abs(error[i]));
                }

                double allowed = absolute + (Math.Max(RelativeTolerance, Rounding) * size) + double.Epsilon;
                worst = Math.Max(worst, double.IsFinite(size) ? largest / allowed : double.NaN);
            }
        }

        return worst;
    }
}
