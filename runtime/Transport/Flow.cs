using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The motion of an update. Only the coordinates z that the sensor sees are integrated, with their covariance. Any other
/// state moves by its regression on them: Pₓz = L·Pzz holds along the flow, and Runge-Kutta steps keep linear invariants.
/// </summary>
internal sealed class Flow : Motion
{
    // In the pseudo-time s = log(1 + ρλ) a variance falls as exp(−s). Steps are capped because the error control judges
    // each coordinate by its own σ, and so cannot see a combination of them that has become much narrower.
    private const double MaxStep = 1.5;

    // Keeps s defined for a sensor that tells nothing at the centre.
    private const double LeastStiffness = 0.01;

    // A measurement that tells less than the prior does usually needs only one cheap step. That can seldom meet a finer tolerance.
    private const double ShortStepStiffness = 0.7, ShortStepTolerance = 1e-6;

    private readonly FlowArguments arguments;
    private readonly double[]? schedule;
    private readonly double[] measurement;
    private double stiffness;

    public Flow(Equations equations, FilterOptions options)
        : base(equations, options)
    {
        (arguments, schedule, measurement) = (new FlowArguments(equations.Outputs), options.FlowSchedule?.ToArray(), new double[equations.Outputs]);
        Products = new FlowProducts(Kernel, Coordinates, Components);
        DiffusionRoot = new double[States * States];
    }

    /// <summary>A square root of K·R·Kᵀ, the covariance that drift alone leaves out, once the centre has arrived.</summary>
    public double[] DiffusionRoot { get; }

    public int DiffusionRank { get; private set; }

    public override bool NeedsCentre => Options.Diffusion == Diffusion.Random;

    public override bool FollowsCentre => Options.Diffusion == Diffusion.Deterministic;

    public override string Description => $"The flow of sensor '{Equations.Name}'";

    private int Components => arguments.Components;

