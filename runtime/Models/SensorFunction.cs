using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>What a measurement method and a likelihood method have in common: a kernel on some combinations of the states.</summary>
/// <param name="Name">The method's name.</param>
/// <param name="Forms">The combinations, a row for each.</param>
/// <param name="Size">The length of a reading.</param>
/// <param name="Uniforms">The length of the kernel's <c>u</c>.</param>
/// <param name="Prepare">Writes <c>u</c>.</param>
/// <param name="Kernel">Its first outputs are those of the method. It is the same object for all instances of a model.</param>
/// <param name="Equations">Null for a likelihood.</param>
internal sealed record SensorFunction(
    string Name, double[] Forms, int Size, int Uniforms, Action<double, double, Span<double>> Prepare, Kernel Kernel, Equations? Equations)
{
    public bool IsLikelihood => Equations is null;

    public int Coordinates => Kernel.Inputs;

    /// <summary>Where a sensor's arguments lie in <c>u</c>: after the reading of a likelihood, or the arguments of a flow.</summary>
    public int FirstArgument => IsLikelihood ? Size : new FlowArguments(Size).Count;

    public int ScratchRows => Coordinates + BlockKernel.ScratchRows(Kernel);

    public static SensorFunction Of(Equations method) =>
        new(method.Name, method.Forms, method.Outputs, method.Uniforms, method.Prepare, method.Values ?? method.Linearization, method);

    public static SensorFunction Of(LogDensity method) => new(method.Name, method.Forms, method.Size, method.Uniforms, method.Prepare, method.Values, null);

    /// <summary>Whether the method may depend on a state.</summary>
    public bool Sees(int state)
    {
        for (int i = state, states = Forms.Length / Coordinates; i < Forms.Length; i += states)
        {
            if (Forms[i] != 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes the outputs of the method for a block of states.</summary>
    public void Evaluate(ReadOnlySpan<double> uniforms, Span<double> states, Span<double> outputs, Span<double> scratch)
    {
        Span<double> coordinates = scratch.Rows(0, Coordinates);
        Block.Transform(Forms, states, coordinates);
        BlockKernel.Evaluate(Kernel, Kernel != Equations?.Linearization, uniforms, coordinates, outputs, scratch[coordinates.Length..]);
    }
}
