using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Runs a kernel on given inputs whose constant parts are moved along a line, and measures the rounding of its outputs.</summary>
internal sealed class Trials : IBranchWatcher
{
    private readonly SingularKernel kernel;
    private readonly Algebra algebra;
    private readonly double[] uniforms;
    private readonly double[] memory;
    private readonly double[] temporaries;
    private readonly double[] disturbed;
    private readonly bool constantInputs;
    private NoisyAlgebra? noisy;

    // A hash of the way that each comparison of the last run went.
    private int route;

    // A method may take long to give up, as a loop without end does, so it is not asked again about as far away.
    private double distance;
    private double refused = double.PositiveInfinity;

    public Trials(SingularKernel kernel, Algebra algebra, double[] uniforms, double[] point, bool constantInputs)
    {
        (this.kernel, this.algebra, this.uniforms, this.constantInputs, Point) = (kernel, algebra, uniforms, constantInputs, point);
        (memory, temporaries) = (new double[Workspace.Size(kernel.Slots, algebra)], new double[kernel.Temporaries]);
        int size = kernel.Outputs * algebra.Length;
        (Outputs, Noise, disturbed) = (new double[size], new double[size], new double[size]);
    }

    /// <summary>The constant parts of the inputs before they are moved.</summary>
    private double[] Point { get; }

    /// <summary>The polynomials of the last run, one after another. All are NaN if the method threw.</summary>
    public double[] Outputs { get; }

    /// <summary>The rounding error of each coefficient of <see cref="Outputs"/>, as last measured.</summary>
    public double[] Noise { get; }

    public bool IsAway => distance > 0;

    public Span<double> Input(int input) => memory.AsSpan(input * Workspace.Stride(algebra), algebra.Length);

    /// <summary>Moves the inputs to the point plus step·direction. Inputs past the end of the direction stay at the point.</summary>
    public void MoveTo(ReadOnlySpan<double> direction, double step)
    {
        distance = Math.Abs(step);
        for (int i = 0; i < Point.Length; i++)
        {
            Input(i)[0] = i < direction.Length ? Point[i] + step * direction[i] : Point[i];
        }
    }

    public void Run() => Run(algebra, Outputs);

    /// <summary>Measures <see cref="Noise"/> after <see cref="Run()"/>, as the worst of some disturbed runs.</summary>
    public void MeasureNoise(int runs)
    {
        noisy ??= new NoisyAlgebra(algebra);
        int exactRoute = route;
        for (int m = 0; m < Noise.Length; m++)
        {
            Noise[m] = NoisyAlgebra.Rounding * Math.Abs(Outputs[m]);
        }

        for (int run = 0; run < runs; run++)
        {
            noisy.Begin(disturbValues: true);
            Run(noisy, disturbed);

            // The difference between two branches is no rounding error.
            if (route != exactRoute)
            {
                noisy.Begin(disturbValues: false);
                Run(noisy, disturbed);
            }

            for (int m = 0; m < Noise.Length; m++)
            {
                double change = Math.Abs(disturbed[m] - Outputs[m]) / NoisyAlgebra.Gain;
                Noise[m] = double.IsNaN(change) ? double.PositiveInfinity : Math.Max(Noise[m], change);
            }
        }
    }

    public void Watch(ReadOnlySpan<double> polynomial) => route = unchecked(31 * route + 2 + Math.Sign(polynomial[0].CompareTo(0.0)));

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1031", Justification = "The caller never asked for these points.")]
    private void Run(Algebra arithmetic, double[] outputs)
    {
        route = 0;
        var workspace = new Workspace(kernel.Slots, arithmetic, memory, this, constantInputs);
        if (distance > refused)
        {
            Array.Fill(outputs, double.NaN);
            return;
        }

        try
        {
            kernel.ExpandAsWritten(uniforms, in workspace, temporaries);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            refused = distance / 4;
            Array.Fill(outputs, double.NaN);
            return;
        }

        for (int output = 0; output < kernel.Outputs; output++)
        {
            workspace.Slot(kernel.Inputs + output).CopyTo(outputs.AsSpan(output * algebra.Length));
        }
    }
}
