using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Chooses how far a prediction with process noise may go in one step, and how the noise is added. Noise that all particles
/// share is gathered through the dynamics linearised at the mean, and added at the end. Noise that differs between them is
/// taken at each, half before the step and half after.
/// </summary>
internal sealed class NoiseStep(EnsembleTools tools, FilterOptions options)
{
    private const int MostSteps = 4096;

    // How far the two halves may be from the noise that gathers over a step, and the share of a variance below which that is no matter.
    private const double HalvesError = 0.02, Trifle = 0.01;

    private readonly ModelDescription model = tools.Model;
    private readonly int n = tools.States;
    private readonly LinearizedDynamics dynamics = new(tools.Model, options) { OnlyForNoise = true };
    private readonly double[] startRoot = new double[tools.States * tools.States];
    private readonly double[] centre = new double[tools.States];
    private readonly Frame frame = new(tools.States);
    private double lastStep;

    public StateNoise AtParticles { get; } = new(tools);

    /// <summary>Whether the noise of the planned step differs between particles.</summary>
    public bool Varies { get; private set; }

    /// <summary>The covariance that the step adds at the mean.</summary>
    public double[] Covariance { get; } = new double[tools.States * tools.States];

    public double[] Root { get; } = new double[tools.States * tools.States];

    public int Rank { get; private set; }

    /// <summary>Plans a step towards <paramref name="next"/>'s time, and returns where it ends.</summary>
    public double Plan(Estimate from, Estimate next, double start)
    {
        double whole = next.Time - start, end = next.Time;
        if (from.Time > start && from.Time + 2 * lastStep is var doubled && doubled > from.Time)
        {
            end = Math.Min(end, doubled);
        }

        bool varies = model.NoiseDependsOnState && AtParticles.Varies(from.Cloud, from.Time, end - from.Time, next.Draws.Uniform());
        while (!Gather(from, end, whole, varies) && end - from.Time > whole / MostSteps)
        {
            double middle = from.Time + (end - from.Time) / 2;
            if (middle == from.Time || middle == end)
            {
                break;
            }

            end = middle;
        }

        lastStep = end - from.Time;
        Rank = Matrices.Factor(Covariance, n, Root);
        return end;
    }

    /// <summary>Whether the planned noise is a fair share of a cloud's variance in every direction.</summary>
    public bool Blurs(Cloud cloud)
    {
        const double LeastShare = 0.02;
        frame.Set(cloud.Mean, cloud.Covariance, model.Quaternions, negligible: 1e-12);
        int d = frame.Rank;
        if (Varies || Rank < d)
        {
            return false;
        }

        using var scratch = new Scratch(d * n + 2 * d * d);
        var memory = new Carver(scratch.Span);
        Span<double> root = memory.Take(d * n), shares = memory.Take(d * d), whitener = memory.Take(d * d);
        Matrices.Multiply(frame.Whitener, Root, n, root);
        Matrices.MultiplyTransposed(root, root, n, shares);

        // The trace of the inverse bounds the least share from below.
        return Matrices.Whiten(shares, d, whitener) && Vectors.Dot(whitener, whitener) * LeastShare <= 1;
    }

    // Gathers the noise of a step, and returns whether the step is short enough.
    private bool Gather(Estimate from, double end, double whole, bool variesAtStart)
    {
        double step = end - from.Time;
        Matrices.Factor(from.Covariance, n, startRoot);
        dynamics.Propagate(from.Mean, startRoot, from.Time, end);
        dynamics.Noise.CopyTo(Covariance);
        Varies = variesAtStart;
        if (model.Discrete)
        {
            return true;
        }

        if (model.NoiseDependsOnState && !Varies)
        {
            using var reach = new Scratch(n * n);
            Covariance.CopyTo(reach.Span);
            Roots.AddSquare(reach.Span, dynamics.Factor, n);
            Varies = AtParticles.VariesWithin(dynamics.Mean, reach.Span, end, step);
        }

        bool straight = model.Dynamics is null or { IsLinear: true } || NoiseCurvature.IsSmall(dynamics, end, step / whole, from.Shape.MayBeCurved);
        return straight && (!Varies || (AtParticles.IsShort(from.Cloud, from.Time, step) && HalvesSuffice(from, end)));
    }

    // Along one particle's path, the first half carried through the step and the second half must add up to the noise that gathers.
    private bool HalvesSuffice(Estimate from, double end)
    {
        double step = end - from.Time;
        AtParticles.FindNoisiest(from.Cloud, from.Time, step, centre, startRoot);
        bool silent = !startRoot.AsSpan().ContainsAnyExcept(0.0);
        Vectors.Scale(startRoot, Math.Sqrt(step / 2), startRoot);
        try
        {
            dynamics.Propagate(silent ? from.Mean : centre, startRoot, from.Time, end);
        }
        catch (Exception error) when (error is ArithmeticException or ArgumentException)
        {
            return false;
        }

        using var halves = new Scratch(n * n);
        Vectors.Scale(halves.Span, step / 2, AtParticles.DensityAt(dynamics.Mean, end, step));
        Roots.AddSquare(halves.Span, dynamics.Factor, n);
        for (int i = 0; i < n * n; i += n + 1)
        {
            if (Math.Abs(halves.Span[i] - dynamics.Noise[i]) > HalvesError * (dynamics.Noise[i] + Trifle * from.Covariance[i]))
            {
                return false;
            }
        }

        return true;
    }
}
