using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Runs a routine of the dynamics under a <see cref="Script"/>, on one thread. Its inputs are the coordinates and then the time.</summary>
internal sealed class ScriptedRoutine
{
    // Where the generator puts the time among the uniforms of dynamics.
    private const int TimeAt = 0;

    private readonly Routine source;
    private readonly Routine held;
    private readonly LoopAlgebra smallest = new(1, 1);
    private readonly double[] inputs;

    public ScriptedRoutine(Routine source)
    {
        this.source = source;
        held = new Routine(source.Name, source.Inputs + 1, source.Outputs, (u, x, y) => Evaluate(u, x, y), Trace);
        inputs = new double[source.Inputs + 1];
    }

    public Script Script { get; } = new();

    /// <summary>Whether the routine was translated with the time as a variable. Otherwise it takes the time from its uniforms.</summary>
    public required bool TracesTime { get; init; }

    /// <summary>Records the decisions at a point.</summary>
    public void Record(ReadOnlySpan<double> u, ReadOnlySpan<double> x)
    {
        Script.KeepsMargins = false;
        Script.Record();
        Evaluate(u, x, stackalloc double[source.Outputs]);
    }

    /// <summary>Runs on numbers.</summary>
    public void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y)
    {
        x[..inputs.Length].CopyTo(inputs);
        Run run = Run.Enter(smallest);
        try
        {
            run.Margins.Detour = default;
            run.Restart(null);
            run.Loops.Begin([], 0);
            run.Loops.Restart();
            run.Loops.AreForbidden = true;
            Script.Begin(1);
            if (!Vectors.IsFinite(inputs) || held.Call(traced: true, u, inputs, y[..source.Outputs]) is not null)
            {
                y[..source.Outputs].Fill(double.NaN);
            }

            Script.End();

            // The comparisons of a bisection change all the time, and its result does not.
            if (run.Loops.Bracket is not null)
            {
                Script.Void();
            }
        }
        finally
        {
            run.Leave();
        }
    }

    /// <summary>Runs on polynomials that lie one after another. Only a run that is not checked for cancellation keeps its margins.</summary>
    public void Expand(ReadOnlySpan<double> u, Algebra algebra, ReadOnlySpan<double> x, Span<double> y, bool isChecked)
    {
        Script.KeepsMargins = !isChecked;
        Script.Begin(algebra.Length);
        if (isChecked)
        {
            held.Expand(u, algebra, x, y, algebra.Length, null);
        }
        else
        {
            held.ExpandAsWritten(u, algebra, x, y, algebra.Length, null, default, out _);
        }
    }

    private void Trace(ReadOnlySpan<double> u, Span<double> x, Span<double> y)
    {
        Run run = Run.Current;
        Span<double> uniforms = stackalloc double[u.Length];
        u.CopyTo(uniforms);
        uniforms[TimeAt] = TracesTime ? x[^1] : uniforms[TimeAt];
        Script.Begin(run.Algebra == smallest ? 1 : run.Algebra.Length);
        run.Script = Script;
        try
        {
            source.Traced(uniforms, x[..^1], y);
        }
        finally
        {
            run.Script = null;
        }
    }
}
