using System.ComponentModel;
using System.Runtime.InteropServices;

namespace DaruffGen.CompilerServices;

/// <summary>One call of a <see cref="TaylorAttribute"/> method on polynomials, in pooled memory rather than on the stack.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Expansion
{
    private readonly Kernel kernel;
    private readonly Algebra algebra;
    private readonly Scratch scratch;
    private readonly Span<double> memory;
    private readonly Span<double> temporaries;

    /// <summary>Borrows the memory for one call.</summary>
    public Expansion(Kernel kernel, Algebra algebra, int uniforms)
    {
        (this.kernel, this.algebra) = (kernel, algebra);
        int size = Workspace.Size(kernel.Slots, algebra);
        scratch = new Scratch(size + kernel.Temporaries + uniforms);
        memory = scratch.Span[..size];
        temporaries = scratch.Span.Slice(size, kernel.Temporaries);
        Uniforms = scratch.Span[(size + kernel.Temporaries)..];

        // Stale padding could hold subnormal numbers, which are slow.
        memory.Clear();
    }

    /// <summary>The numbers that do not depend on the variables.</summary>
    public Span<double> Uniforms { get; }

    /// <summary>Makes inputs the variables about a point.</summary>
    public void SetPoint(int first, int count, scoped ReadOnlySpan<double> point, string name)
    {
        Vectors.RequireFinite(point, count, name);
        for (int i = 0; i < count; i++)
        {
            Slot(first + i)[0] = point[i];
            Slot(first + i)[1 + first + i] = 1;
        }
    }

    /// <summary>Sets inputs to given polynomials.</summary>
    public void SetInputs<T>(int first, int count, scoped ReadOnlySpan<T> values, string name)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        RequireCount(values.Length, count, name);
        for (int i = 0; i < count; i++)
        {
            MemoryMarshal.Cast<T, double>(values.Slice(i, 1)).CopyTo(Slot(first + i));
        }
    }

    /// <summary>Runs the kernel, and throws if an operation without an expansion reached an output.</summary>
    public void Run()
    {
        bool constantInputs = false;
        for (int i = 0; i < kernel.Inputs; i++)
        {
            constantInputs |= !Slot(i)[1..].ContainsAnyExcept(0.0);
        }

        var workspace = new Workspace(kernel.Slots, algebra, memory, null, constantInputs);
        kernel.Expand(Uniforms, in workspace, temporaries);
        if (workspace.Explain(kernel) is { } message)
        {
            throw new ExpansionException(message + ".");
        }
    }

    /// <summary>One output.</summary>
    public T Output<T>(int index)
        where T : unmanaged, IDifferentialAlgebra<T> => MemoryMarshal.Cast<double, T>(Slot(kernel.Inputs + index))[0];

    /// <summary>Copies outputs.</summary>
    public void GetOutputs<T>(int first, int count, scoped Span<T> values, string name)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        RequireCount(values.Length, count, name);
        for (int i = 0; i < count; i++)
        {
            Slot(kernel.Inputs + first + i).CopyTo(MemoryMarshal.Cast<T, double>(values.Slice(i, 1)));
        }
    }

    /// <summary>All outputs.</summary>
    public TaylorMap ToMap()
    {
        double[] coefficients = new double[kernel.Outputs * algebra.Length];
        for (int i = 0; i < kernel.Outputs; i++)
        {
            Slot(kernel.Inputs + i).CopyTo(coefficients.AsSpan(i * algebra.Length));
        }

        return new TaylorMap(algebra, coefficients);
    }

    /// <summary>Returns the memory.</summary>
    public void Dispose() => scratch.Dispose();

    private static void RequireCount(int actual, int count, string name)
    {
        if (actual != count)
        {
            throw new ArgumentException($"'{name}' has {actual} values, but must have {count}.", name);
        }
    }

    private Span<double> Slot(int slot) => memory.Slice(slot * Workspace.Stride(algebra), algebra.Length);
}
