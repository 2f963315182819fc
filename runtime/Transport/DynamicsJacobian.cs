using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Evaluates the generated Jacobian of a prediction, in its coordinates. It serves one thread.</summary>
internal sealed class DynamicsJacobian(Motion motion)
{
    private readonly Kernel kernel = motion.Equations.Linearization;
    private readonly double[] uniforms = new double[motion.Prepared.Length];
    private readonly double[] outputs = new double[motion.Equations.Linearization.Outputs];
    private readonly double[] temporaries = new double[motion.Equations.Linearization.Temporaries];

    /// <inheritdoc cref="IStiffSystem.Differentiate"/>
    public void Write(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        motion.Prepared.CopyTo(uniforms);
        motion.Advance(time, state, uniforms);
        kernel.Evaluate(uniforms, state, outputs, temporaries);
        outputs.AsSpan(state.Length).CopyTo(jacobian);
    }
}
