using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Assembles the parts that run a method on symbolic inputs, which inlines its calls and unrolls its loops into a graph.
/// Each part is given only parts that are made before it. Nested code goes back up through <see cref="IEvaluator"/>.
/// </summary>
internal sealed class Interpreter : IEvaluator
{
    private readonly Basics basics;
    private readonly Merger merger;
    private readonly Calls calls;
    private readonly Statements statements;
    private readonly Expressions expressions;

    /// <param name="isOrdered">See <see cref="Timeline"/>.</param>
    public Interpreter(IMethodSymbol method, ReadContext context, bool isOrdered)
    {
        // Values, and where the reader is.
        Compilation compilation = context.Compilation;
        Sources sources = context.Sources;
        INamedTypeSymbol host = method.ContainingType;
        var graph = new GraphBuilder();
        var cursor = new Cursor(sources.Declarations(method).First(), graph, context.Problems, context.Cancellation);
        var store = new Store();
        var timeline = new Timeline(isOrdered);
        var visibility = new Visibility(host, compilation, sources, cursor);
        basics = new Basics(compilation, graph, cursor, visibility);
        var dependence = new Dependence(cursor);
        var stack = new CallStack(host, compilation, store);
        var sideEffects = new SideEffects(sources, host, cursor);
        var effects = new EffectAnalysis(compilation, sources, sideEffects);

        // Control: paths, failures and attempts.
        var flow = new Flow(graph, cursor, store, stack, Merge);
        var failures = new Failures(graph, cursor, flow);
        var checkpoints = new Checkpoints(flow, failures, timeline);
        var references = new References(cursor, timeline, basics, flow);

        // Outside code: what runs before the kernels.
        var renderer = new Renderer(compilation, cursor, visibility, basics);
        var externals = new Externals(graph, cursor, timeline, visibility, flow, failures);
        var outsideOperators = new OutsideOperators(compilation, cursor, visibility, basics, renderer, externals);
        var access = new Access(visibility, renderer, externals);
        var handover = new Handover(compilation, cursor, store, flow, renderer, externals);
        var arrays = new LocalArrays(cursor, store, access, handover);
        var callSyntax = new CallSyntax(cursor, visibility, renderer, access);
        var copiedCall = new CopiedCall(compilation, cursor, visibility, basics, failures, renderer, externals, access, callSyntax);
        var passThrough = new PassThrough(
            compilation, sources, cursor, timeline, visibility, sideEffects, effects, flow, references, renderer, externals, handover,
            arrays, callSyntax, copiedCall);
        var foldChecks = new FoldChecks(sources, visibility, basics, failures, renderer, externals, access);

        // The meaning of C#: values and places.
        var readOnlyFields = new ReadOnlyFields(
            sources, cursor, basics, stack, checkpoints, renderer, externals, access, arrays, foldChecks, this);
        var objects = new Objects(
            cursor, store, visibility, basics, sideEffects, flow, failures, renderer, access, handover, readOnlyFields);
        var steppedIntegers = new SteppedIntegers(graph, cursor, basics, flow, failures, outsideOperators);
        merger = new Merger(graph, cursor, basics, renderer, objects, steppedIntegers);
        var integers = new Integers(cursor, basics, dependence, flow, failures, outsideOperators, steppedIntegers);
        var conversions = new Conversions(
            compilation, graph, cursor, visibility, basics, dependence, stack, flow, failures, externals, outsideOperators, objects,
            steppedIntegers, integers, this);
        var operators = new Operators(graph, cursor, basics, stack, flow, outsideOperators, objects, integers, conversions, this);
        var sequences = new Sequences(
            compilation, graph, cursor, store, basics, dependence, stack, flow, failures, renderer, externals, arrays, steppedIntegers,
            integers, conversions, this);
        var inlineArrays = new InlineArrays(basics, flow, externals);
        var places = new Places(cursor, store, basics, stack, flow, references, objects, sequences, inlineArrays, this);

        // Calls, and the members of .NET that are understood.
        var inliner = new Inliner(cursor, dependence, stack, sideEffects, flow, checkpoints, this);
        var math = new MathLibrary(graph, cursor, basics, flow, failures, steppedIntegers, integers, conversions, operators);
        var spans = new SpanLibrary(graph, cursor, basics, flow, failures, arrays, integers, conversions, sequences);
        var queries = new QueryLibrary(
            graph, cursor, store, basics, failures, checkpoints, arrays, integers, conversions, operators, sequences, this);
        var library = new Library(sources, graph, basics, failures, conversions, operators, math, spans, queries);
        var constructors = new Constructors(
            sources, cursor, store, timeline, basics, dependence, stack, flow, failures, references, renderer, passThrough, objects, places,
            inliner, library, this);
        calls = new Calls(
            sources, graph, cursor, store, basics, dependence, stack, flow, failures, references, passThrough, objects, operators,
            sequences, places, inliner, library, constructors);

        // Statements and expressions.
        var assignments = new Assignments(sources, cursor, store, basics, stack, objects, conversions, operators, places, this);
        var patterns = new Patterns(graph, cursor, store, basics, stack, flow, failures, arrays, conversions, operators, assignments, this);
        var loops = new Loops(sources, graph, cursor, stack, flow, failures, conversions, places, assignments, this);
        statements = new Statements(graph, cursor, stack, flow, operators, places, patterns, loops, this);
        expressions = new Expressions(
            sources, cursor, store, visibility, basics, stack, flow, failures, conversions, operators, sequences, places, constructors,
            calls, assignments, patterns);

        Reader = new BodyReader(method, context.Problems, graph, store, basics, failures, externals, arrays, inliner);
    }

    public BodyReader Reader { get; }

    Value IEvaluator.Evaluate(IOperation expression) => expressions.Evaluate(expression);

    Node IEvaluator.Test(IOperation condition) => basics.NodeOf(expressions.Evaluate(condition));

    void IEvaluator.Run(IOperation? statement) => statements.Run(statement);

    Value IEvaluator.Call(IInvocationOperation call) => calls.Evaluate(call);

    Value IEvaluator.Invoke(IMethodSymbol method, Place? receiver, Value[] arguments, bool isVirtual) =>
        calls.Invoke(method, receiver, arguments, isVirtual);

    // Joining two paths may have to read the fields of a struct, which itself may branch.
    private Value Merge(Node condition, Value ifTrue, Value ifFalse) => merger.Merge(condition, ifTrue, ifFalse);
}
