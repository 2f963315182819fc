using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>
/// Finds the operations whose singular point the rest of a function may remove, as in sin(w)/w. It follows how each value behaves
/// where an argument vanishes, and clears true poles and kinks such as gravity and ranges, which then pay for no check.
/// </summary>
internal sealed class Cancellation
{
    // A function with more singular points than this is left to the check at run time.
    private const int MaxPlaces = 200, MaxNamed = 3;

    private readonly SingularPlace place;
    private readonly HashSet<Node> inputs;
    private readonly bool affine;
    private readonly Dictionary<Node, Behavior> behaviors = [];
    private bool mayCancel;

    private Cancellation(SingularPlace place)
    {
        List<Node> below = [.. ExpressionGraph.Reachable(place.Zeros).Where(node => node.IsVarying)];
        (this.place, inputs, affine) = (place, [.. below.Where(node => node.Op == Op.Input)], below.All(IsAffineStep));
    }

    /// <summary>How a value depends on the inputs that move the singular point.</summary>
    private enum Dependence
    {
        None,

        /// <summary>Only through sums, products and powers of the values that vanish.</summary>
        Algebraic,

        /// <summary>Also through a product of inputs, which does not vanish at the point.</summary>
        Factor,

        /// <summary>In any other way, so that it may vanish there unseen.</summary>
        Hidden,
    }

    /// <summary>Names the operations that may cancel, with their places, or returns null if there are none.</summary>
    public static string? Suspects(IReadOnlyList<Node> outputs)
    {
        List<Node> nodes = [.. ExpressionGraph.Reachable(outputs).Where(node => node.IsVarying && node.Type == Node.Real)];
        var verdicts = new Dictionary<string, bool>();
        bool MayCancel(SingularPlace place) => verdicts.TryGetValue(place.Key, out bool known)
            ? known
            : verdicts[place.Key] = verdicts.Count >= MaxPlaces || new Cancellation(place).Follow(nodes, outputs);

        string[] names = [.. nodes.Where(node => SingularPlace.Of(node).Any(MayCancel)).Select(Name).Distinct().Take(MaxNamed)];
        return names.Length == 0 ? null : string.Join(" or ", names);
    }

    private static string Name(Node node) => $"{(node.Op == Op.Divide ? "Division" : node.Text)} in {node.Site}";

    private static bool IsTangent(Node node) => node.Text is "Tan" or "TanPi";

    private static bool IsAffineStep(Node node) =>
        node.Op is Op.Input or Op.Add or Op.Subtract or Op.Negate
        || (node.Op == Op.Multiply && !(node[0].IsVarying && node[1].IsVarying))
        || (node.Op == Op.Divide && !node[1].IsVarying);

    private static Dependence Most(Behavior a, Behavior b) => a.Dependence > b.Dependence ? a.Dependence : b.Dependence;

    private static Behavior Either(Behavior a, Behavior b)
    {
        if (a.Dependence == Dependence.None || b.Dependence == Dependence.None)
        {
            return a.Dependence == Dependence.None ? b : a;
        }

        double degree = a.IsPole || b.IsPole ? Math.Min(a.Degree, b.Degree) : Math.Max(a.Degree, b.Degree);
        return new(Most(a, b), degree, a.IsSingular || b.IsSingular, a.IsOdd && b.IsOdd, a.IsCurved || b.IsCurved);
    }

    private bool Follow(List<Node> nodes, IReadOnlyList<Node> outputs)
    {
        foreach (Node node in nodes.TakeWhile(_ => !mayCancel))
        {
            behaviors[node] = Derive(node);
        }

        return mayCancel || outputs.Any(output => Of(output).IsRemoved);
    }

    private Behavior Of(Node node) => behaviors.TryGetValue(node, out Behavior behavior) ? behavior : default;

    private Behavior Derive(Node node)
    {
        if (place.Zeros.Contains(node))
        {
            double degree = place.IsOwn && IsTangent(node) ? -1 : 1;
            return new(Dependence.Algebraic, degree, IsSingular: place.IsOwn, IsOdd: place.IsOwn);
        }

        return node.Op switch
        {
            _ when node == place.SumOfSquares => new(Dependence.Algebraic, 2),
            Op.Input => new(!inputs.Contains(node) ? Dependence.None : affine ? Dependence.Factor : Dependence.Hidden, 0),
            _ when node.Operands.All(operand => Of(operand).Dependence == Dependence.None) => default,
            Op.Negate => Of(node[0]),
            Op.Select => Either(Of(node[1]), Of(node[2])),
            Op.Add or Op.Subtract => Sum(Of(node[0]), Of(node[1])),
            Op.Multiply => Product(Of(node[0]), Of(node[1])),
            Op.Divide => Product(Of(node[0]), Power(Of(node[1]), -1)),
            _ => Call(node, Of(node[0]), node.Operands.Length > 1 ? Of(node[1]) : default),
        };
    }

