using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Watches the particles of a batch in their vector lanes. They share their steps past narrow features, but each crosses a switch at a
/// time of its own, so the batch is given up when one does.
/// </summary>
internal sealed class BatchLookout : ILookout, IMonitors
{
    private const int Batch = ParticleSystem.Batch;

    // So many very short steps in a row may be those of a particle on its way to an apex, where no margin turns negative.
    private const int MostShortSteps = 12;

    private readonly Pieces pieces;
    private readonly TimedUniforms uniforms;
    private readonly Scanner scanner = new();
    private readonly Rattle rattle = new();
    private readonly MonitorKind[] kinds;
    private readonly int width;
    private readonly int coordinates;

    // For each group of lanes: the coordinates, the time and the modes.
    private readonly AlignedBuffer inputs;
    private readonly AlignedBuffer outputs;
    private readonly AlignedBuffer temporaries;
    private readonly AlignedBuffer between;
    private Course? course;
    private IStepper? stepper;
    private double step;
    private int shortSteps;

    public BatchLookout(Equations dynamics, Pieces pieces, int width)
    {
        this.pieces = pieces;
        this.width = width;
        uniforms = new TimedUniforms(dynamics);
        coordinates = dynamics.Coordinates;
        kinds = [.. pieces.Kinds.SelectMany(kind => Enumerable.Repeat(kind, Batch))];
        inputs = new AlignedBuffer(pieces.Monitors.Inputs * Batch);
        outputs = new AlignedBuffer(pieces.Monitors.Outputs * width);
        temporaries = new AlignedBuffer(Math.Max(pieces.Monitors.Temporaries * width, pieces.Choice?.Temporaries ?? 0));
        between = new AlignedBuffer(Simd.RoundUp(coordinates * Batch));
    }

    public double LongestStep => double.PositiveInfinity;

    public ReadOnlySpan<MonitorKind> Kinds => kinds;

    /// <summary>Takes the uniforms for an integration that is about to start.</summary>
    public void Prepare(Propagation motion) => uniforms.Begin(motion.Prepared, motion.From, motion.To);

    public void Begin(Course course)
    {
        this.course = uniforms.Course = course;
        shortSteps = 0;
        rattle.Forget();
        if (pieces.Choice is not { } choice)
        {
            return;
        }

        Span<double> point = stackalloc double[coordinates + 1], modes = stackalloc double[pieces.Modes];
        point[coordinates] = course.Time;
        for (int lane = 0; lane < Batch; lane++)
        {
            int group = lane / width * width;
            for (int i = 0; i < coordinates; i++)
            {
                point[i] = course.System.Point[(group * coordinates) + (i * width) + (lane % width)];
            }

            choice.Evaluate(uniforms.At(course.Time), point, modes, temporaries.Span);
            for (int i = 0; i < modes.Length; i++)
            {
                inputs.Span[(group * pieces.Monitors.Inputs) + ((point.Length + i) * width) + (lane % width)] = modes[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double fraction, Span<double> values)
    {
        Span<double> whole = fraction == 0 ? course!.Start : fraction == 1 ? course!.System.Point : between.Span;
        if (fraction is not (0 or 1))
        {
            stepper!.Interpolate(fraction, 1, whole);
        }

        double time = course!.TimeAt(fraction * step);
        Kernel kernel = pieces.Monitors;
        for (int lane = 0; lane < Batch; lane += width)
        {
            Span<double> x = inputs.Span.Slice(lane * kernel.Inputs, width * kernel.Inputs);
            Vectors.CopyShort(whole.Slice(lane * coordinates, width * coordinates), x);
            x.Slice(coordinates * width, width).Fill(time);
            Evaluate(kernel, uniforms.At(time), x, width == Batch ? values : outputs.Span);
            for (int i = 0; width != Batch && i < kernel.Outputs; i++)
            {
                Vectors.CopyShort(outputs.Span.Slice(i * width, width), values[((i * Batch) + lane)..]);
            }
        }
    }

    public Sighting Review(IStepper stepper, double step)
    {
        this.stepper = stepper;
        this.step = step;
        if (shortSteps > MostShortSteps && pieces.Choice is not null && pieces.Kinds.Contains(MonitorKind.Divisor))
        {
            return new Sighting(Verdict.Abandon, 0);
        }

        Finding finding = scanner.Scan(this, precision: double.PositiveInfinity, course!, stepper, step);
        return finding.What switch
        {
            Found.Nothing => Sighting.Clear,
            Found.Crossing => new Sighting(Verdict.Abandon, 0),
            _ when rattle.IsEndless(finding, this, course!) => new Sighting(Verdict.Abandon, 0),
            _ => new Sighting(Verdict.Shorten, finding.Fraction),
        };
    }

    public void Arrive() => shortSteps = Math.Abs(step) < Follower.ShortStep * course!.Done ? shortSteps + 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Evaluate(Kernel kernel, ReadOnlySpan<double> u, Span<double> x, Span<double> y)
    {
        Span<double> t = temporaries.Span;
        if (width == 1)
        {
            kernel.Evaluate(u, x, y, t);
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            kernel.Evaluate(u, As<Vector512<double>>(x), As<Vector512<double>>(y), As<Vector512<double>>(t));
        }
        else
        {
            kernel.Evaluate(u, As<Vector<double>>(x), As<Vector<double>>(y), As<Vector<double>>(t));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> As<T>(Span<double> values)
        where T : struct => MemoryMarshal.Cast<double, T>(values);
}
