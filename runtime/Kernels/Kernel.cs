using System.ComponentModel;
using System.Numerics;
using System.Runtime.Intrinsics;

namespace DaruffGen.CompilerServices;

/// <summary>
/// A generated function y(x), without state. <c>u</c> holds the numbers that do not depend on x, and <c>t</c> is room for
/// temporaries. A kernel overrides only the number types that the runtime asks of it.
/// </summary>
/// <param name="inputs">The length of x.</param>
/// <param name="outputs">The length of y.</param>
/// <param name="temporaries">The length of t.</param>
/// <param name="slots">The number of polynomials in the workspace: x, then y, then the rest.</param>
/// <param name="faults">What to say of each operation that can fail, by its number.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Kernel(int inputs, int outputs, int temporaries, int slots, string[] faults)
{
    internal int Inputs => inputs;

    internal int Outputs => outputs;

    internal int Temporaries => temporaries;

    internal int Slots => slots;

    internal string[] Faults => faults;

    internal bool CanFail => faults.Length > 0;

    /// <summary>Evaluates one particle.</summary>
    public virtual void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y, Span<double> t) => throw Missing();

    /// <summary>Evaluates a particle in each lane.</summary>
    public virtual void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<Vector<double>> x, Span<Vector<double>> y, Span<Vector<double>> t) =>
        throw Missing();

    /// <summary>Evaluates a particle in each lane.</summary>
    public virtual void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<Vector512<double>> x, Span<Vector512<double>> y, Span<Vector512<double>> t) =>
        throw Missing();

    /// <summary>Evaluates polynomials.</summary>
    public virtual void Expand(ReadOnlySpan<double> u, in Workspace w, Span<double> t) => throw Missing();

    /// <summary>Describes the failed operation that one of the values comes from, or returns null.</summary>
    internal string? Explain(ReadOnlySpan<double> values) => Fault.Find(values) is >= 0 and int fault ? Describe(fault) : null;

    internal string? Describe(int fault) => fault < faults.Length ? faults[fault] : null;

    private static NotSupportedException Missing() => new("The kernel was not generated for this number type.");
}
