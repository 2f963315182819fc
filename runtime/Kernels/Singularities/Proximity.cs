using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The cheap test of whether an expansion needs a closer look. Each operation has a rate in each variable: the slope of its
/// argument over its <see cref="Reach"/>. A singular point is near if its rate is far above that of another operation or an input.
/// </summary>
internal sealed class Proximity : ISeriesObserver, IBranchWatcher
{
    // Rounding grows by the ratio of the rates at each degree, and by its square in a value such as (1 − cos w)/w².
    private const double HarmlessGrowth = 1e7;

    // A comparison may be a guard if it is this close to turning, or has this many times the gentlest rate.
    private const double ThinMargin = 1e-3, ThinRatio = 50;

    private readonly Algebra shared;
    private readonly Rates[] rates;
    private readonly double ratio;
    private readonly double entireRatio;
    private IBranchWatcher? next;
    private bool suspected;
    private bool thin;

    private Proximity(Algebra algebra)
    {
        (shared, Algebra, rates) = (algebra, algebra.ObservedBy(this), new Rates[algebra.Variables]);
        (ratio, entireRatio) = HarmlessRatios(algebra.Order);
    }

    /// <summary>The algebra in which operations are seen.</summary>
    public Algebra Algebra { get; }

    /// <summary>The ratios of rates that an order can bear. An entire function has the lower one, as its terms fall like 1/k!.</summary>
    public static (double Ratio, double EntireRatio) HarmlessRatios(int order)
    {
        double factorial = 1;
        for (int k = 2; k <= order + 2; k++)
        {
            factorial *= k;
        }

        return (Math.Pow(HarmlessGrowth, 1.0 / (order + 2)), Math.Pow(HarmlessGrowth / factorial, 1.0 / (order + 2)));
    }

    /// <summary>Starts to watch one run, and passes its comparisons on.</summary>
    /// <param name="algebra">The size of the polynomials.</param>
    /// <param name="next">Null if nobody else watches.</param>
    /// <param name="suspected">
    /// Whether the generator found that the method may cancel. If it could not look, weak slopes and far poles count for nothing,
    /// since most models have them.
    /// </param>
    public static Proximity Begin(Algebra algebra, IBranchWatcher? next, bool suspected)
    {
        Proximity proximity = algebra.TakeKept() as Proximity ?? new Proximity(algebra);
        (proximity.next, proximity.suspected, proximity.thin) = (next, suspected, false);
        foreach (ref Rates rate in proximity.rates.AsSpan())
        {
            rate = new Rates { Gentlest = double.PositiveInfinity, GentlestEntire = double.PositiveInfinity };
        }

        return proximity;
    }

    public void Observe(ReadOnlySpan<double> terms, double unit, ReadOnlySpan<double> x, Span<double> result) =>
        NoteOperation(Reach.Of(terms, unit, x[0]), x);

    public void ObserveQuotient(ReadOnlySpan<double> divisor, Span<double> result) => NoteOperation(Reach.ToZero(divisor[0]), divisor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NoteOperation(Reach reach, ReadOnlySpan<double> argument)
    {
        double inverse = 1 / reach.Distance, weakest = 0;
        for (int j = 0; j < rates.Length && !suspected; j++)
        {
            weakest = double.MaxNative(weakest, 0.5 * Math.Abs(argument[1 + j]) * inverse);
        }

        // Such as log(1 + x).
        bool setsScale = reach.IsSingular && (suspected || Math.Abs(argument[0] - 1) < 0.1);
        for (int j = 0; j < rates.Length; j++)
        {
            ref Rates known = ref rates[j];
            double rate = Math.Abs(argument[1 + j]) * inverse;
            if (rate > 0 && reach.IsSingular)
            {
                known.Singular = double.MaxNative(known.Singular, rate);
            }

            if (rate > weakest && setsScale)
            {
                known.Gentlest = double.MinNative(known.Gentlest, rate);
            }

            if (rate > weakest && reach.IsEntire)
            {
                known.GentlestEntire = double.MinNative(known.GentlestEntire, rate);
            }
        }
    }

    /// <summary>Without other evidence, an input is taken to matter over its own size, or over 1 if it is smaller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NoteInput(ReadOnlySpan<double> input)
    {
        double inverse = 1 / double.MaxNative(1, Math.Abs(input[0]));
        for (int j = 0; j < rates.Length; j++)
        {
            rates[j].Input = double.MaxNative(rates[j].Input, Math.Abs(input[1 + j]) * inverse);
        }
    }

    /// <summary>Notes an input that is just one variable.</summary>
    public void NoteVariable(int variable, double value) => rates[variable].Input = 1 / double.MaxNative(1, Math.Abs(value));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Watch(ReadOnlySpan<double> polynomial)
    {
        next?.Watch(polynomial);
        double margin = Math.Abs(polynomial[0]);

        // Math.Abs(w) and a norm have no slope at 0, which is just where a guard matters.
        thin |= margin <= ThinMargin || (double.IsFinite(margin) && double.IsNaN(polynomial[1]));
        for (int j = 0; j < rates.Length && margin > ThinMargin; j++)
        {
            rates[j].Branch = double.MaxNative(rates[j].Branch, Math.Abs(polynomial[1 + j]) / margin);
        }
    }

    /// <summary>Tells whether a singular point is near and whether a comparison is thin, and gives this object back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (bool Near, bool Thin) End()
    {
        (bool near, bool guarded) = (false, false);
        foreach (ref Rates rate in rates.AsSpan())
        {
            double gentlest = double.MinNative(rate.Gentlest, rate.Input);
            near |= rate.Singular > double.MinNative(ratio * gentlest, entireRatio * rate.GentlestEntire);
            guarded |= rate.Branch > ThinRatio * double.MinNative(gentlest, rate.GentlestEntire);
        }

        guarded = thin || (near && guarded);
        next = null;
        shared.Keep(this);
        return (near, guarded);
    }

    private struct Rates
    {
        public double Singular;
        public double Branch;
        public double Input;
        public double Gentlest;
        public double GentlestEntire;
    }
}
