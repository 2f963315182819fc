using System.Runtime.InteropServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Rounds products and functions <see cref="Gain"/> times worse, at random. What that changes shows what rounding does.</summary>
internal sealed class NoisyAlgebra : Algebra, ISeriesObserver
{
    public const double Gain = 32;

    /// <summary>The relative size of a rounding error.</summary>
    public const double Rounding = 2.220446049250313e-16;

    // Constant parts are disturbed only so often, so that a loop to convergence still ends.
    private const int MaxDisturbedValues = 4096;

    private readonly Algebra exact;
    private ulong state = 0x9E37_79B9_7F4A_7C15;
    private int valuesLeft;

    public NoisyAlgebra(Algebra exact)
        : base(exact.Variables, exact.Order)
    {
        this.exact = exact;
        ShareMonomials(exact);
        Observer = this;
    }

    /// <summary>Begins a run, in which the constant parts are disturbed too or are not.</summary>
    public void Begin(bool disturbValues) => valuesLeft = disturbValues ? MaxDisturbedValues : 0;

    public override void Multiply(ref readonly double a, ref readonly double b, ref double result, int order)
    {
        exact.Multiply(in a, in b, ref result, order);
        Disturb(MemoryMarshal.CreateSpan(ref result, Monomials.Start(order + 1)));
    }

    public void Observe(ReadOnlySpan<double> terms, double unit, ReadOnlySpan<double> x, Span<double> result)
    {
        // The argument was rounded too, which is all the error of log(1 + x).
        if (valuesLeft > 0 && terms.Length > 1)
        {
            result[0] += Next() * (x[0] / unit) * terms[1];
        }

        Disturb(result[..Length]);
    }

    public void ObserveQuotient(ReadOnlySpan<double> divisor, Span<double> result) => Disturb(result[..Length]);

    /// <summary>For a constant part that is kept apart from its polynomial.</summary>
    public double Disturbed(double value) => valuesLeft-- > 0 ? value + value * Next() : value;

    private void Disturb(Span<double> polynomial)
    {
        foreach (ref double coefficient in polynomial[(valuesLeft-- > 0 ? 0 : 1)..])
        {
            coefficient += coefficient * Next();
        }
    }

    // Knuth's linear congruential generator, whose high bits give an even draw from −1 to 1.
    private double Next()
    {
        state = state * 6364136223846793005 + 1442695040888963407;
        return (long)state * (Gain * Rounding / long.MaxValue);
    }
}
