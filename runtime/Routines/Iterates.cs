using System.Runtime.InteropServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>How much one turn of a loop changed its variables.</summary>
/// <param name="Constant">The change of the constant parts, as a share of the largest value or slope.</param>
/// <param name="Strict">The largest change of the terms of a degree, as a share of those terms.</param>
/// <param name="Lenient">The same as a share of the terms up to that degree, so that a degree of mere rounding error does not count.</param>
internal readonly record struct Change(double Constant, double Strict, double Lenient)
{
    public static readonly Change Unknown = new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);
}

/// <summary>The polynomials in the variables of a loop, at this turn and at the one before.</summary>
internal sealed class Iterates(Run run)
{
    private List<double> before = [];
    private List<double> now = [];

    /// <summary>The largest constant part.</summary>
    public double Largest { get; private set; }

    /// <summary>The largest term of any degree.</summary>
    public double Size { get; private set; }

    public void Clear()
    {
        before.Clear();
        now.Clear();
        Largest = 0;
    }

    public void Add(double value)
    {
        int start = now.Count;
        CollectionsMarshal.SetCount(now, start + run.Algebra.Length);
        run.Export(value, CollectionsMarshal.AsSpan(now)[start..]);
    }

    /// <summary>Ends a turn, and compares it with the one before.</summary>
    public Change Compare()
    {
        Span<double> sizes = stackalloc double[run.Algebra.Order + 1], changes = stackalloc double[sizes.Length];
        sizes.Clear();
        changes.Clear();
        Measure(sizes, changes);
        Largest = sizes[0];
        bool isFirst = before.Count == 0;
        (before, now) = (now, before);
        now.Clear();

        double strict = 0, lenient = 0, largest = sizes[0];
        for (int degree = 1; degree < sizes.Length; degree++)
        {
            largest = Math.Max(largest, sizes[degree]);
            strict = Math.Max(strict, Share(changes[degree], sizes[degree]));
            lenient = Math.Max(lenient, Share(changes[degree], largest));
        }

        Size = largest;
        return isFirst ? Change.Unknown : new Change(Share(changes[0], sizes[0] + sizes[1]), strict, lenient);
    }

    private static double Share(double change, double size) => change == 0 ? 0 : change / Math.Max(size, change);

    // A term without an expansion, such as that of the last error's absolute value, is passed over.
    private void Measure(Span<double> sizes, Span<double> changes)
    {
        ReadOnlySpan<double> weights = run.Loops.Weights;
        int[] degrees = run.Algebra.Monomials.Degree;
        for (int i = 0; i < now.Count; i++)
        {
            int monomial = i % weights.Length, degree = degrees[monomial];
            double earlier = i < before.Count ? before[i] : now[i];
            if (double.IsFinite(now[i]) && double.IsFinite(earlier))
            {
                sizes[degree] = Math.Max(sizes[degree], weights[monomial] * Math.Abs(now[i]));
                changes[degree] = Math.Max(changes[degree], weights[monomial] * Math.Abs(now[i] - earlier));
            }
        }
    }
}
