using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen.CompilerServices;

/// <summary>Is told each polynomial whose sign decides a branch.</summary>
internal interface IBranchWatcher
{
    void Watch(ReadOnlySpan<double> polynomial);
}

/// <summary>
/// Numbered polynomials in one block of memory, and the operations that kernels are written in. The first argument of
/// each is the slot of the result. Slot numbers come from the generator and are not checked.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Workspace
{
    private readonly Algebra algebra;
    private readonly ref double slots;
    private readonly int stride;
    private readonly int spare;
    private readonly IBranchWatcher? watcher;
    private readonly bool constantInputs;

    // One more than the number of the first fault, and the point at which it happened.
    private readonly Span<double> firstFault;

    /// <param name="count">The number of slots.</param>
    /// <param name="algebra">Sets their length.</param>
    /// <param name="memory"><see cref="Size"/> doubles.</param>
    /// <param name="watcher">Null to ignore branches.</param>
    /// <param name="constantInputs">Whether an input is a constant, so that any slot without higher terms may be one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Workspace(int count, Algebra algebra, Span<double> memory, IBranchWatcher? watcher = null, bool constantInputs = false)
    {
        (this.algebra, this.watcher, this.constantInputs, stride, spare) = (algebra, watcher, constantInputs, Stride(algebra), count);
        slots = ref MemoryMarshal.GetReference(memory);
        Terms = memory.Slice((spare + 1) * stride, algebra.Order + 1);
        firstFault = memory.Slice((spare + 1) * stride + Terms.Length, 2);
        firstFault[0] = 0;
    }

    /// <summary>The same polynomials under other observers.</summary>
    internal Workspace(scoped in Workspace other, Algebra algebra, IBranchWatcher watcher)
    {
        this = other;
        (this.algebra, this.watcher) = (algebra, watcher);
    }

    /// <summary>Room for the coefficients of a <see cref="Series"/>.</summary>
    public Span<double> Terms { get; }

    internal Algebra Algebra => algebra;

    internal IBranchWatcher? Watcher => watcher;

    internal bool HasConstantInputs => constantInputs;

    /// <summary>The constant part of a polynomial.</summary>
    public ref double this[int slot] => ref Unsafe.Add(ref slots, (nint)slot * stride);

    /// <summary>result = value.</summary>
    public void Set(int result, double value)
    {
        Slot(result).Clear();
        this[result] = value;
    }

    /// <summary>result = x.</summary>
    public void Copy(int result, int x) => Scale(result, 1, x);

    /// <summary>result = a·x.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Scale(int result, double a, int x) => Vectors.Scale(ref this[result], a, ref this[x], stride);

    /// <summary>result = a·x + b·y.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Add(int result, double a, int x, double b, int y) => Vectors.Combine(ref this[result], a, ref this[x], b, ref this[y], stride);

    /// <summary>result = x·y.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Multiply(int result, int x, int y) => algebra.Multiply(in this[x], in this[y], ref this[result], algebra.Order);

    /// <summary>result = scale · the sum of the products of pairs of slots, with a bit set for each one that is subtracted.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Products(int result, double scale, ReadOnlySpan<int> factors, int subtracted = 0) =>
        algebra.SumOfProducts(ref slots, stride, factors, subtracted, scale, ref this[result], ref this[spare]);

    /// <summary>result = x / divisor.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Divide(int result, int x, double divisor, int fault, bool mayBeConstant = false)
    {
        Scale(result, 1 / divisor, x);
        this[result] = this[x] / divisor;
        if (divisor == 0)
        {
            Fail(result, x, x, divisor, fault, mayBeConstant);
        }
    }

    /// <summary>result = f(x), where <see cref="Terms"/> holds the series of f in steps of <paramref name="unit"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Compose(int result, int x, double unit, int fault, bool mayBeConstant = false)
    {
        if (Vectors.IsFinite(Terms))
        {
            Elementary.Compose(algebra, Terms, unit, Slot(x), Slot(result));
            return;
        }

        this[result] = Terms[0];
        Fail(result, x, x, this[x], fault, mayBeConstant);
    }

    /// <summary>result = f(x, y), for a function of <see cref="Elementary"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Apply(int result, Func<Algebra, ReadOnlySpan<double>, ReadOnlySpan<double>, Span<double>, bool> function, int x, int y, int fault, bool mayBeConstant = false)
    {
        if (!function(algebra, Slot(x), Slot(y), Slot(result)))
        {
            Fail(result, x, y, this[x], fault, mayBeConstant);
        }
    }

    /// <summary>Reports a polynomial whose sign decides a branch.</summary>
    public void Watch(int slot) => watcher?.Watch(Slot(slot));

    /// <summary>The distance between slots: whole vectors, so that linear operations have no tail. The padding means nothing.</summary>
    internal static int Stride(Algebra algebra) => Simd.RoundUp(algebra.Length);

    internal static int Size(int count, Algebra algebra) => (count + 1) * Stride(algebra) + algebra.Order + 3;

    /// <summary>All coefficients of a polynomial.</summary>
    internal Span<double> Slot(int slot) => MemoryMarshal.CreateSpan(ref this[slot], algebra.Length);

    /// <summary>Several polynomials, <see cref="Stride"/> apart.</summary>
    internal Span<double> Slots(int first, int count) => MemoryMarshal.CreateSpan(ref this[first], count * stride);

    /// <summary>A quick test of whether <see cref="Explain"/> could have something to say.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal bool HasFaults(Kernel kernel)
    {
        double sum = 0;
        for (int output = kernel.Inputs; output < kernel.Inputs + kernel.Outputs && kernel.CanFail; output++)
        {
            sum += this[output];
        }

        return firstFault[0] != 0 || double.IsNaN(sum);
    }

    /// <summary>Names the failed operation that reached an output of the kernel, or returns null.</summary>
    internal string? Explain(Kernel kernel)
    {
        int first = (int)firstFault[0] - 1, fault = -1;
        bool finite = true;
        for (int output = kernel.Inputs; output < kernel.Inputs + kernel.Outputs && fault < 0; output++)
        {
            if (!Vectors.IsFinite(Slot(output)))
            {
                (finite, fault) = (false, Fault.Find(Slot(output)));
            }
        }

        // Where two NaNs meet, the one that carried the number may be lost.
        fault = fault < 0 && !finite ? first : fault;
        return fault < 0 ? null : kernel.Describe(fault) + (fault == first ? FormattableString.Invariant($" at {firstFault[1]}") : "");
    }

    // The constant part stays what the plain method gives, since a comparison may still use it.
    private void Fail(int result, int x, int y, double point, int fault, bool mayBeConstant)
    {
        if ((mayBeConstant || constantInputs) && !Slot(x)[1..].ContainsAnyExcept(0.0) && !Slot(y)[1..].ContainsAnyExcept(0.0))
        {
            Slot(result)[1..].Clear();
            return;
        }

        int earlier = Math.Max(Fault.Find(Slot(x)), Fault.Find(Slot(y)));
        Slot(result)[(double.IsNaN(this[result]) ? 0 : 1)..].Fill(Fault.Value(earlier < 0 ? fault : earlier));
        if (firstFault[0] == 0 && earlier < 0)
        {
            (firstFault[0], firstFault[1]) = (fault + 1, point);
        }
    }
}
