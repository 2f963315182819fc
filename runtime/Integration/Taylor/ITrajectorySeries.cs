namespace DaruffGen;

/// <summary>The Taylor series of a system's point in τ, the time since the start of a step in some unit.</summary>
internal interface ITrajectorySeries
{
    /// <summary>Computes the terms up to an order.</summary>
    void Expand(ReadOnlySpan<double> start, double time, double unit, int order);

    /// <summary>Writes the coefficients of one order, laid out as the point.</summary>
    void CopyOrder(int order, Span<double> values);

    /// <summary>Writes the point at τ, and its derivative by τ unless <paramref name="slopes"/> is empty.</summary>
    void Sum(double tau, Span<double> values, Span<double> slopes);

    /// <summary>One entry of the point at τ.</summary>
    double Sum(double tau, int entry);

    /// <summary>Whether the terms show that the rates have no narrow feature up to τ.</summary>
    bool IsCalm(double tau);
}
