using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The values of a routine and then its Jacobian by rows, from an expansion of order 1.</summary>
internal sealed class RoutineLinearization(Routine routine)
    : LaneKernel(routine.Inputs, routine.Outputs * (routine.Inputs + 1), 0, routine.Faults)
{
    private readonly LoopAlgebra algebra = new(routine.Inputs, 1);

    /// <summary>Expands a routine in its own inputs about a point. The polynomials lie one after another.</summary>
    public static double ExpandAt(
        Routine routine, ReadOnlySpan<double> u, Algebra algebra, ReadOnlySpan<double> point, Span<double> result, IBranchWatcher? watcher)
    {
        int length = algebra.Length, size = routine.Inputs * length;
        using var variables = new Scratch(stackalloc double[Scratch.OnStack(size)], size);
        variables.Span.Clear();
        for (int i = 0; i < routine.Inputs; i++)
        {
            variables.Span[i * length] = point[i];
            variables.Span[(i * length) + 1 + i] = 1;
        }

        return routine.Expand(u, algebra, variables.Span, result, length, watcher);
    }

    public override void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y, Span<double> t)
    {
        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(Outputs)], Outputs);
        Span<double> polynomials = scratch.Span;
        double fault = ExpandAt(routine, u, algebra, x, polynomials, null);
        if (double.IsNaN(fault))
        {
            polynomials.Replace(double.NaN, fault);
        }

        for (int i = 0; i < routine.Outputs; i++)
        {
            ReadOnlySpan<double> polynomial = polynomials.Slice(i * algebra.Length, algebra.Length);
            y[i] = polynomial[0];
            polynomial[1..].CopyTo(y[(routine.Outputs + (i * Inputs))..]);
        }
    }
}
