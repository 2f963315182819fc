using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>A pattern cannot test a polynomial. So one that tests the state takes it into a variable, and a guard tests the value of that.</summary>
internal sealed class PatternWriter(Twin twin, ICopier copier)
{
    private List<string> guards = [];

    /// <summary>Null for a node that needs nothing of this.</summary>
    public string? Write(SyntaxNode node, IOperation? operation) => (node, operation) switch
    {
        _ when !twin.IsTraced => null,
        (IsPatternExpressionSyntax test, IIsPatternOperation @is) when Tests(@is.Pattern) => Is(test),
        (SwitchExpressionArmSyntax arm, ISwitchExpressionArmOperation one) when Tests(one.Pattern) =>
            $"{Guarded(arm.Pattern, arm.WhenClause)} => {copier.Node(arm.Expression)}",
        (CasePatternSwitchLabelSyntax label, IPatternCaseClauseOperation clause) when Tests(clause.Pattern) => $"case {Guarded(label.Pattern, label.WhenClause)}:",
        (CaseSwitchLabelSyntax label, ICaseClauseOperation clause) when Tests(clause) => Label(label, clause),
        (PatternSyntax, IPatternOperation pattern) when Tests(pattern) && IsOnOneNumber(pattern) && IsRequired(pattern) => Capture(pattern),
        _ => null,
    };

    private static bool IsOnOneNumber(IPatternOperation pattern) => pattern.DescendantsAndSelf().OfType<IPatternOperation>()
        .All(part => part is IRelationalPatternOperation or IConstantPatternOperation or INegatedPatternOperation or IBinaryPatternOperation);

    // A guard can stand only for a part that must match for the whole to match.
    private static bool IsRequired(IPatternOperation pattern) => !pattern.Ancestors()
        .TakeWhile(outer => outer is IPatternOperation or IPropertySubpatternOperation)
        .Any(outer => outer is INegatedPatternOperation or IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or });

    private bool Tests(IOperation pattern) => pattern.DescendantsAndSelf().Any(part => part is IPatternOperation or ICaseClauseOperation && twin.Computes(part));

    private string Is(IsPatternExpressionSyntax test)
    {
        string value = copier.Node(test.Expression);
        (string pattern, List<string> tests) = Split(test.Pattern);
        return $"({string.Join(" && ", tests.Prepend($"{value} is {pattern}"))})";
    }

    private string Guarded(PatternSyntax syntax, WhenClauseSyntax? own)
    {
        (string pattern, List<string> tests) = Split(syntax);
        IEnumerable<string> all = own is null ? tests : tests.Append($"({copier.Node(own.Condition)})");
        return tests.Count == 0 ? $"{pattern} {copier.Node(own)}" : $"{pattern} when {string.Join(" && ", all)}";
    }

    private (string Pattern, List<string> Tests) Split(PatternSyntax pattern)
    {
        List<string> outer = guards, own = guards = [];
        string text = copier.Node(pattern);
        guards = outer;
        return (text, own);
    }

    private string Label(CaseSwitchLabelSyntax label, ICaseClauseOperation clause)
    {
        Handle(clause);
        string name = twin.Fresh("tested"), constant = copier.Node(label.Value);
        return $"case double {name} when {twin.Run}.Tested({name}, {constant}) is {constant}:";
    }

    private string Capture(IPatternOperation pattern)
    {
        Handle(pattern);
        string name = twin.Fresh("tested"), test = Spell(pattern);
        IEnumerable<IOperation> constants = pattern.DescendantsAndSelf()
            .Select(part => (part as IRelationalPatternOperation)?.Value ?? (part as IConstantPatternOperation)?.Value).OfType<IOperation>();
        string bounds = string.Concat(constants.Select(constant => constant.ConstantValue.Value).OfType<double>().Select(bound => $", {Renderer.Constant(bound)}"));
        if (twin.Types.Resolve(pattern.InputType).IsDouble())
        {
            guards.Add($"{twin.Run}.Tested({name}{bounds}) is {test}");
        }
        else
        {
            string number = twin.Fresh("number");
            guards.Add($"({name} is double {number} ? {twin.Run}.Tested({number}{bounds}) : {name}) is {test}");
        }

        return $"var {name}";
    }

    private string Spell(IPatternOperation pattern) => pattern switch
    {
        INegatedPatternOperation not => $"not ({Spell(not.Pattern)})",
        IBinaryPatternOperation both => $"({Spell(both.LeftPattern)}) {(both.OperatorKind == BinaryOperatorKind.And ? "and" : "or")} ({Spell(both.RightPattern)})",
        IConstantPatternOperation constant => copier.Value(constant.Value),
        _ => copier.Children(pattern.Syntax),
    };

    private void Handle(IOperation pattern)
    {
        foreach (IOperation part in pattern.DescendantsAndSelf().Where(part => part is IPatternOperation or ICaseClauseOperation))
        {
            twin.Handle(part);
        }
    }
}
