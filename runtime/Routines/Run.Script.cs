namespace DaruffGen.CompilerServices;

public sealed partial class Run
{
    /// <summary>Whether decisions go through a script. Those of a loop to convergence never do, since they do not change its solution.</summary>
    public bool IsScripted => Script is not null && !Loops.IsInside;

    internal Script? Script { get; set; }

    /// <summary>The mode in which a function with several pieces is held, given the one that it is in.</summary>
    public double Mode(double own) => Script!.Decide(Value(own), 0).Mode;

    /// <summary>Reports a value that is not negative while a held mode is the right one.</summary>
    public void Margin(double value) => Margin(Of(value));

    private void Margin(Term term)
    {
        Span<double> room = Script!.NextMargin();
        if (term.IsPlain || room.IsEmpty)
        {
            room.Clear();
            room[..Math.Min(1, room.Length)].Fill(term.Value);
            Release(term);
            return;
        }

        Term polynomial = Written(term);
        Slots.Span(polynomial.Slot).CopyTo(room);
        room[0] = term.Value;
        Release(polynomial);
    }

    // Equal sides stay so only while their difference is neither positive nor negative.
    private Sides Scripted(Term a, Term b)
    {
        double own = a.Value < b.Value ? -1 : a.Value > b.Value ? 1 : a.Value == b.Value ? 0 : double.NaN;
        double order = Script!.Decide(own, 0).Mode;
        if (order != 0)
        {
            Margin((a - b) * order);
            return new Sides(order, 0);
        }

        double difference = Keep(a - b);
        Margin(Of(difference));
        Margin(-Of(difference));
        return new Sides(0, 0);
    }

    private double ScriptedWhole(double value)
    {
        (double floor, double sample) = Script!.Decide(Math.Floor(Value(value)), Value(value));
        Margin(Of(value) - floor);
        Margin(floor + 1 - Of(value));

        // A cast cuts towards zero, so a negative whole number is not like the rest of its cell.
        return sample == floor && floor < 0 ? floor + 0.5 : sample;
    }

    private void NoteFeature(string function, double x)
    {
        switch (function)
        {
            case "Exp" or "Exp2" or "Exp10":
                Script!.Note(Cue.Exponential, x);
                break;
            case "Tanh" or "Cosh" or "Sinh" or "Erf" or "Erfc":
                Script!.Note(Cue.Saturating, x);
                break;
            case "Sin" or "Cos" or "Tan":
                Script!.Note(Cue.Wave, x);
                break;
            case "SinPi" or "CosPi" or "TanPi":
                Script!.Note(Cue.Wave, Math.PI * x);
                break;
            case "Atan":
                Script!.Note(Cue.Divisor, 1 + (x * x));
                break;
            case "Pow" or nameof(Divide):
                Script!.Note(Cue.Divisor, x);
                break;
        }
    }
}
