using System.Globalization;
using System.Text.RegularExpressions;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Turns C# that does not depend on the state into external nodes. While such code is being put together it is plain text,
/// in which a node stands as its id between two control characters that no C# token contains.
/// </summary>
internal sealed class Externals(Interpreter run)
{
    public const string This = "this";

    private static readonly Regex Holes = new("\u0001([0-9]+)\u0002");

    private readonly Dictionary<string, Node> operands = [];

    /// <summary>Set while an initializer is being folded, whose value must not depend on when it runs.</summary>
    public bool AreForbidden { get; set; }

    public static string Token(BinaryOperatorKind kind) => kind switch
    {
        Add => "+",
        Subtract => "-",
        Multiply => "*",
        Divide => "/",
        Remainder => "%",
        LeftShift => "<<",
        RightShift => ">>",
        UnsignedRightShift => ">>>",
        And => "&",
        Or => "|",
        ExclusiveOr => "^",
        LessThan => "<",
        LessThanOrEqual => "<=",
        GreaterThan => ">",
        GreaterThanOrEqual => ">=",
        NotEquals => "!=",
        _ => "==",
    };

    public string Hole(Node node)
    {
        string id = node.Id.ToString(CultureInfo.InvariantCulture);
        operands[id] = node.IsVarying ? throw run.Cursor.Unsupported("a value that depends on the state here") : node;
        return $"\u0001{id}\u0002";
    }

    /// <summary>
    /// A primary expression that names something. It stays text while it can neither throw nor change, so that <c>this.A.B</c> is one node.
    /// </summary>
    public Value Refer(ITypeSymbol type, string code, bool mayThrow) =>
        AreForbidden || mayThrow || run.Timeline.IsOrdered || type.IsDouble() || type.IsBoolean()
            ? Compute(type, code, mayThrow)
            : new Opaque(type, code);

    /// <summary>An expression that is evaluated once, here. Equal ones are shared while no call with effects comes between.</summary>
    public Value Compute(ITypeSymbol type, string code, bool mayThrow) => Evaluate(type, code, mayThrow, serial: 0);

    /// <summary>An expression that may give a new object each time, and so is never shared.</summary>
    public Value Create(ITypeSymbol type, string code) => Evaluate(type, code, mayThrow: true, run.Timeline.NextSerial());

    /// <summary>The expression that makes a call. One with effects is never shared, and all later externals follow it.</summary>
    public Value Call(OutsideCall call, ITypeSymbol type, string code)
    {
        if (!call.HasEffects)
        {
            return call.ReturnsReferences ? Create(type, code) : Compute(type, code, mayThrow: true);
        }

        RequireAllowed();
        if (!run.Timeline.IsOrdered)
        {
            throw new OrderNeededException();
        }

        run.Timeline.LastEffect ??= run.Graph.ExternalAt(Node.Gate, "object", $"typeof({run.Host.FullName()})", run.Graph.Constant(true));
        Node effect = NewNode(type, code, mayThrow: true, run.Timeline.NextSerial());
        run.Timeline.LastEffect = effect;
        return ValueOf(type, effect);
    }

    /// <summary>A Boolean expression that runs on every path, whatever has been called before.</summary>
    public Node Check(string code)
    {
        (string format, List<Node> used) = Format(code);
        return run.Graph.External(Node.Boolean, format, run.Graph.Constant(true), [.. used]);
    }

    public Value Binary(BinaryOperatorKind kind, Value a, Value b, ITypeSymbol type, bool isChecked)
    {
        if (a is Literal { Content: string x } && b is Literal { Content: string y })
        {
            return kind == Add ? new Literal(a.Type, x + y) : run.Truth(x == y == (kind != NotEquals));
        }

        if (type.SpecialType == SpecialType.System_String && !(KnownEffects.IsInert(a.Type) && KnownEffects.IsInert(b.Type)))
        {
            throw run.Cursor.Unsupported("an object as part of a string");
        }

        bool isDecimal = type.SpecialType == SpecialType.System_Decimal;
        string code = $"{Operand(a)} {Token(kind)} {Operand(b, isDecimal)}";
        bool mayThrow = isChecked || isDecimal || (kind is Divide or Remainder && type.IsWhole() && b is not Whole { Number.Sign: > 0 });
        code = type.IsWhole() && (type.SpecialType != SpecialType.System_Int32 || !type.Is(a.Type)) ? $"({run.Access.Name(type)})({code})" : code;
        return Compute(type, type.IsWhole() ? InContext(code, isChecked) : code, mayThrow);
    }

    public Value Cast(Value value, ITypeSymbol type, bool isChecked)
    {
        bool viaDecimal = type.SpecialType == SpecialType.System_Decimal || value.Type!.SpecialType == SpecialType.System_Decimal;
        string code = $"({run.Access.Name(type)}){Operand(value, viaDecimal || isChecked)}";
        return Compute(type, type.IsWhole() ? InContext(code, isChecked) : code, (isChecked && type.IsWhole()) || viaDecimal);
    }

    private void RequireAllowed()
    {
        if (AreForbidden)
        {
            throw run.Cursor.Unsupported("a run-time value in a constant");
        }
    }

    private Value Evaluate(ITypeSymbol type, string code, bool mayThrow, int serial)
    {
        RequireAllowed();

        // Generated code could not keep a span in a local across a try block.
        return type.IsRefLikeType ? new Opaque(type, $"({code})") : ValueOf(type, NewNode(type, code, mayThrow, serial));
    }

    private Value ValueOf(ITypeSymbol type, Node node) =>
        type.IsDouble() || type.IsBoolean() ? new Scalar(type, node) : new Opaque(type, Hole(node));

    private Node NewNode(ITypeSymbol type, string code, bool mayThrow, int serial)
    {
        (string format, List<Node> used) = Format(code);
        used.AddRange(run.Timeline.LastEffect is { } effect ? [effect] : []);
        Node condition = mayThrow ? run.Graph.And(run.Failures.NoneSoFar, run.Flow.Route.Prepared) : run.Graph.Constant(true);
        Node node = run.Graph.ExternalAt(serial, run.Access.Name(type), format, condition, [.. used]);
        run.Timeline.Externals++;
        if (mayThrow)
        {
            run.Failures.MayThrow(node);
        }

        return node;
    }

    private (string Format, List<Node> Operands) Format(string code)
    {
        List<Node> used = [];
        string format = Holes.Replace(code.Replace("{", "{{").Replace("}", "}}"), hole =>
        {
            Node operand = operands[hole.Groups[1].Value];
            used.AddRange(used.Contains(operand) ? [] : [operand]);
            return FormattableString.Invariant($"{{{used.IndexOf(operand)}}}");
        });
        return (format, used);
    }

    private static string InContext(string code, bool isChecked) => $"{(isChecked ? "checked" : "unchecked")}({code})";

    // The compiler would fold constants, and refuse a decimal overflow that the user's code meets only at run time.
    private string Operand(Value value, bool mayThrow = false)
    {
        ITypeSymbol type = value.Type ?? run.Compilation.ObjectType;
        string code = run.Renderer.Render(value, type);
        return mayThrow && value is Literal or Scalar { Node.IsConstant: true } ? Operand(Compute(type, code, mayThrow: false)) : code;
    }
}
