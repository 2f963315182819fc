using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The failures of single particles that make them NaN, rather than failing the whole motion.</summary>
internal enum Losses
{
    None,

    /// <summary>The model is not defined at the particle.</summary>
    OutsideDomain,

    /// <summary>Also a trajectory that cannot be followed.</summary>
    Any,
}

/// <summary>
/// What moves the particles in one prediction or update, in the coordinates of its <see cref="Equations"/>. The same motion
/// drives polynomials and single particles, so the two cannot drift apart.
/// </summary>
internal abstract class Motion
{
    private readonly int[] ownCoordinate;
    private readonly double[] prepared;

    protected Motion(Equations equations, FilterOptions options)
    {
        (Equations, Kernel, Options, Coordinates) = (equations, equations.Motion, options, equations.Coordinates);
        States = equations.Forms.Length / Coordinates;
        (Centre, Start, Spread, prepared) = (new double[States], new double[Rows], new double[Coordinates], new double[equations.Uniforms]);
        (Regression, Sigmas) = (new double[States * Coordinates], new double[States]);
        Lacking = new double[States * States];
        ownCoordinate = [.. Enumerable.Repeat(-1, States)];
        for (int j = 0; j < Coordinates; j++)
        {
            if (Form(j).Count(0.0) == States - 1)
            {
                ownCoordinate[equations.StateOf(j)] = j;
            }
        }
    }

    public Equations Equations { get; }

    public Kernel Kernel { get; }

    public FilterOptions Options { get; }

    public int States { get; }

    public int Coordinates { get; }

    /// <summary>The number of integrated values: the coordinates, then whatever each particle carries along.</summary>
    public int Rows => Kernel.Inputs;

    /// <summary>The state about which maps are expanded.</summary>
    public double[] Centre { get; }

    /// <summary>The σ of each state before the motion.</summary>
    public double[] Sigmas { get; }

    /// <summary>The rows of the centre before the motion.</summary>
    public double[] Start { get; }

    /// <summary>The σ of each coordinate before the motion.</summary>
    public double[] Spread { get; }

    /// <summary>For a state that is not a coordinate, how far it moves for each unit that the coordinates move.</summary>
    public double[] Regression { get; }

    /// <summary>The covariance that the moved particles will be given afterwards. An error that is small beside it does not matter.</summary>
    public double[] Lacking { get; }

    public Losses Losses { get; set; }

    /// <summary>Whether there is no spread, so that errors are judged as a <see cref="RelativeError"/> and not by the scales.</summary>
    public bool IsRelative { get; init; }

    /// <summary>Whether the motion has to be told where the centre ends, by <see cref="Arrive"/>.</summary>
    public virtual bool NeedsCentre => false;

    /// <summary>The kernel's uniforms at the start.</summary>
    public Span<double> Prepared => prepared;

    /// <summary>Whether <see cref="Advance"/> reads the centre, which particles then have to take along.</summary>
    public virtual bool FollowsCentre => false;

    /// <inheritdoc cref="OdeSystem.ReadsTime"/>
    public virtual bool ReadsTime => false;

    /// <summary>What turns the kernel's outputs into the rates, or null if they are the rates.</summary>
    public FlowProducts? Products { get; protected init; }

    /// <summary>Names the motion in messages.</summary>
    public abstract string Description { get; }

    public ReadOnlySpan<double> Form(int coordinate) => Equations.Forms.AsSpan(coordinate * States, States);

    /// <summary>The coordinate that is just this state, or −1.</summary>
    public int OwnCoordinate(int state) => ownCoordinate[state];

    /// <summary>Brings a copy of the uniforms to a stage of the integration, given the centre's coordinates there.</summary>
    public abstract void Advance(double time, ReadOnlySpan<double> centre, Span<double> uniforms);

    /// <summary>Moves a system's point through the whole motion, and returns false if that stalled.</summary>
    public abstract bool Run(Integrator integrator, OdeSystem system);

    /// <summary>The size against which the error of each row is judged, for a particle whose rows lie <paramref name="stride"/> apart.</summary>
    public abstract void Scales(ReadOnlySpan<double> rows, int stride, Span<double> scales);

    /// <summary>How far the scale of a row may shrink along with the spread of the particles.</summary>
    public virtual double LeastScale(int row, double scale) => scale;

    /// <summary>Takes the rows of the centre at the end of the motion.</summary>
    public virtual void Arrive(ReadOnlySpan<double> end)
    {
    }

    /// <summary>Whether finite rows can be the result of this motion.</summary>
    public virtual bool IsPlausible(ReadOnlySpan<double> rows, int stride) => true;

    /// <summary>The error for a motion that failed, with its cause if that is known.</summary>
    public static ArithmeticException Diverged(string description, string? cause, bool finite, string where = "") => new(
        $"{description} diverged{where}: " + (cause ?? (finite
            ? "the steps cannot follow it. The equations may blow up there, or a fixed step may be too long"
            : "a value is not finite. Check the model's parameters and domain, or shorten a fixed step")) + ".");

    protected void SetCentre(ReadOnlySpan<double> centre)
    {
        centre.CopyTo(Centre);
        Matrices.MultiplyTransposed(Equations.Forms, Centre, States, Start);
        Array.Clear(Lacking);
    }

    protected void SetSigmas(ReadOnlySpan<double> covariance)
    {
        for (int i = 0; i < States; i++)
        {
            Sigmas[i] = Math.Sqrt(Math.Max(0, covariance[i * States + i]));
        }
    }
}
