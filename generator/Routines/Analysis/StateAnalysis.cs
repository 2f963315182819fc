using DaruffGen.Generator.Reading;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>
/// Finds every operation of a method and its callees that may meet the state, and proves that the state stays in code that is
/// translated. Where it cannot, it throws the diagnostic.
/// </summary>
internal sealed class StateAnalysis
{
    private readonly Dictionary<ISymbol, Findings> findings = new(SymbolEqualityComparer.Default);
    private readonly Tracer tracer;
    private readonly Sources sources;
    private readonly Activation root;

    /// <param name="method">The annotated method.</param>
    /// <param name="parameters">The roles of its parameters.</param>
    /// <param name="context">Where it is read.</param>
    /// <param name="time">If given, the time is followed as the state is, up to where this hides it.</param>
    public StateAnalysis(IMethodSymbol method, IReadOnlyList<ParameterSpec> parameters, ReadContext context, HiddenTime? time = null)
    {
        sources = context.Sources;
        tracer = new Tracer(Memory, context) { Time = time };
        root = tracer.Calls.Begin(method);
        Facts[] arguments = [.. parameters.Select(Argument)];
        do
        {
            Settle(arguments);
            Collect();
        }
        while (AddBrackets());

        foreach (Findings known in Methods)
        {
            Convergence.FindAll(known, this, sources);
        }

        MarkEndless();
    }

    public IMethodSymbol Method => root.Method;

    public Memory Memory { get; } = new();

    /// <summary>The methods that must be translated.</summary>
    public IEnumerable<Findings> Methods => findings.Values;

    public HashSet<IOperation> BracketEnds => tracer.Brackets;

    /// <summary>Whether the coefficients need more than the turns that the plain method takes.</summary>
    public bool Iterates => BracketEnds.Count > 0 || Methods.Any(method => method.Iterations.Count > 0 || method.HasShortcut);

    /// <summary>The types of the objects that the routine creates.</summary>
    public IEnumerable<ITypeSymbol> Created => tracer.Calls.Activations.SelectMany(call => call.CreatedTypes);

    public bool FillsBufferAt(Location place) => Methods.SelectMany(method => method.Calls).SelectMany(call => call.OutsideUses).Any(use =>
        use.Value == OutsideUse.FillsBuffer && use.Key.Syntax.SyntaxTree == place.SourceTree && use.Key.Syntax.Span.Contains(place.SourceSpan));

    public Findings? Of(IMethodSymbol method) => findings.TryGetValue(method, out Findings? known) ? known : null;

    /// <summary>The operations of a method, for a constructor with the initializers of its fields.</summary>
    public IEnumerable<IOperation> Operations(IMethodSymbol method)
    {
        IEnumerable<IOperation?> initializers = method.MethodKind == MethodKind.Constructor
            ? new Construction(method, sources).Members.Select(member => member.Value)
            : [];
        return initializers.Append(sources.Body(method)).SelectMany(body => body.DescendantsAndSelf());
    }

    private Facts Argument(ParameterSpec parameter)
    {
        var vector = new Cell(null);
        if (parameter.Role == ParameterRole.Variables)
        {
            vector.Contents.UnionWith(Memory.State.All);
        }

        IParameterSymbol? symbol = root.Method.Parameters.FirstOrDefault(other => other.EscapedName() == parameter.Name);
        if (parameter.Role == ParameterRole.Variable && symbol is { RefKind: not RefKind.None })
        {
            vector.Contents.UnionWith(Memory.State.All);
            return Facts.Of(vector);
        }

        return parameter.Role switch
        {
            ParameterRole.Variable => Memory.State,
            ParameterRole.Constant => tracer.Time is not null && parameter.Name == ModelSpec.Time ? Memory.State : Memory.Outside,
            _ => Facts.Of(vector),
        };
    }

    private void Settle(Facts[] arguments)
    {
        do
        {
            Memory.HasGrown = false;
            tracer.Calls.BeginPass();
            tracer.Calls.Enter(root, Memory.Outside, arguments, sources.Body(root.Method)!);
        }
        while (Memory.HasGrown);
    }

    private void Collect()
    {
        Activation[] calls = [.. tracer.Calls.Activations];
        root.NeedsTwin = true;
        for (bool isGrowing = true; isGrowing;)
        {
            isGrowing = false;
            foreach (Activation call in calls.Where(call => !call.NeedsTwin))
            {
                call.NeedsTwin = call.Computing.Count + call.Shown.Count > 0 || call.Edges.Any(edge => edge.Callee is not { NeedsTwin: false });
                isGrowing |= call.NeedsTwin;
            }
        }

        findings.Clear();
        foreach (IGrouping<ISymbol?, Activation> same in calls.Where(call => call.NeedsTwin).GroupBy(call => call.Method, SymbolEqualityComparer.Default))
        {
            findings[same.Key!] = new Findings(same.First().Method, same.First().Types, [.. same]);
        }
    }

    private bool AddBrackets()
    {
        int before = BracketEnds.Count;
        foreach (Findings method in Methods)
        {
            BracketEnds.UnionWith(Operations(method.Method).OfType<ILoopOperation>().SelectMany(loop => Brackets.Ends(loop, method, this)));
        }

        return BracketEnds.Count > before;
    }

    private void MarkEndless()
    {
        foreach (Findings method in Methods)
        {
            method.MayNotEnd = method.Recursive.Count > 0 || Operations(method.Method).OfType<ILoopOperation>().Any(LoopShapes.MayNotEnd);
        }

        for (bool isGrowing = true; isGrowing;)
        {
            isGrowing = false;
            foreach (Findings method in Methods.Where(method => !method.MayNotEnd))
            {
                method.MayNotEnd = method.Edges.SelectMany(edges => edges).Any(MayNotEnd);
                isGrowing |= method.MayNotEnd;
            }
        }
    }

    private bool MayNotEnd(Edge edge) => edge.Callee is { NeedsTwin: true } callee && Of(callee.Method)!.MayNotEnd;
}
