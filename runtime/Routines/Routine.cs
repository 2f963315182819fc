using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// A function y(x) that runs statement by statement on the model's real objects, for a method that cannot be unrolled.
/// A failure gives NaNs that carry its number in <see cref="Faults"/>.
/// </summary>
/// <param name="name">The name of the method.</param>
/// <param name="inputs">The length of x.</param>
/// <param name="outputs">The length of y.</param>
/// <param name="plain">The method on numbers.</param>
/// <param name="traced">Its translation, which computes through <see cref="Run.Current"/>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Routine(string name, int inputs, int outputs, Routine.Body plain, Routine.Body traced)
{
    private const int RememberedFaults = 16;

    private readonly Body tracedBody = traced;
    private int faults;

    /// <summary>A form of the method. It may change x, and y starts as zeros.</summary>
    public delegate void Body(ReadOnlySpan<double> u, Span<double> x, Span<double> y);

    /// <summary>The method as a kernel, on every number type.</summary>
    public Kernel Kernel => field ?? Interlocked.CompareExchange(ref field, new RoutineKernel(this), null) ?? field;

    internal string Name => name;

    internal Body Traced => tracedBody;

    internal int Inputs => inputs;

    internal int Outputs => outputs;

    internal int Size => inputs + outputs;

    /// <summary>The latest failures.</summary>
    internal string[] Faults { get; } = [.. Enumerable.Repeat("", RememberedFaults)];

    internal void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y)
    {
        // A trial stage of an integrator may have left the numbers, and a loop might never end there.
        if (!Vectors.IsFinite(x[..inputs]))
        {
            y[..outputs].Fill(double.NaN);
            return;
        }

        Span<double> copy = stackalloc double[inputs];
        x[..inputs].CopyTo(copy);
        if (Call(traced: false, u, copy, y[..outputs]) is { } failure)
        {
            y[..outputs].Fill(Note(failure));
        }
    }

    /// <summary>Expands the method, and returns a NaN that stands for its failure, or zero.</summary>
    /// <param name="u">The uniforms.</param>
    /// <param name="algebra">The size of the polynomials.</param>
    /// <param name="x">A polynomial for each input.</param>
    /// <param name="y">Receives one for each output. After a failure some of its terms are NaN.</param>
    /// <param name="stride">The distance between polynomials.</param>
    /// <param name="watcher">Is told of each branch.</param>
    internal double Expand(
        ReadOnlySpan<double> u, Algebra algebra, ReadOnlySpan<double> x, Span<double> y, int stride, IBranchWatcher? watcher)
    {
        double fault = CheckedRoutine.Expand(this, u, algebra, x, y, stride, watcher, detour: default, out Thinness thinness);
        if (fault != 0 || thinness.Site is null || new ThinPiece(this, u, algebra, x, stride, thinness).Mend(y) is not { } failure)
        {
            return fault;
        }

        y.Fill(double.NaN);
        return Note(failure);
    }

    /// <summary>The same without the checks for cancellation and for thin pieces.</summary>
    internal double ExpandAsWritten(
        ReadOnlySpan<double> u, Algebra algebra, ReadOnlySpan<double> x, Span<double> y, int stride, IBranchWatcher? watcher,
        Detour detour, out Thinness thinness)
    {
        thinness = default;
        for (int i = 0; i < inputs; i++)
        {
            if (!double.IsFinite(x[i * stride]))
            {
                y.Fill(double.NaN);
                return double.NaN;
            }
        }

        Run run = Run.Enter(algebra);
        try
        {
            run.Margins.Detour = detour;
            run.Restart(watcher);
            return new RoutineExpansion(this, run, u, x, stride, watcher).Write(y, out thinness) is { } failure ? Note(failure) : 0;
        }
        finally
        {
            run.Leave();
        }
    }

    /// <summary>Runs one form of the method, and describes the exception that it throws, if any.</summary>
    internal string? Call(bool traced, ReadOnlySpan<double> u, Span<double> x, Span<double> y)
    {
        y.Clear();
        Turns.Restart();
        try
        {
            (traced ? tracedBody : plain)(u, x, y);
            return null;
        }
        catch (Exception error) when (error is not (ModelLimitException or OutOfMemoryException))
        {
            return Failures.Describe(error, name);
        }
    }

    internal double Note(string failure)
    {
        int number = Array.IndexOf(Faults, failure);
        if (number < 0)
        {
            number = Interlocked.Increment(ref faults) & (RememberedFaults - 1);
            Faults[number] = failure;
        }

        return Fault.Value(number);
    }
}