    private Behavior Sum(Behavior a, Behavior b)
    {
        if (a.IsPole != b.IsPole)
        {
            return a.IsPole ? a : b;
        }

        // Powers of the distance from a point have no second scale to leave behind, as 1/w − 1/tan w has.
        Dependence most = Most(a, b);
        bool polesMeet = a.IsPole && (most == Dependence.Hidden || (!place.IsPoint && a.Degree == b.Degree));
        mayCancel |= polesMeet || (a.IsCurved && b.IsCurved);
        bool odd = a.IsOdd || b.IsOdd, singular = a.IsSingular || b.IsSingular;
        most = most == Dependence.Factor ? Dependence.Hidden : most;
        return new(most, Math.Min(a.Degree, b.Degree), singular, odd, a.IsCurved || b.IsCurved);
    }

    private Behavior Product(Behavior a, Behavior b)
    {
        mayCancel |= Cancels(a, b) || Cancels(b, a);
        return new(Most(a, b), a.Degree + b.Degree, a.IsSingular || b.IsSingular, a.IsOdd != b.IsOdd, a.IsCurved || b.IsCurved);
    }

    private bool Cancels(Behavior pole, Behavior factor) =>
        pole.IsPole && !factor.IsPole
        && (factor.Dependence == Dependence.Hidden || (factor.Dependence == Dependence.Algebraic && !place.IsPoint));

    private Behavior Power(Behavior x, double exponent)
    {
        // What may vanish unseen may have a pole for its reciprocal, as exp(x) − 1 has.
        bool crossesZero = !place.IsPoint && (!place.IsOwn || IsTangent(place.Zeros[0]));
        if (x is { Dependence: Dependence.Hidden, Degree: 0 } && exponent < 0 && (crossesZero || x.IsCurved))
        {
            mayCancel |= x.IsCurved;
            return new(Dependence.Hidden, -1, IsSingular: true);
        }

        bool whole = exponent == Math.Floor(exponent), singular = x.IsSingular || (x.Degree != 0 && (exponent < 0 || !whole));
        return x with { Degree = x.Degree * exponent, IsSingular = singular, IsOdd = whole ? x.IsOdd && exponent % 2 != 0 : singular };
    }

    private Behavior Call(Node node, Behavior x, Behavior y)
    {
        switch (node.Text)
        {
            case "Abs":
                return x;
            case "FusedMultiplyAdd":
                return Sum(Product(x, y), Of(node[2]));
            case "Min" or "Max":
                return Either(x, y);
            case "Floor" or "Ceiling" or "Round":
                return default;
            case "Sqrt" or "Cbrt":
                return Power(x, node.Text == "Sqrt" ? 0.5 : 1.0 / 3);
            case "Pow" or "RootN" when y.Dependence == Dependence.None:
                double exponent = !node[1].IsConstant ? -0.5 : node.Text == "Pow" ? node[1].Number : 1 / node[1].Number;
                return Power(x, exponent);
            case "Hypot" when (x.Degree > 0 || !node[0].IsVarying) && (y.Degree > 0 || !node[1].IsVarying):
                return new(Most(x, y), Math.Max(x.Degree, y.Degree), IsSingular: true, IsOdd: true);
            case "Log" or "Log2" or "Log10" when x.Degree != 0:
                // Like a pole, however weak.
                return x with { Degree = -1e-3, IsSingular = true, IsOdd = true };
        }

        // An even function of a norm is smooth, and an exponent can undo a pole, as in (1 + x)^(1/x).
        bool even = node.Text is "Cos" or "CosPi" or "Cosh" or "Sinc", singular = x.IsSingular || y.IsSingular;
        mayCancel |= x.IsRemoved || y.IsRemoved || (even && x.IsSingular && !x.IsPole) || (node.Text == "Pow" && y.IsPole);
        bool keepsZero = node.Text is "Sin" or "SinPi" or "Sinh" or "Tan" or "TanPi" or "Tanh"
            or "Asin" or "Asinh" or "Atan" or "Atanh" or "Erf";
        return new(Dependence.Hidden, keepsZero ? Math.Max(x.Degree, 0) : 0, singular, IsOdd: singular, IsCurved: singular);
    }

    /// <summary>How a value behaves at a distance r from the place.</summary>
    /// <param name="Degree">The power of r that it goes with, as far as can be seen.</param>
    /// <param name="IsSingular">Whether an operation that is singular there went into it.</param>
    /// <param name="IsOdd">Whether it holds an odd power of a norm, so that it has a true kink.</param>
    /// <param name="IsCurved">Whether it holds a function of something singular, such as sin r.</param>
    private readonly record struct Behavior(
        Dependence Dependence, double Degree, bool IsSingular = false, bool IsOdd = false, bool IsCurved = false)
    {
        public bool IsPole => Degree < 0;

        public bool IsRemoved => IsSingular && !IsPole && !IsOdd;
    }
}
