using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Emit;

/// <summary>Source text for operations on one number type: a double, or a vector with a particle in each lane.</summary>
/// <param name="VectorClass">Null for a double.</param>
internal sealed record NumberSyntax(string? VectorClass)
{
    public static readonly NumberSyntax Scalar = new((string?)null);
    public static readonly NumberSyntax Native = new("Num::Vector");
    public static readonly NumberSyntax Wide = new("Simd::Vector512");
    public static readonly NumberSyntax[] All = [Scalar, Native, Wide];

    public string Type => VectorClass is null ? "double" : $"{VectorClass}<double>";

    public static string Constant(Node node) => node.Type == Node.Boolean ? (node.Is(1) ? "true" : "false") : CodeWriter.Literal(node.Number);

    /// <summary>How tightly the text of a node binds: 0 for a conditional or comparison, up to 4 for a call.</summary>
    public int Precedence(Node node) => node.Op switch
    {
        Op.Add or Op.Subtract => 1,
        Op.Multiply or Op.Divide => 2,
        Op.Negate or Op.Not => 3,
        Op.And or Op.Or => 0,
        Op.Call => 4,
        _ => VectorClass is null ? 0 : 4,
    };

    public string TypeOf(Node node) => VectorClass is null ? node.Type : Type;

    /// <summary>A double as this type.</summary>
    public string Spread(string real) => VectorClass is null ? real : $"{VectorClass}.Create({real})";

    /// <summary>A value read back from a number; Booleans are stored as 0 and 1, or as masks in vectors.</summary>
    public string Loaded(Node node, string element) => node.Type == Node.Boolean && VectorClass is null ? $"({element} != 0.0)" : element;

    public string Stored(Node node, string value) => node.Type == Node.Boolean && VectorClass is null ? $"{value} ? 1.0 : 0.0" : value;

    /// <summary>A value that was stored as a double, as this type.</summary>
    public string Uniform(Node node, string element) =>
        node.Type == Node.Boolean && VectorClass is not null ? $"{VectorClass}.Equals<double>({Spread(element)}, {Type}.One)" : Spread(Loaded(node, element));

    /// <summary>The operation of a node on operands that are already bracketed where needed.</summary>
    public string Operation(Node node, IReadOnlyList<string> x) => node.Op switch
    {
        Op.Add => $"{x[0]} + {x[1]}",
        Op.Subtract => $"{x[0]} - {x[1]}",
        Op.Multiply => $"{x[0]} * {x[1]}",
        Op.Divide => $"{x[0]} / {x[1]}",
        Op.Negate => $"-{x[0]}",
        Op.And => $"{x[0]} & {x[1]}",
        Op.Or => $"{x[0]} | {x[1]}",
        Op.Not => VectorClass is null ? $"!{x[0]}" : $"~{x[0]}",
        Op.Less => Compare("<", "LessThan", x),
        Op.LessOrEqual => Compare("<=", "LessThanOrEqual", x),
        Op.Equal => Compare("==", "Equals", x),
        Op.Select => VectorClass is null ? $"{x[0]} ? {x[1]} : {x[2]}" : $"{VectorClass}.ConditionalSelect<double>({string.Join(", ", x)})",
        Op.Call => Call(Functions.Primitive(node.Text), string.Join(", ", x)),
        _ => throw new InvalidOperationException($"{node.Op} is not an operation on numbers."),
    };

    private string Compare(string symbol, string method, IReadOnlyList<string> x) =>
        VectorClass is null ? $"{x[0]} {symbol} {x[1]}" : $"{VectorClass}.{method}<double>({x[0]}, {x[1]})";

    private string Call(Primitive function, string arguments) =>
        function.SlopeOf is { } source
            ? $"Daruff::{(VectorClass is null ? "Series" : "Lanewise")}.Slope(Daruff::Series.{source}, {arguments})"
        : VectorClass is null ? $"{function.Host}.{function.Name}({arguments})"
        : function.Vector is null ? $"Daruff::Lanewise.Apply({function.Host}.{function.Name}, {arguments})"
        : $"{VectorClass}.{(this == Native && function.Vector == "Sqrt" ? "SquareRoot" : function.Vector)}({arguments})";
}
