using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Integrates a motion for a batch of particles. The batch shares its steps, and has the same size whatever the vector
/// width, so that the width changes results only by rounding.
/// </summary>
internal sealed partial class ParticleSystem : OdeSystem
{
    public const int Batch = 8;

    private readonly Motion motion;
    private readonly Integrator integrator;

    // Groups of `width` particles, each with its rows one after another; then the centre, if the motion follows it.
    private readonly AlignedBuffer point;
    private readonly AlignedBuffer rate;
    private readonly AlignedBuffer temporaries;
    private readonly AlignedBuffer outputs;
    private readonly int width;
    private readonly int count;
    private readonly double[] uniforms;
    private readonly double[] scales;

    // The most that the scale of each row may be, once the batch is known to end narrower than it began.
    private readonly double[] limits;
    private bool arrived;

    public ParticleSystem(Motion motion)
    {
        (this.motion, width) = (motion, motion.Options.Vectorize && Vector.IsHardwareAccelerated ? Simd.Width : 1);
        count = motion.FollowsCentre ? Batch + 1 : Batch;
        int length = Simd.RoundUp(count * motion.Rows);
        (point, rate, temporaries) = (new AlignedBuffer(length), new AlignedBuffer(length), new AlignedBuffer(motion.Kernel.Temporaries * width));
        (outputs, uniforms, scales) = (new AlignedBuffer(motion.Kernel.Outputs * width), new double[motion.Prepared.Length], new double[motion.Rows]);
        limits = new double[motion.Rows];
        integrator = new Integrator(this);
        if (motion is Propagation { IsContinuous: true })
        {
            follower = Follower.For(motion.Equations, this);
            batchLookout = motion.Equations.StatePieces is { } pieces ? new BatchLookout(motion.Equations, pieces, width) : null;
        }
    }

    public override Span<double> Point => point.Span;

    public override Span<double> Rate => rate.Span;

    public override bool ReadsTime => motion.ReadsTime;

    public override bool IsRelative => motion.IsRelative;

    // What shows why the last integration failed: its result, or the rate at which it stalled.
    private Span<double> Evidence => arrived ? Point : Rate;

    /// <summary>Moves <see cref="Batch"/> states that lie one after another, in place. Those that the motion may lose become NaN.</summary>
    public void Move(Span<double> states)
    {
        Span<double> original = stackalloc double[Batch * motion.States];
        states[..original.Length].CopyTo(original);
        Array.Fill(limits, double.PositiveInfinity);
        MoveOnce(states);
        while (motion is Propagation { IsContinuous: true, Options.PropagationStep: null } && Narrow(states))
        {
            original.CopyTo(states);
            MoveOnce(states);
        }
    }

    /// <summary>The size against which the error of each row of a lane is judged.</summary>
    public void Scales(ReadOnlySpan<double> rows, int stride, Span<double> sizes)
    {
        motion.Scales(rows, stride, sizes);
        for (int row = 0; row < limits.Length; row++)
        {
            sizes[row] = double.MinNative(sizes[row], limits[row]);
        }
    }

