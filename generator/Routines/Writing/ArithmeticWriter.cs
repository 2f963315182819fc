using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Routines;

/// <summary>Translates the built-in operators on doubles. A whole expression is computed on terms, and only its result is stored.</summary>
internal sealed class ArithmeticWriter(Twin twin, ICopier copier, Formulas formulas, Fusion fusion, Reach reach)
{
    /// <summary>Null for an operation that is none of this part's.</summary>
    public string? Write(IOperation operation)
    {
        if (!twin.Computes(operation) || IsUserDefined(operation))
        {
            return null;
        }

        return operation switch
        {
            IBinaryOperation { IsLifted: true } lifted => Lifted(lifted),
            IBinaryOperation test when test.OperatorKind.IsComparison() => Compare(test, Of(test.LeftOperand), Of(test.RightOperand)),
            IConversionOperation cast => Cast(cast),
            _ => Compute(operation) is { } result ? Double(result) : null,
        };
    }

    public Operand Of(IOperation operation)
    {
        IOperation inner = operation is IConversionOperation { OperatorMethod: null } same && twin.TypeOf(same.Operand).IsDouble() ? same.Operand : operation;
        bool isBare = twin.Computes(inner) && !IsUserDefined(inner) && !twin.Findings.Shown.Contains(inner) && twin.TypeOf(inner).IsDouble();
        return (isBare ? Compute(inner) : null) ?? (twin.Carries(operation) ? Stored(copier.Value(operation)) : new Number(copier.Primary(operation)));
    }

    /// <summary>A double that may depend on the state.</summary>
    public static Operand Stored(string value) => new StoredValue(value);

    public string Term(Operand operand) => operand is Number number ? $"{twin.Run}.Of({number.Text})" : Infix(operand, 0);

    public string Double(Operand operand) => operand switch
    {
        Number number => number.Text,
        StoredValue stored => stored.Text,
        _ => Fusion.IsWorthwhile(operand) ? fusion.Call(operand, twin.Run, Double) : $"{twin.Run}.Keep({Infix(operand, 0)})",
    };

    public Operand Binary(BinaryOperatorKind kind, Operand left, Operand right, SyntaxNode syntax)
    {
        if (kind == Remainder)
        {
            return Function("Remainder", [left, right], syntax);
        }

        return kind == Divide && right is not Number
            ? new Intermediate($"{twin.Run}.Divide({Term(left)}, {Term(right)}, {Twin.Site(syntax)})")
            : new Combination(kind, left, right);
    }

    /// <summary>Calls a function of <c>Functions</c> that has one result.</summary>
    public Operand Function(string name, Operand[] arguments, SyntaxNode syntax) =>
        Formulas.Direct(name, twin.Run, [.. arguments.Select(Term)], Twin.Site(syntax)) is { } term
            ? new Intermediate(term)
            : Stored(Formula(name, arguments, syntax));

    public string Formula(string name, Operand[] arguments, SyntaxNode syntax) =>
        $"{formulas.Method(name, arguments.Length)}({string.Join(", ", arguments.Select(Double))}, {Twin.Site(syntax)})";

    private string Infix(Operand operand, int least)
    {
        string text = operand switch
        {
            Number number => number.Text,
            Intermediate term => term.Text,
            _ when operand is StoredValue || Fusion.IsWorthwhile(operand) => $"{twin.Run}.Of({Double(operand)})",
            Negation minus => $"-{Infix(minus.Inner, Operand.Tightest)}",
            Combination both => $"{Infix(both.Left, both.Precedence)} {both.Token} {Infix(both.Right, both.Precedence + 1)}",
            _ => throw new ArgumentOutOfRangeException(nameof(operand)),
        };
        return operand.Precedence < least && !Fusion.IsWorthwhile(operand) ? $"({text})" : text;
    }

    private Operand? Compute(IOperation operation)
    {
        Operand? result = operation switch
        {
            IBinaryOperation { IsLifted: false } binary => Binary(binary.OperatorKind, Of(binary.LeftOperand), Of(binary.RightOperand), binary.Syntax),
            IUnaryOperation { IsLifted: false, OperatorKind: UnaryOperatorKind.Minus } minus => new Negation(Of(minus.Operand)),
            IUnaryOperation { IsLifted: false } plus => Of(plus.Operand),
            IInvocationOperation call when IsSimpleFunction(call, out string? name) =>
                Function(name, [.. call.Arguments.Select(argument => Of(argument.Value))], call.Syntax),
            _ => null,
        };
        if (result is not null)
        {
            twin.Handle(operation);
        }

        return result;
    }

    private bool IsUserDefined(IOperation operation) => operation switch
    {
        IBinaryOperation binary => twin.Types.Operator(binary.OperatorMethod, binary.ConstrainedToType),
        IUnaryOperation unary => twin.Types.Operator(unary.OperatorMethod, unary.ConstrainedToType),
        IConversionOperation cast => twin.Types.Operator(cast.OperatorMethod, cast.ConstrainedToType),
        _ => null,
    } is not null;

    private bool IsSimpleFunction(IInvocationOperation call, out string name)
    {
        IMethodSymbol method = twin.Types.Target(call.TargetMethod, call.ConstrainedToType);
        name = Library.ShortName(method);
        return MathCalls.Classify(method) == MathCall.Function && method.ReturnType.IsDouble()
            && call.Arguments.Select((argument, i) => argument.Parameter!.Ordinal == i).All(isInOrder => isInOrder);
    }

    private string Compare(IBinaryOperation test, Operand left, Operand right)
    {
        twin.Handle(test);
        string outcome = test.OperatorKind switch
        {
            LessThan => "IsLess",
            LessThanOrEqual => "IsAtMost",
            GreaterThan => "IsGreater",
            GreaterThanOrEqual => "IsAtLeast",
            NotEquals => "Differ",
            _ => "AreEqual",
        };
        string comparison = twin.Findings.Residuals.Contains(test) ? "Residual" : "Compare";
        return $"{twin.Run}.{comparison}({Term(left)}, {Term(right)}, {Twin.Site(test.Syntax)}).{outcome}";
    }

    // One operand depends on the state, so with the other one null, only != holds. Two nulls are equal.
    private string Lifted(IBinaryOperation binary)
    {
        twin.Handle(binary);
        string a = twin.Fresh("left"), b = twin.Fresh("right");
        string pair = $"((double?){copier.Primary(binary.LeftOperand)}, (double?){copier.Primary(binary.RightOperand)}) is var ({a}, {b})";
        (Operand left, Operand right) = (Stored($"{a}.Value"), Stored($"{b}.Value"));
        (string present, string absent) = binary.OperatorKind switch
        {
            BinaryOperatorKind.Equals => (Compare(binary, left, right), $"{a}.HasValue == {b}.HasValue"),
            NotEquals => (Compare(binary, left, right), $"{a}.HasValue != {b}.HasValue"),
            var kind when kind.IsComparison() => (Compare(binary, left, right), "false"),
            var kind => (Double(Binary(kind, left, right, binary.Syntax)), "default(double?)"),
        };
        return $"({pair} && {a}.HasValue && {b}.HasValue ? {present} : {absent})";
    }

    private string Cast(IConversionOperation cast)
    {
        twin.Handle(cast);
        return $"(({reach.Name(twin.TypeOf(cast)!)}){twin.Run}.Whole({copier.Value(cast.Operand)}))";
    }
}
