using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The rates of the whole state near an occurrence, on polynomials. States that the dynamics leave alone have none.</summary>
/// <param name="equations">Tell which states move.</param>
/// <param name="dynamics">Their rates as the model has written them.</param>
/// <param name="sliding">The regime that gives the rates instead, or null.</param>
internal sealed class StateField(Equations equations, TimedExpansion dynamics, Regime? sliding) : Delay.IField
{
    private readonly int states = equations.Forms.Length / equations.Coordinates;

    // The state of each rate.
    private readonly int[] moving = sliding is null
        ? dynamics.Kernel.Places[..dynamics.Kernel.Outputs]
        : [.. Enumerable.Range(0, equations.Coordinates).Select(equations.StateOf)];

    public void Rates(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates)
    {
        using var own = new Scratch(moving.Length * arithmetic.Length);
        if (sliding is null)
        {
            dynamics.Expand(arithmetic, point[..((states + 1) * arithmetic.Length)], own.Span);
        }
        else
        {
            Slide(sliding, arithmetic, point, own.Span);
        }

        rates[..(states * arithmetic.Length)].Clear();
        for (int i = 0; i < moving.Length; i++)
        {
            arithmetic.At(own.Span, i).CopyTo(arithmetic.At(rates, moving[i]));
        }
    }

    private void Slide(Regime regime, Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates)
    {
        using var coordinates = new Scratch((moving.Length + 1) * arithmetic.Length);
        for (int i = 0; i <= moving.Length; i++)
        {
            arithmetic.At(point, i < moving.Length ? moving[i] : states).CopyTo(arithmetic.At(coordinates.Span, i));
        }

        regime.Evaluate(arithmetic, coordinates.Span, rates);
    }
}
