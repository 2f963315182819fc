using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen.CompilerServices;

/// <summary>
/// One run of a routine on polynomials. The translated method keeps its statements and types, and comes here for whatever
/// it computes from the state.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Run
{
    // Translated methods keep their signatures, so that they fit the model's delegates. They find their run by their thread.
    [ThreadStatic]
    private static Run? current;

    [ThreadStatic]
    private static Stack<Run>? idle;

    private readonly double[] terms = new double[Monomials.MaxOrder + 1];
    private Algebra? algebra;
    private IBranchWatcher? watcher;
    private Run? outer;

    private Run()
    {
        Loops = new Settling(this);
        Margins = new Margins(this);
    }

    /// <summary>The run that this thread is in.</summary>
    public static Run Current => current ?? throw new InvalidOperationException("A model cannot use the state on another thread.");

    /// <summary>The generic method without source that was called last, for messages.</summary>
    public string GenericSite { get; set; } = "";

    /// <summary>Whether this thread runs a routine at a point that nobody asked for, to mend a cancellation.</summary>
    internal static bool IsProbing => current?.watcher is Trials { IsAway: true };

    internal Algebra Algebra => algebra!;

    internal Slots Slots { get; } = new();

    internal Settling Loops { get; }

    internal Margins Margins { get; }

    internal Failures Failures { get; } = new();

    /// <summary>Stands for the <c>throw</c> of an exception, so that its line is known.</summary>
    public static T Throws<T>(T exception, string site)
        where T : Exception
    {
        exception.Data[Failures.SiteKey] = site;
        return exception;
    }

    /// <summary>Whether an exception is the model's own, so that the model may catch it.</summary>
    public static bool MayCatch(Exception exception) => exception is not (ModelLimitException or AttemptEndedException);

    /// <summary>The error for a virtual call that reaches a type without source.</summary>
    public static Exception Unknown(object target, string member) => new ModelLimitException(
        $"The state is passed to '{member}' of {target.GetType()}, whose source the generator has not seen. "
        + "Put that type into the model's project, or into a library that shares its source, and do not make it private or generic.");

    /// <summary>Reads the target of a compound assignment, which must be located only once.</summary>
    public static ref T Read<T>(ref T target, out T before)
    {
        before = target;
        return ref target;
    }

    /// <summary>Whether two values of a field are the same, bit for bit.</summary>
    public static bool Same<T>(in T a, in T b)
    {
        static ReadOnlySpan<byte> Bytes(in T value) =>
            MemoryMarshal.CreateReadOnlySpan(in Unsafe.As<T, byte>(ref Unsafe.AsRef(in value)), Unsafe.SizeOf<T>());
        return Bytes(in a).SequenceEqual(Bytes(in b));
    }

    internal static Run Enter(Algebra algebra)
    {
        Run run = (idle ??= []).TryPop(out Run? unused) ? unused : new Run();
        run.algebra = algebra;
        run.noise = algebra.Observer as NoisyAlgebra;
        run.outer = current;
        return current = run;
    }

    /// <summary>Forgets all polynomials, for another attempt.</summary>
    internal void Restart(IBranchWatcher? branches)
    {
        watcher = branches;
        Slots.Reset(Algebra);
        Failures.Clear();
        Margins.Restart();
    }

    internal void Leave()
    {
        current = outer;
        outer = null;
        watcher = null;
        Slots.Trim();
        idle!.Push(this);
    }

    /// <summary>The handle of a copy of a polynomial, or its value if it is a constant.</summary>
    internal double Import(ReadOnlySpan<double> polynomial)
    {
        if (Polynomials.IsConstant(polynomial))
        {
            return polynomial[0];
        }

        int slot = Blank();
        polynomial.CopyTo(Slots.Span(slot));
        return Store(slot);
    }

    internal void Export(double value, Span<double> polynomial)
    {
        if (Handle.Slot(value) is var slot and not Handle.None)
        {
            Slots.Span(slot).CopyTo(polynomial);
            return;
        }

        polynomial.Clear();
        polynomial[0] = value;
    }
}
