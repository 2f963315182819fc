using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Evaluates the kernels of one method, with its parameters read, and takes its Jacobian from coordinates to states.</summary>
internal readonly ref struct MethodEvaluator(Equations equations, ReadOnlySpan<double> uniforms)
{
    private readonly ReadOnlySpan<double> uniforms = uniforms;

    private int States => equations.Forms.Length / equations.Coordinates;

    /// <summary>Writes the outputs of a kernel on the method's coordinates for a block of states.</summary>
    public void Evaluate(Kernel kernel, Span<double> states, Span<double> outputs)
    {
        using var scratch = new Scratch((equations.Coordinates + BlockKernel.ScratchRows(kernel)) * Block.Lanes);
        Span<double> coordinates = scratch.Span.Rows(0, equations.Coordinates);
        Block.Transform(equations.Forms, states, coordinates);
        BlockKernel.Evaluate(kernel, kernel != equations.Linearization, uniforms, coordinates, outputs, scratch.Span[coordinates.Length..]);
    }

    /// <summary>Writes a row for each output and a column for each state, and returns whether all is finite.</summary>
    public bool TryDifferentiate(ReadOnlySpan<double> state, Span<double> jacobian)
    {
        Kernel kernel = equations.Linearization;
        using var scratch = new Scratch(kernel.Inputs + kernel.Outputs + kernel.Temporaries);
        var memory = new Carver(scratch.Span);
        Span<double> coordinates = memory.Take(kernel.Inputs), outputs = memory.Take(kernel.Outputs);
        Matrices.MultiplyTransposed(equations.Forms, state, States, coordinates);
        outputs.Clear();
        kernel.Evaluate(uniforms, coordinates, outputs, memory.Take(kernel.Temporaries));
        Matrices.Multiply(outputs[equations.Outputs..], equations.Forms, kernel.Inputs, jacobian);
        return Vectors.IsFinite(outputs);
    }

    /// <summary>The error for a state at which the method or its slope is not finite.</summary>
    public ArithmeticException Failure(string subject, ReadOnlySpan<double> state)
    {
        double[] coordinates = new double[equations.Coordinates];
        Matrices.MultiplyTransposed(equations.Forms, state, States, coordinates);
        return Batch.Failure(subject, state, Diagnosis.Explain(equations, uniforms, coordinates));
    }
}
