using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Finds the operation behind a NaN. Kernels on numbers do not keep track of that, but those on polynomials do.</summary>
internal static class Diagnosis
{
    /// <summary>Names the operation that has no expansion at a point, or returns null.</summary>
    public static string? Explain(Equations equations, ReadOnlySpan<double> uniforms, ReadOnlySpan<double> coordinates)
    {
        Kernel kernel = equations.Motion;
        var workspace = new Workspace(kernel.Slots, equations.Algebra, new double[Workspace.Size(kernel.Slots, equations.Algebra)]);
        for (int i = 0; i < equations.Coordinates; i++)
        {
            (workspace[i], workspace.Slot(i)[1 + i]) = (coordinates[i], 1);
        }

        kernel.Expand(uniforms, in workspace, new double[kernel.Temporaries]);
        return workspace.Explain(kernel);
    }
}
