using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Evaluates a <see cref="TimedFunction"/> on one thread. A point is the whole state and then the time.</summary>
internal sealed class TimedKernel
{
    // The share of a state by which it is moved, to see how much of the value comes from it.
    private const double Probe = 1e-8;

    private readonly TimedFunction function;
    private readonly double[] uniforms;
    private readonly double[] inputs;
    private readonly double[] temporaries;
    private readonly double[] moved;
    private double prepared;
    private double interval;

    public TimedKernel(TimedFunction function, int states)
    {
        this.function = function;
        uniforms = new double[function.Uniforms];
        inputs = new double[function.Values.Inputs];
        temporaries = new double[function.Values.Temporaries];
        moved = new double[states + 1];
        IEnumerable<int> read = function.Forms?.Chunk(states).Select(form => Array.IndexOf(form, 1.0)) ?? Enumerable.Range(0, states);
        Places = [.. read.Append(states).Take(inputs.Length)];
    }

    /// <summary>The entry of the point that each input is.</summary>
    public int[] Places { get; }

    public int Outputs => function.Values.Outputs;

    public bool HidesTime => function.HidesTime;

    /// <summary>Whether it may have switches or narrow features that its pieces do not show.</summary>
    public bool IsOpaque => HidesTime || function.Values is RoutineKernel;

    /// <summary>The first operation that had no expansion, or null.</summary>
    public string? Fault { get; private set; }

    /// <summary>Reads the model's parameters.</summary>
    public void Begin(double time, double length)
    {
        prepared = time;
        interval = length;
        function.Prepare(time, length, uniforms);
    }

    public ReadOnlySpan<double> Uniforms(double time)
    {
        if (HidesTime && time != prepared)
        {
            Begin(time, interval);
        }

        return uniforms;
    }

    /// <summary>The only output.</summary>
    public double Value(ReadOnlySpan<double> point)
    {
        Span<double> value = [0];
        Evaluate(point, point[^1], value);
        return value[0];
    }

    /// <summary>Σ |xᵢ·∂g/∂xᵢ| of the only output, of which its rounding is a share. A jump does not count.</summary>
    public double Terms(ReadOnlySpan<double> point)
    {
        point.CopyTo(moved);
        double value = Value(moved), sum = 0;
        for (int i = 0; i < moved.Length - 1; i++)
        {
            moved[i] = point[i] * (1 + Probe);
            double outwards = Math.Abs(Value(moved) - value);
            moved[i] = point[i] * (1 - Probe);
            double change = double.MinNumber(outwards, Math.Abs(Value(moved) - value));
            moved[i] = point[i];
            sum += double.IsFinite(change) ? change / Probe : 0;
        }

        return sum;
    }

    /// <summary>Writes the outputs, with the code that is out of sight run at a time of its own.</summary>
    public void Evaluate(ReadOnlySpan<double> point, double hiddenTime, Span<double> outputs)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            inputs[i] = point[Places[i]];
        }

        function.Values.Evaluate(Uniforms(hiddenTime), inputs, outputs, temporaries);
    }

    /// <summary>The same on polynomials.</summary>
    public void Expand(Arithmetic arithmetic, ReadOnlySpan<double> point, double hiddenTime, Span<double> outputs)
    {
        Kernel kernel = function.Values;
        using var memory = new Scratch(Workspace.Size(kernel.Slots, arithmetic.Algebra!));
        memory.Span.Clear();
        var workspace = new Workspace(kernel.Slots, arithmetic.Algebra!, memory.Span, constantInputs: true);
        for (int i = 0; i < kernel.Inputs; i++)
        {
            arithmetic.At(point, Places[i]).CopyTo(workspace.Slot(i));
        }

        kernel.Expand(Uniforms(hiddenTime), in workspace, temporaries);
        for (int i = 0; i < kernel.Outputs; i++)
        {
            workspace.Slot(kernel.Inputs + i).CopyTo(arithmetic.At(outputs, i));
        }

        Fault ??= workspace.HasFaults(kernel) ? workspace.Explain(kernel) : null;
    }
}
