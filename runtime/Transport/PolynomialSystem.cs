using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Integrates a motion once, on polynomials in the deviations of its coordinates.</summary>
internal sealed partial class PolynomialSystem : OdeSystem
{
    private readonly Motion motion;
    private readonly Algebra algebra;
    private readonly Integrator integrator;
    private readonly AlignedBuffer memory;
    private readonly int stride;
    private readonly int slots;
    private readonly int firstRate;
    private readonly double[] uniforms;
    private readonly double[] temporaries;
    private readonly double[] centre;
    private readonly double[] scales;

    // What each monomial is one σ from the centre, with a zero for the constant.
    private readonly double[] weights;
    private IBranchWatcher? watcher;
    private string? fault;
    private TermPeaks? peaks;

    public PolynomialSystem(Motion motion, int order)
        : this(motion, motion.Equations.Algebra.Truncated(order))
    {
    }

    /// <summary>With other variables than the coordinates it serves only to <see cref="Continue"/>.</summary>
    public PolynomialSystem(Motion motion, Algebra algebra)
    {
        this.motion = motion;
        this.algebra = algebra;
        (slots, firstRate) = motion.Products is null ? (motion.Kernel.Slots, motion.Rows) : (motion.Kernel.Slots + motion.Rows, motion.Kernel.Slots);
        (memory, stride) = (new AlignedBuffer(Workspace.Size(slots, algebra)), Workspace.Stride(algebra));
        (uniforms, temporaries) = (new double[motion.Prepared.Length], new double[motion.Kernel.Temporaries]);
        (centre, scales, weights) = (new double[motion.Rows], new double[motion.Rows], new double[algebra.Length]);
        integrator = new Integrator(this);
        follower = motion is Propagation { IsContinuous: true } ? Follower.For(motion.Equations, this) : null;
        Map = new StateMap(algebra, motion.States, motion.Equations.Forms);
    }

    /// <summary>The result of the last expansion.</summary>
    public StateMap Map { get; }

    /// <summary>The rows of the centre at the end of the last expansion.</summary>
    public ReadOnlySpan<double> End => centre;

    public override Span<double> Point => memory.Span[..(motion.Rows * stride)];

    public override Span<double> Rate => memory.Span.Slice(firstRate * stride, motion.Rows * stride);

    public override bool ReadsTime => motion.ReadsTime;

    public int Order => algebra.Order;

    public override bool IsRelative => motion.IsRelative;

    /// <summary>Builds <see cref="Map"/> for the motion as it now stands, or returns why there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ArithmeticException? Expand(IBranchWatcher? branches)
    {
        Reset(branches);
        algebra.Monomials.Powers(motion.Spread, weights);
        weights[0] = 0;
        for (int row = 0; row < motion.Rows; row++)
        {
            Point[row * stride] = motion.Start[row];
        }

        for (int row = 0; row < motion.Coordinates; row++)
        {
            Point[row * stride + 1 + row] = 1;
        }

        ArithmeticException? error = Integrate();
        if (error is null)
        {
            Map.Set(motion, Point, stride);
        }

        return error;
    }

    /// <summary>Does the same without a watcher of branches, and tells how far terms have fallen from their peak.</summary>
    public ArithmeticException? ExpandWatched(out double fall)
    {
        peaks ??= new TermPeaks(algebra.Monomials, motion.Rows);
        peaks.Clear();
        integrator.Observer = peaks;
        try
        {
            ArithmeticException? error = Expand(null);
            fall = peaks.Fall(Point);
            return error;
        }
        finally
        {
            integrator.Observer = null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(double time)
    {
        if (stretch is not null)
        {
            EvaluateStretched(time, stretch);
        }
        else if (!TryEvaluateHeld(time))
        {
            EvaluateKernel(time);
        }
    }

    // Each coefficient counts by what it contributes one σ from the centre.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps)
    {
        ReadOnlySpan<double> after = Point;
        if (motion.IsRelative)
        {
            return RelativeError.OfPolynomials(motion, algebra.Monomials, before, after, error, steps);
        }

        motion.Scales(after, stride, scales);
        double worst = 0, portion = Portion(motion.Options.Tolerance, steps);
        for (int row = 0, first = 0; row < scales.Length; row++, first += stride)
        {
            double spread = Vectors.WeightedSize(after[first..], weights);
            double total = Math.Abs(error[first]) + Vectors.WeightedSize(error[first..], weights);
            double scale = spread >= scales[row] ? spread : Math.Max(motion.LeastScale(row, scales[row]), spread);
            double allowed = (portion * scale) + Floor(before[first], after[first], steps);
            worst = Math.Max(worst, double.IsFinite(allowed) ? total / allowed : double.NaN);
        }

        return worst;
    }

    private void Reset(IBranchWatcher? branches)
    {
        watcher = branches;
        fault = null;
        LastCrossing = null;
        memory.Span.Clear();
        motion.Prepared.CopyTo(uniforms);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ArithmeticException? Integrate()
    {
        follower?.Prepare((Propagation)motion);
        bool arrived = motion.Run(integrator, this), finite = true;
        for (int row = 0; row < motion.Rows; row++)
        {
            centre[row] = Point[row * stride];
            finite &= Vectors.IsFinite((arrived ? Point : Rate).Slice(row * stride, algebra.Length));
        }

        if (arrived && finite && motion.IsPlausible(centre, 1))
        {
            return null;
        }

        return !finite && fault is not null
            ? new ExpansionException($"{motion.Description} failed: {fault}.")
            : Motion.Diverged(motion.Description, follower?.Obstacle, finite);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateKernel(double time)
    {
        var workspace = new Workspace(slots, algebra, memory.Span, follower is { IsHolding: true } ? null : watcher);
        for (int row = 0; row < motion.Coordinates; row++)
        {
            centre[row] = workspace[row];
        }

        motion.Advance(time, centre, uniforms);
        motion.Kernel.Expand(uniforms, in workspace, temporaries);
        motion.Products?.Multiply(in workspace, memory.Span.Slice(motion.Rows * stride, motion.Kernel.Outputs * stride), firstRate);
        if (fault is null && workspace.HasFaults(motion.Kernel))
        {
            fault = workspace.Explain(motion.Kernel);
        }
    }
}