    /// <summary>The rows of the centre at the end of the motion.</summary>
    public void MoveCentre(Span<double> end)
    {
        Array.Fill(limits, double.PositiveInfinity);
        if (!TryIntegrateAlone(motion.Start))
        {
            throw Failure(motion.Start, "");
        }

        for (int row = 0; row < motion.Rows; row++)
        {
            end[row] = Point[row * width];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(double time)
    {
        if (TryEvaluateHeld(time))
        {
            return;
        }

        (Kernel kernel, FlowProducts? products) = (motion.Kernel, motion.Products);
        Span<double> points = point.Span, rates = rate.Span, t = temporaries.Span;
        int rows = motion.Rows, lanes = width;
        motion.Advance(time, points[(Batch * rows)..], uniforms);
        for (int lane = 0; lane < count; lane += lanes)
        {
            lanes = lane < Batch ? width : 1;
            Span<double> x = points.Slice(lane * rows, lanes * rows), own = rates.Slice(lane * rows, lanes * rows), y = products is null ? own : outputs.Span;
            if (lanes == 1)
            {
                kernel.Evaluate(uniforms, x, y, t);
            }
            else if (Vector512.IsHardwareAccelerated)
            {
                kernel.Evaluate(uniforms, As<Vector512<double>>(x), As<Vector512<double>>(y), As<Vector512<double>>(t));
            }
            else
            {
                kernel.Evaluate(uniforms, As<Vector<double>>(x), As<Vector<double>>(y), As<Vector<double>>(t));
            }

            products?.Multiply(y, own, lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps)
    {
        ReadOnlySpan<double> after = Point;
        if (motion.IsRelative)
        {
            return RelativeError.OfNumbers(before, after, error, motion.Options.Tolerance, steps);
        }

        if (motion is Propagation && width > 1 && !isAlone)
        {
            Scales(after, width, scales);
            return ErrorInLanes(before, error, scales, motion.Options.Tolerance, steps);
        }

        double worst = 0, tolerance = Portion(motion.Options.Tolerance, steps);
        for (int lane = 0; lane < count; lane += isAlone && lane == 0 ? Batch : 1)
        {
            int stride = lane < Batch ? width : 1;
            Scales(after[First(lane)..], stride, scales);
            for (int row = 0, i = First(lane); row < scales.Length; row++, i += stride)
            {
                double allowed = tolerance * scales[row] + Floor(before[i], after[i], steps), share = Math.Abs(error[i]) / allowed;
                if (!(share <= worst) || !double.IsFinite(allowed))
                {
                    worst = Math.Max(worst, double.IsFinite(allowed) ? share : double.NaN);
                }
            }
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> As<T>(Span<double> values)
        where T : struct => MemoryMarshal.Cast<double, T>(values);

    private int First(int lane) => lane / width * width * motion.Rows + lane % width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveOnce(Span<double> states)
    {
        int n = motion.States, k = motion.Coordinates;
        Span<double> starts = stackalloc double[Batch * k];
        Matrices.MultiplyTransposed(states, motion.Equations.Forms, n, starts);
        isAlone = false;
        if (Vectors.IsFinite(starts) && TryIntegrate(starts))
        {
            for (int lane = 0; lane < Batch; lane++)
            {
                Finish(lane, starts.Slice(lane * k, k), states.Slice(lane * n, n));
            }

            return;
        }

        for (int lane = 0; lane < Batch; lane++)
        {
            MoveAlone(starts.Slice(lane * k, k), states.Slice(lane * n, n));
        }
    }

    // Lowers the limit of each row in which the batch ends far narrower than the scale that it was judged by, and says if there is one.
    private bool Narrow(ReadOnlySpan<double> states)
    {
        const double FarNarrower = 0.01;
        bool any = false;
        for (int row = 0; row < motion.Coordinates; row++)
        {
            double least = double.PositiveInfinity, most = double.NegativeInfinity;
            for (int i = motion.Equations.StateOf(row); i < Batch * motion.States; i += motion.States)
            {
                least = states[i] < least ? states[i] : least;
                most = states[i] > most ? states[i] : most;
            }

            // The range of eight draws is near 3σ. Particles that agree exactly have come to rest, or are one and the same.
            double scale = Math.Max((most - least) / 3, motion.LeastScale(row, motion.Spread[row]));
            if (most > least && scale < FarNarrower * Math.Min(limits[row], motion.Spread[row]))
            {
                any |= Math.Min(limits[row], motion.Spread[row]) * motion.Options.Tolerance > Rounding * Math.Max(most, -least);
                limits[row] = scale;
            }
        }

        return any;
    }

    private void MoveAlone(Span<double> start, Span<double> state)
    {
        bool wasLost = !Vectors.IsFinite(start);
        if (!wasLost && TryIntegrateAlone(start))
        {
            Finish(0, start, state);
            return;
        }

        bool outside = wasLost || LeftDomain(start);
        if (motion.Losses == Losses.Any || (outside && motion.Losses == Losses.OutsideDomain))
        {
            state.Fill(double.NaN);
            return;
        }

        string particle = string.Join(", ", state.ToArray().Select(value => value.ToString("G4", CultureInfo.InvariantCulture)));
        throw Failure(start, $" for the particle at ({particle})");
    }

    // A trajectory that runs into the edge of the domain stalls just inside it. One that blows up stalls far away.
    private bool LeftDomain(ReadOnlySpan<double> start)
    {
        const double BlowUp = 1e6;
        bool near = true;
        for (int j = 0; j < start.Length; j++)
        {
            near &= Math.Abs(Point[j * width]) <= BlowUp * (1 + Math.Abs(start[j]) + motion.Spread[j]);
        }

        bool undefined = Evidence.Contains(double.NaN) && !Evidence.ContainsAny(double.PositiveInfinity, double.NegativeInfinity);
        return undefined || (!arrived && integrator.MetNaN && near);
    }

    // The start is overwritten.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(int lane, Span<double> start, Span<double> state)
    {
        Span<double> rows = Point[First(lane)..];
        for (int j = 0; j < start.Length; j++)
        {
            start[j] = rows[j * width] - start[j];
        }

        for (int i = 0; i < state.Length; i++)
        {
            int own = motion.OwnCoordinate(i);
            state[i] = own >= 0 ? rows[own * width] : state[i] + Vectors.Dot(start, motion.Regression.AsSpan(i * start.Length));
        }
    }

    private ArithmeticException Failure(ReadOnlySpan<double> start, string where)
    {
        bool finite = Vectors.IsFinite(Evidence);
        string? cause = motion.Kernel.Explain(Evidence) ?? (finite ? null : Diagnosis.Explain(motion.Equations, motion.Prepared, start));
        return Motion.Diverged(motion.Description, follower?.Obstacle ?? cause, finite, where);
    }

    private bool TryIntegrateAlone(ReadOnlySpan<double> start)
    {
        Span<double> starts = stackalloc double[Batch * motion.Coordinates];
        for (int i = 0; i < starts.Length; i++)
        {
            starts[i] = start[i % motion.Coordinates];
        }

        isAlone = true;
        return TryIntegrate(starts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryIntegrate(ReadOnlySpan<double> starts)
    {
        Span<double> points = Point;
        motion.Prepared.CopyTo(uniforms);
        for (int lane = 0, k = motion.Coordinates; lane < Batch; lane++)
        {
            for (int row = 0, i = First(lane); row < motion.Rows; row++, i += width)
            {
                points[i] = row < k ? starts[lane * k + row] : motion.Start[row];
            }
        }

        if (motion.FollowsCentre)
        {
            motion.Start.CopyTo(points[First(Batch)..]);
        }

        if (!PrepareLookouts())
        {
            return false;
        }

        bool good = arrived = motion.Run(integrator, this);
        for (int lane = 0; lane < Batch; lane++)
        {
            good &= motion.IsPlausible(points[First(lane)..], width);
        }

        return good && Vectors.IsFinite(points);
    }
}
