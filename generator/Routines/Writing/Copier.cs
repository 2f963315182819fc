using System.Text;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Copies the user's statements into a twin. Names are qualified, and whatever meets the state goes to the part that translates it.</summary>
internal sealed class Copier : ICopier
{
    private readonly Dictionary<SyntaxNode, IOperation> operations = [];
    private readonly Dictionary<SyntaxNode, string> replaced = [];
    private readonly Stack<string> accessed = [];
    private readonly Twin twin;
    private readonly Reach reach;
    private readonly Sources sources;
    private readonly ArithmeticWriter arithmetic;
    private readonly AssignmentWriter assignments;
    private readonly PatternWriter patterns;

    public Copier(Twin twin, RoutineParts parts)
    {
        this.twin = twin;
        reach = parts.Reach;
        sources = parts.Sources;
        arithmetic = new ArithmeticWriter(twin, this, parts.Formulas, new Fusion(parts.Members), reach);
        Calls = new CallWriter(twin, this, parts, new KnownCallWriter(twin, arithmetic, parts));
        References = new ReferenceWriter(twin, this, Calls, parts);
        assignments = new AssignmentWriter(twin, this, arithmetic, Calls, References, reach);
        patterns = new PatternWriter(twin, this);
        Loops = new LoopWriter(twin, this, parts);
        Add(twin.Operations);
    }

    public CallWriter Calls { get; }

    public ReferenceWriter References { get; }

    public LoopWriter Loops { get; }

    public string Node(SyntaxNode? node)
    {
        if (node is null)
        {
            return "";
        }

        if (replaced.TryGetValue(node, out string? replacement))
        {
            return replacement;
        }

        reach.Location = node is ExpressionSyntax ? node.GetLocation() : reach.Location;
        operations.TryGetValue(node, out IOperation? operation);
        return patterns.Write(node, operation)
            ?? (node is ExpressionSyntax && operation is not (null or IVariableDeclaratorOperation) ? Finish(operation, Expression(operation)) : Other(node, operation));
    }

    public string Children(SyntaxNode node)
    {
        var text = new StringBuilder();
        foreach (SyntaxNodeOrToken child in node.ChildNodesAndTokens().Where(child => !IsDropped(child)))
        {
            text.Append(child.IsNode ? Node(child.AsNode()) : child.AsToken().Text).Append(child.HasTrailingTrivia || NeedsSpace(node) ? " " : "");
        }

        return text.ToString().TrimEnd(' ');
    }

    public string Value(IOperation operation) => operation switch
    {
        IConversionOperation { IsImplicit: true, Operand.ConstantValue.HasValue: false } conversion => Value(conversion.Operand),
        IDelegateCreationOperation { IsImplicit: true } creation => Value(creation.Target),
        IInstanceReferenceOperation { IsImplicit: true } => twin.Self,
        IConditionalAccessInstanceOperation => accessed.Peek(),
        _ => Node(Outermost(operation.Syntax)),
    };

    public string Primary(IOperation operation)
    {
        IOperation inner = operation is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand : operation;
        bool isPrimary = inner.IsImplicit || Outermost(inner.Syntax) is NameSyntax or ThisExpressionSyntax or BaseExpressionSyntax or LiteralExpressionSyntax
            or MemberAccessExpressionSyntax or ElementAccessExpressionSyntax or InvocationExpressionSyntax or ParenthesizedExpressionSyntax
            or MemberBindingExpressionSyntax or TupleExpressionSyntax or FieldExpressionSyntax;
        return isPrimary ? Value(operation) : $"({Value(operation)})";
    }

    public string Replacing(IEnumerable<(IOperation Part, string Text)> parts, Func<string> write)
    {
        (SyntaxNode Node, string Text)[] entries = [.. parts.Select(entry => (Outermost(entry.Part.Syntax), entry.Text))];
        Array.ForEach(entries, entry => replaced[entry.Node] = entry.Text);
        string text = write();
        Array.ForEach(entries, entry => replaced.Remove(entry.Node));
        return text;
    }

    /// <summary>An expression that stands as a statement.</summary>
    public string Statement(ExpressionSyntax expression) => operations.TryGetValue(expression, out IOperation? operation) ? operation switch
    {
        IInvocationOperation { TargetMethod.IsConditional: true } call when !Conditionals.IsCompiledIn(call, sources) => "{ }",
        IConditionalAccessOperation access => Accessing(access, (test, rest) => $"{{ if ({test}) {rest} }}", Statement),
        _ => Node(expression) + ";",
    } : Node(expression) + ";";

    private static SyntaxNode Outermost(SyntaxNode node) =>
        node.Parent is ParenthesizedExpressionSyntax or CheckedExpressionSyntax || node.Parent.IsKind(SyntaxKind.SuppressNullableWarningExpression)
            ? Outermost(node.Parent)
            : node;

    private static bool NeedsSpace(SyntaxNode node) => node is not (InterpolatedStringExpressionSyntax or InterpolationSyntax
        or InterpolationFormatClauseSyntax or InterpolationAlignmentClauseSyntax);

    // A lambda of a twin may capture the run, and a call that [Conditional] drops has been dropped here.
    private static bool IsDropped(SyntaxNodeOrToken child) => child.IsKind(SyntaxKind.StaticKeyword) || child.IsKind(SyntaxKind.AttributeList);

    private void Add(IEnumerable<IOperation> all)
    {
        foreach (IOperation operation in all.Where(operation => !operation.IsImplicit && !operations.ContainsKey(operation.Syntax)))
        {
            operations[operation.Syntax] = operation is IInvalidOperation ? throw operation.Unsupported() : operation;
        }
    }

