using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Follows the central trajectory x with the process noise that gathers along it, Q′ = F·Q + Q·Fᵀ + density, and with a
/// square root of the carried covariance, S′ = F·S. Integrating Q makes the result independent of how time is cut into steps.
/// </summary>
internal sealed partial class LinearizedDynamics : OdeSystem, TimeScan.ISignals
{
    // This system is small, so it can afford to be far more accurate than a filter needs.
    private const double Tolerance = 1e-9;

    private readonly ModelDescription model;
    private readonly FilterOptions options;
    private readonly Integrator integrator;
    private readonly int n;

    // x, Q, S.
    private readonly AlignedBuffer point;
    private readonly AlignedBuffer rate;
    private readonly double[] uniforms;
    private readonly double[] sensed;
    private readonly double[] coordinates;
    private readonly int[] stateOf;
    private readonly double[] jacobian;
    private readonly double[] product;
    private readonly double[] scales;
    private readonly Timetabler timetabler;
    private string? densityFault;
    private double step;
    private bool first;

    public LinearizedDynamics(ModelDescription model, FilterOptions options)
    {
        (this.model, this.options, n) = (model, options, model.States);
        (point, rate) = (new AlignedBuffer(Simd.RoundUp(n + 2 * n * n)), new AlignedBuffer(Simd.RoundUp(n + 2 * n * n)));
        Kernel? kernel = model.Dynamics?.Linearization;
        (uniforms, sensed) = (new double[model.Dynamics?.Uniforms ?? 0], new double[kernel?.Outputs + kernel?.Temporaries ?? 0]);
        stateOf = [.. (model.Dynamics?.Forms ?? []).Chunk(n).Select(form => Array.IndexOf(form, 1.0))];
        (coordinates, jacobian, product, scales) = (new double[stateOf.Length], new double[n * n], new double[n * n], new double[n]);
        integrator = new Integrator(this);
        timetabler = new Timetabler(model.Dynamics);
        follower = model.Discrete ? null : Follower.For(model.Dynamics, this);
    }

    /// <summary>Whether particles carry the estimate. The mean may then sit on a kink that none of them touches, and its slope counts as zero.</summary>
    public bool OnlyForNoise { get; init; }

    public override Span<double> Point => point.Span;

    public override Span<double> Rate => rate.Span;

    public override bool ReadsTime => model.NoiseDependsOnTime || model.Dynamics is { DependsOnTime: true };

    public ReadOnlySpan<double> Mean => Point[..n];

    /// <summary>The covariance that process noise added over the last interval.</summary>
    public ReadOnlySpan<double> Noise => Point.Slice(n, n * n);

    /// <summary>A square root of what the starting covariance became.</summary>
    public ReadOnlySpan<double> Factor => Point.Slice(n + n * n, n * n);

    /// <summary>The Jacobian of the last <see cref="Linearize"/>.</summary>
    public ReadOnlySpan<double> Jacobian => jacobian;

    /// <summary>The length of the last interval.</summary>
    public double Step => step;

    int TimeScan.ISignals.Count => n * n;

