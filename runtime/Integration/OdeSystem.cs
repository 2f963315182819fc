namespace DaruffGen;

/// <summary>
/// Differential equations on flat numbers. Runge-Kutta steps are linear, so the numbers may as well be the coefficients
/// of polynomials or the lanes of vectors. The system owns the memory that it reads and writes, which saves copies.
/// </summary>
internal abstract partial class OdeSystem
{
    /// <summary>An error that is this share of a value is rounding, and no smaller step removes it.</summary>
    public const double Rounding = 1e-15;

    public abstract Span<double> Point { get; }

    public abstract Span<double> Rate { get; }

    /// <summary>Whether the rates may depend on a time whose origin the user chose.</summary>
    public virtual bool ReadsTime => false;

    /// <summary>Whether each value is judged by its own size. Rounding can then be any multiple of the error that is allowed.</summary>
    public virtual bool IsRelative => false;

    /// <summary>What reviews the steps of an adaptive integration, or null.</summary>
    public virtual ILookout? Lookout => null;

    /// <summary>A method that covers the rest of a course faster than Runge-Kutta would, or null.</summary>
    /// <param name="course">Its start is also in the <see cref="Point"/>. A system has one course, so it may keep it.</param>
    /// <param name="step">The length that Runge-Kutta would try next.</param>
    /// <param name="longest">The longest step that any method may take.</param>
    public virtual IStepper? FasterStepper(Course course, double step, double longest) => null;

    /// <summary>Writes the <see cref="Rate"/> at the <see cref="Point"/>.</summary>
    public abstract void Evaluate(double time);

    /// <summary>The error of a step as a share of what is allowed, or NaN if the step is not finite.</summary>
    /// <param name="before">The start of the step. Its end is the <see cref="Point"/>.</param>
    /// <param name="error">The estimated error of each number.</param>
    /// <param name="steps">How many such steps would cover the interval.</param>
    public abstract double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps);

    /// <summary>
    /// One step's part of the tolerance for a whole interval. It stops shrinking, or no step could cross a jump in the rates.
    /// </summary>
    public static double Portion(double tolerance, double steps) => tolerance / Math.Min(steps, 1000);

    /// <summary>The error that any value may have. It also gives a size to a value that starts from exactly zero.</summary>
    public static double Floor(double before, double after, double steps) =>
        Rounding * (Math.Abs(before) + Math.Min(steps, 1000) * Math.Abs(after - before)) + 1e-300;
}