    private string Other(SyntaxNode node, IOperation? operation) => node switch
    {
        _ when operation is ILoopOperation loop => Loops.Write(loop),
        _ when operation is ILocalFunctionOperation { Body: { } body } local && twin.Findings.Recursive.Contains(local.Symbol) => Recursive(local, body),
        ExpressionStatementSyntax statement => Statement(statement.Expression),
        ThrowStatementSyntax { Expression: not null } when operation is IThrowOperation failure => Throw(failure) + ";",
        CatchClauseSyntax handler => Catch(handler),
        UnsafeStatementSyntax or FixedStatementSyntax or PointerTypeSyntax or FunctionPointerTypeSyntax =>
            throw new ProblemException(node.GetLocation(), Rules.Unsupported, "a pointer"),
        NameSyntax or MemberAccessExpressionSyntax when node is not IdentifierNameSyntax { IsVar: true } && node.Parent is not NameColonSyntax
            && sources.Model(node).GetSymbolInfo(node).Symbol is ITypeSymbol type => TypeName(type),
        _ => Children(node),
    };

    private string TypeName(ITypeSymbol type) => reach.Name(twin.Types.Resolve(type));

    private string Expression(IOperation operation) => operation switch
    {
        INameOfOperation or IFieldReferenceOperation when operation.ConstantValue.HasValue => References.Constant(operation),
        IFieldReferenceOperation field when ClosureTracer.FixedDelegate(field, sources) is { } initializer => FixedDelegate(field, initializer),
        IInstanceReferenceOperation => twin.Self,
        IFieldReferenceOperation or IPropertyReferenceOperation or IParameterReferenceOperation => References.Read(operation),
        IArrayElementReferenceOperation { ArrayReference: IConditionalAccessInstanceOperation } => accessed.Peek() + Children(operation.Syntax),
        IImplicitIndexerReferenceOperation { Instance: IConditionalAccessInstanceOperation } => accessed.Peek() + Children(operation.Syntax),
        IEventReferenceOperation or IDynamicMemberReferenceOperation => throw operation.Unsupported("an event or dynamic beside the state"),
        IConditionalAccessOperation access => Accessing(access, (test, rest) => $"({test} ? {rest} : default({TypeName(access.Type!)}))", Node),
        IAssignmentOperation or IIncrementOrDecrementOperation => assignments.Write(operation),
        IThrowOperation failure => Throw(failure),
        _ => arithmetic.Write(operation) ?? Calls.Write(operation) ?? Children(operation.Syntax),
    };

    // What the source does not spell out, or what the twin adds, around an expression.
    private string Finish(IOperation operation, string text)
    {
        if (twin.IsTraced && twin.Findings.Shown.Contains(operation))
        {
            twin.Handle(operation);
            text = $"{twin.Run}.Value({text})";
        }

        if (operation.Variable() is not null && twin.Computes(operation))
        {
            twin.Handle(operation);
            text = $"{twin.Run}.Bracket({text}, {Twin.Site(operation.Syntax)})";
        }

        for (IOperation inner = operation; inner.Parent is IConversionOperation { IsImplicit: true } conversion; inner = conversion)
        {
            text = Calls.Convert(conversion, text) ?? text;
        }

        return Loops.Decide(operation, text);
    }

    private string FixedDelegate(IFieldReferenceOperation field, IOperation initializer)
    {
        Add(initializer.DescendantsAndSelf());
        return $"(({TypeName(field.Type!)})({Value(initializer)}))";
    }

    private string Accessing(IConditionalAccessOperation access, Func<string, string, string> join, Func<ExpressionSyntax, string> write)
    {
        string name = twin.Fresh("present"), test = $"{Primary(access.Operation)} is {{ }} {name}";
        accessed.Push(name);
        string rest = write(((ConditionalAccessExpressionSyntax)access.Syntax).WhenNotNull);
        accessed.Pop();
        return join(test, rest);
    }

    private string Throw(IThrowOperation failure) => failure.Exception?.WithoutConversions() is IObjectCreationOperation created
        ? $"throw Daruff::Run.Throws({Value(created)}, {Twin.Site(failure.Syntax)})"
        : Children(failure.Syntax);

    private string Catch(CatchClauseSyntax handler)
    {
        string type = handler.Declaration is null ? "Sys::Exception" : Node(handler.Declaration.Type);
        string name = handler.Declaration?.Identifier.Text is { Length: > 0 } own ? own : twin.Fresh("error");
        string filter = handler.Filter is null ? "" : $" && ({Node(handler.Filter.FilterExpression)})";
        return $"catch ({type} {name}) when (Daruff::Run.MayCatch({name}){filter}) {Node(handler.Block)}";
    }

    private string Recursive(ILocalFunctionOperation function, IBlockOperation body)
    {
        var syntax = (LocalFunctionStatementSyntax)function.Syntax;
        string entry = Loops.Descend(function.Symbol, body, syntax);
        return $"{Node(syntax.ReturnType)} {syntax.Identifier.Text}{Node(syntax.TypeParameterList)}{Node(syntax.ParameterList)} "
            + $"{string.Concat(syntax.ConstraintClauses.Select(Node))} {{ {entry} {Statements(body, function.Symbol)} }}";
    }

    /// <summary>The statements of a body, whether it is a block or an arrow.</summary>
    public string Statements(IOperation? body, IMethodSymbol function) => body?.Syntax switch
    {
        null => "",
        BlockSyntax block => string.Join(" ", block.Statements.Select(Node)),
        ArrowExpressionClauseSyntax { Expression: var value } when function.ReturnsVoid || value is ThrowExpressionSyntax => Statement(value),
        ArrowExpressionClauseSyntax arrow => $"return {Node(arrow.Expression)};",
        _ => throw body.Unsupported(),
    };
}