    public void Begin(Innovation innovation, ReadOnlySpan<double> centre, ReadOnlySpan<double> covariance)
    {
        SetCentre(centre);
        SetSigmas(covariance);
        SetCovariance(covariance);
        stiffness = Math.Max(LeastStiffness, innovation.Information);
        innovation.Measurement.CopyTo(measurement);
        innovation.Reading.Uniforms.CopyTo(Prepared);
        Prepared[..arguments.Count].Clear();
        Prepared[FlowArguments.Share] = 1;
        measurement.CopyTo(Prepared[FlowArguments.Anchor(0)..]);
        Products!.SetWhitener(innovation.Reading.Whitener, Prepared[arguments.Weight(0)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(double time, ReadOnlySpan<double> centre, Span<double> uniforms)
    {
        if (schedule is null)
        {
            // Both rates are quadratic in the weights, so scaling those by √(dλ/ds) changes the variable.
            int first = arguments.Weight(0);
            Vectors.Scale(uniforms[first..arguments.Count], Math.Sqrt(Math.Exp(time) / stiffness), Prepared[first..]);
        }

        if (FollowsCentre)
        {
            Anchor(centre, uniforms);
        }
    }

    public override bool Run(Integrator integrator, OdeSystem system)
    {
        if (schedule is null)
        {
            double end = Math.Log(1 + stiffness);
            return (stiffness <= ShortStepStiffness && Options.Tolerance >= ShortStepTolerance && integrator.TryShortStep(0, end)) || integrator.Adaptive(0, end, MaxStep);
        }

        integrator.Scheduled(schedule);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Scales(ReadOnlySpan<double> rows, int stride, Span<double> scales)
    {
        for (int i = 0, row = Coordinates; i < Coordinates; i++)
        {
            scales[i] = Math.Sqrt(Math.Abs(rows[Entry(i, i) * stride]));
            for (int j = 0; j <= i; j++)
            {
                scales[row++] = scales[i] * scales[j];
            }
        }
    }

    // The flow only ever lowers a variance, and never below zero. Too long a fixed step breaks both.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool IsPlausible(ReadOnlySpan<double> rows, int stride)
    {
        for (int i = 0; i < Coordinates; i++)
        {
            double before = Start[Entry(i, i)], after = rows[Entry(i, i) * stride];
            if (after < -1e-9 * before || after > 1.001 * before)
            {
                return false;
            }
        }

        return true;
    }

    // K·R·Kᵀ is G·Gᵀ at the end of the flow. Keeping G as the root keeps what is too narrow for that product.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Arrive(ReadOnlySpan<double> end)
    {
        if (FollowsCentre)
        {
            return;
        }

        int k = Coordinates, m = Components;
        using var scratch = new Scratch(Kernel.Outputs + Kernel.Temporaries + States * m);
        var memory = new Carver(scratch.Span);
        Span<double> outputs = memory.Take(Kernel.Outputs), temporaries = memory.Take(Kernel.Temporaries), gain = memory.Take(States * m);
        Kernel.Evaluate(Prepared, end, outputs, temporaries);
        Products!.Mix(outputs);
        for (int i = 0; i < States * m; i++)
        {
            gain[i] = Vectors.Dot(Regression.AsSpan(i / m * k, k), outputs[(i % m * (k + 1))..]);
        }

        DiffusionRank = Roots.Compress(gain, States, DiffusionRoot);
        Matrices.MultiplyTransposed(DiffusionRoot, DiffusionRoot, States, Lacking);
    }

    private int Entry(int i, int j) => i < j ? Entry(j, i) : Coordinates + i * (i + 1) / 2 + j;

    // The residual y − ½(h(x) + h(x̄)) as (y − h(x̄)) + ½(h(x̄) − h(x)), whose two parts wrap separately.
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Anchor(ReadOnlySpan<double> centre, Span<double> uniforms)
    {
        Kernel sense = Equations.Linearization;
        int size = sense.Outputs + sense.Temporaries;
        using var scratch = new Scratch(stackalloc double[Scratch.OnStack(size)], size);
        sense.Evaluate(uniforms, centre, scratch.Span, scratch.Span[sense.Outputs..]);
        uniforms[FlowArguments.Share] = 0.5;
        for (int i = 0; i < Components; i++)
        {
            uniforms[FlowArguments.Anchor(i)] = scratch.Span[i];
            uniforms[arguments.Offset(i)] = measurement[i] - scratch.Span[i];
        }

        foreach (int angle in Equations.Angles)
        {
            uniforms[arguments.Offset(angle)] = DaMath.WrapAngle(uniforms[arguments.Offset(angle)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetCovariance(ReadOnlySpan<double> covariance)
    {
        int k = Coordinates;
        using var scratch = new Scratch(States * k + 2 * k * k);
        Span<double> cross = scratch.Span[..(States * k)], seen = scratch.Span.Slice(States * k, k * k), factor = scratch.Span[^(k * k)..];
        Matrices.MultiplyTransposed(covariance, Equations.Forms, States, cross);
        Matrices.Multiply(Equations.Forms, cross, States, seen);
        for (int i = 0; i < k; i++)
        {
            Spread[i] = Math.Sqrt(seen[i * k + i] = Math.Max(0, seen[i * k + i]));
            seen.Slice(i * k, i + 1).CopyTo(Start.AsSpan(Entry(i, 0)));
        }

        Span<int> pivots = stackalloc int[k];
        pivots = pivots[..Matrices.Factor(seen, k, factor, pivots)];
        for (int state = 0; state < States; state++)
        {
            Span<double> row = Regression.AsSpan(state * k, k);
            row.Clear();
            if (OwnCoordinate(state) >= 0)
            {
                row[OwnCoordinate(state)] = 1;
            }
            else
            {
                Matrices.Solve(factor, k, pivots, cross.Slice(state * k, k), row);
            }
        }
    }
}
