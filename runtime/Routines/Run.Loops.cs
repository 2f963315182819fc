namespace DaruffGen.CompilerServices;

public sealed partial class Run
{
    /// <summary>Frees what loops no longer hold.</summary>
    public Collector Garbage => field ??= new Collector(Slots);

    /// <summary>Begins a loop that may be one to convergence.</summary>
    public Iteration Iterate(string site) => Loops.Enter(site, isRecursion: false);

    /// <summary>Begins a call of a method that may recur to convergence.</summary>
    public Iteration Recur(string site) => Loops.Enter(site, isRecursion: true);

    /// <summary>Stands for a new end of an interval that comparisons narrow. They tell nothing of how the solution moves with the state.</summary>
    public double Bracket(double end, string site)
    {
        Loops.Bracket = site;
        if (!Loops.SaltsBrackets)
        {
            return Value(end);
        }

        const double Salt = 0.01;
        int slot = Blank();
        Span<double> polynomial = Slots.Span(slot);
        polynomial[0] = Value(end);
        for (int monomial = 1; monomial <= Algebra.Variables; monomial++)
        {
            polynomial[monomial] = Salt * Math.Max(1, Math.Abs(polynomial[0])) / Loops.Weights[monomial];
        }

        return Store(slot);
    }
}
