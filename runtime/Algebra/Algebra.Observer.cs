namespace DaruffGen.CompilerServices;

/// <summary>Is shown each function that is applied to a polynomial of an algebra.</summary>
internal interface ISeriesObserver
{
    /// <summary>Takes the series of f in steps of <paramref name="unit"/>, its argument, and f(x), which it may change.</summary>
    void Observe(ReadOnlySpan<double> terms, double unit, ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Takes a divisor and the quotient, which it may change.</summary>
    void ObserveQuotient(ReadOnlySpan<double> divisor, Span<double> result);
}

public abstract partial class Algebra
{
    private ISeriesObserver? idle;

    /// <summary>Null in every algebra that is shared.</summary>
    internal ISeriesObserver? Observer { get; private protected set; }

    /// <summary>A copy with an observer, for one thread. Unlike a wrapper, it adds nothing to the time of a product.</summary>
    internal Algebra ObservedBy(ISeriesObserver observer)
    {
        Monomials shared = Monomials;
        var copy = (Algebra)MemberwiseClone();
        (copy.monomials, copy.Observer, copy.idle) = (shared, observer, null);
        return copy;
    }

    /// <summary>Keeps an observer of this algebra for the next call, which then allocates none.</summary>
    internal void Keep(ISeriesObserver observer) => Volatile.Write(ref idle, observer);

    /// <summary>Takes the observer that was kept, if no other thread has.</summary>
    internal ISeriesObserver? TakeKept() => Interlocked.Exchange(ref idle, null);

    /// <summary>Spares a wrapper of an algebra from building the same tables.</summary>
    private protected void ShareMonomials(Algebra other) => monomials = other.Monomials;
}