    /// <summary>Follows a mean and the square root of a covariance over an interval.</summary>
    public void Propagate(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, double from, double time)
    {
        (step, first, densityFault) = (time - from, true, null);
        Point.Clear();
        mean.CopyTo(Point);
        root.CopyTo(Point[(n + n * n)..]);
        model.Dynamics?.Prepare(from, step, uniforms);
        bool arrived = true;
        if (model.Discrete)
        {
            Evaluate(from);
            Rate.CopyTo(Point);
        }
        else
        {
            Plan(from, time);
            arrived = Propagation.Integrate(integrator, from, time, timetabler.Timetable, options);
        }

        if (!arrived || !Vectors.IsFinite(Point))
        {
            if (densityFault is not null && Vectors.IsFinite(Mean))
            {
                throw new ArgumentException(densityFault);
            }

            string? cause = model.Dynamics is { } dynamics ? Diagnosis.Explain(dynamics, uniforms, coordinates) : null;
            throw Motion.Diverged(Propagation.Describe(from, time), follower?.Obstacle ?? cause, Vectors.IsFinite(arrived ? Point : Rate));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(double time)
    {
        Span<double> x = Point[..n], noise = Rate.Slice(n, n * n);
        if (!TryLinearizeHeld(time, Rate[..n]))
        {
            Linearize(time, x, Rate[..n]);
        }

        Matrices.Multiply(jacobian, Factor, n, Rate[(n + n * n)..]);
        noise.Clear();
        if (model.ProcessNoise is { } density && Vectors.IsFinite(x))
        {
            density(time, step, x, noise);

            // A trial stage may stray to where the density is not valid, and the step is then rejected.
            if (Matrices.CovarianceFault(noise, n) is { } fault)
            {
                densityFault = FormattableString.Invariant($"The process noise of model '{model.Name}' at time {time} {fault}.");
                noise.Fill(first ? throw new ArgumentException(densityFault) : double.NaN);
            }

            ProjectNoise(time, noise);
            Matrices.Multiply(jacobian, Noise, n, product);
            Vectors.AddScaled(noise, 2, product);
            Matrices.Symmetrize(noise, n);
        }

        first = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps)
    {
        ReadOnlySpan<double> after = Point;
        for (int i = 0; i < n; i++)
        {
            // Noise that grows from zero is judged by where it is heading.
            int variance = n + i * n + i;
            scales[i] = Math.Sqrt(Vectors.Dot(Factor.Slice(i * n, n), Factor[(i * n)..]) + Math.Abs(before[variance]) + steps * Math.Abs(after[variance] - before[variance]));
        }

        double worst = 0, tolerance = Math.Min(Tolerance, Portion(options.Tolerance, steps));
        for (int i = 0; i < n; i++)
        {
            worst = Math.Max(worst, Share(i, scales[i], before, error));
            for (int j = 0; j < n; j++)
            {
                worst = Math.Max(worst, Math.Max(Share(n + i * n + j, scales[i] * scales[j], before, error), Share(n + (n + i) * n + j, scales[i], before, error)));
            }
        }

        densityFault = worst <= 1 ? null : densityFault;
        return Vectors.IsFinite(after) && double.IsFinite(Vectors.Dot(scales, scales)) ? worst : double.NaN;

        double Share(int i, double scale, ReadOnlySpan<double> start, ReadOnlySpan<double> errors) =>
            Math.Abs(errors[i]) / (tolerance * scale + Floor(start[i], Point[i], steps));
    }

    /// <summary>Writes the dynamics at a state, and sets <see cref="Jacobian"/>. States that the kernels leave out do not move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearize(double time, ReadOnlySpan<double> x, Span<double> values)
    {
        if (model.Discrete)
        {
            x.CopyTo(values);
            Matrices.Identity(jacobian, n);
        }
        else
        {
            values.Clear();
        }

        if (model.Dynamics is not { } dynamics)
        {
            return;
        }

        if (dynamics.DependsOnTime)
        {
            dynamics.Prepare(time, step, uniforms);
        }

        int k = stateOf.Length;
        for (int i = 0; i < k; i++)
        {
            coordinates[i] = x[stateOf[i]];
        }

        dynamics.Linearization.Evaluate(uniforms, coordinates, sensed, sensed.AsSpan(dynamics.Linearization.Outputs));
        for (int i = 0; i < k; i++)
        {
            values[stateOf[i]] = sensed[i];
            for (int j = 0; j < k; j++)
            {
                jacobian[stateOf[i] * n + stateOf[j]] = sensed[k + i * k + j] is var slope && OnlyForNoise && !double.IsFinite(slope) ? 0 : slope;
            }
        }
    }

    void TimeScan.ISignals.Sample(double time, Span<double> values) => model.ProcessNoise!(time, step, Mean, values);

    private void Plan(double from, double to)
    {
        follower?.Prepare(uniforms, from, to);
        if (options.PropagationStep is not null)
        {
            return;
        }

        timetabler.Plan(Mean, uniforms, from, to);
        if (model.NoiseDependsOnTime)
        {
            TimeScan.Enter(this, from, to, timetabler.Timetable);
            timetabler.Timetable.Sort();
        }
    }
}
