using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>One smooth piece of an operation that has several.</summary>
/// <param name="Value">The piece, continued past its edges.</param>
/// <param name="Margins">Values that are not negative while the piece is the right one.</param>
internal sealed record Hold(Term Value, params Term[] Margins);

/// <summary>The pieces of each operation that switches. They are told apart by a whole number, the mode, and 0 is always one of them.</summary>
internal static class Holds
{
    public static bool Switches(Node node) =>
        node.Op is Op.Less or Op.LessOrEqual or Op.Equal || (node.Op == Op.Call && Functions.Primitive(node.Text).Switches is not null);

    /// <summary>The mode that an operation is in, from its operands and result.</summary>
    public static Term Mode(Node node, Terms f) => node.Op != Op.Call ? Flag(f.Result) : node.Text switch
    {
        "Abs" => Flag(f.X < f.X.Number(0)),
        "Min" => Flag(f.Y < f.X),
        "Max" => Flag(f.X < f.Y),
        "Floor" or "Ceiling" or "Round" => f.Result,
        "Remainder" or "Ieee754Remainder" => ((f.X - f.Result) / f.Y).Call("Round"),
        "Atan2" => (f.Y < f.Y.Number(0)).Choose(Sign(Flag(f.Result < f.Y.Number(0))), f.Y.Number(0)),
        _ => throw new InvalidOperationException($"{node.Text} has no modes."),
    };

    /// <summary>The piece of a mode.</summary>
    public static Hold Of(Node node, Terms f, Term mode) => node.Op switch
    {
        Op.Less or Op.LessOrEqual => new(mode.Is(1), Sign(mode) * (f.X - f.Y)),
        Op.Equal => new(mode.Is(1), While(mode.Is(1), f.X - f.Y), While(mode.Is(1), f.Y - f.X)),
        _ => OfCall(node.Text, f, mode),
    };

    /// <summary>A margin that counts only under a condition.</summary>
    public static Term While(Term condition, Term margin) => condition.Choose(margin, margin.Number(1));

    /// <summary>1 for mode 0, and −1 for mode 1.</summary>
    public static Term Sign(Term mode) => 1 - (2 * mode);

    private static Hold OfCall(string name, Terms f, Term mode) => name switch
    {
        "Abs" => new(Sign(mode) * f.X, Sign(mode) * f.X),
        "Min" => new(mode.Is(1).Choose(f.Y, f.X), Sign(mode) * (f.Y - f.X)),
        "Max" => new(mode.Is(1).Choose(f.Y, f.X), Sign(mode) * (f.X - f.Y)),
        "Floor" => new(mode, f.X - mode, mode + 1 - f.X),
        "Ceiling" => new(mode, f.X - (mode - 1), mode - f.X),
        "Round" => new(mode, f.X - (mode - 0.5), mode + 0.5 - f.X),
        "Remainder" => Remainder(f, mode, Flag(mode < mode.Number(1)), Flag(mode > mode.Number(-1))),
        "Ieee754Remainder" => Remainder(f, mode, mode.Number(0.5), mode.Number(0.5)),
        "Atan2" => Angle(f, mode),
        _ => throw new InvalidOperationException($"{name} has no pieces."),
    };

    private static Term Flag(Term condition) => condition.Choose(condition.Number(1), condition.Number(0));

    // The mode is the whole quotient, and the piece reaches so many divisors below and above it.
    private static Hold Remainder(Terms f, Term mode, Term below, Term above)
    {
        Term rest = (-mode).Call("FusedMultiplyAdd", f.Y, f.X);
        return new(rest, (rest / f.Y) + below, above - (rest / f.Y));
    }

    // Mode 0 is the right half of the plane. The quarters on the left, 1 above and −1 below, are turned onto it.
    private static Hold Angle(Terms f, Term mode)
    {
        Term turn = Sign(mode * mode);
        Term angle = (turn * f.X).Call("Atan2", turn * f.Y) + (Math.PI * mode);
        return new(angle, turn * f.Y, While(mode * mode > mode.Number(0), mode * f.X));
    }
}
