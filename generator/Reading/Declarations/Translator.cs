using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Routines;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Chooses the back end for an annotated method. It is unrolled if that can be done and is right. Otherwise it becomes a routine,
/// as it also does for a loop to convergence or a large table.
/// </summary>
internal sealed class Translator(IMethodSymbol method, ReadContext context)
{
    // A project that defines this gets routines wherever they can be made. The tests so run each model through both back ends.
    private const string AlwaysSymbol = "DARUFFGEN_ROUTINES";

    // An unrolled look-up tests every entry, so past this many a real index is faster.
    private const int MostEntries = 64;

    public Translation Translate(string attribute, ParameterSpec[] parameters, bool expectsAllOutputs)
    {
        Translation translation = Choose(attribute, parameters, expectsAllOutputs);
        bool isContinuous = attribute == ModelReader.Dynamics && !Annotation.On(method, attribute)!.Flag("Discrete");
        bool hidesTime = translation is Unrolled { Graph: var graph }
            ? Clock.Hidden(graph.Outputs).Any(node => node.Text != ModelSpec.Time)
            : parameters.Any(parameter => parameter is { Role: ParameterRole.Constant, Name: ModelSpec.Time });
        return isContinuous && hidesTime ? translation with { Timed = Timed(attribute, parameters) } : translation;
    }

    // It only helps to find switches in time, which are otherwise sampled for, so a refusal is no error.
    private TimedSpec? Timed(string attribute, ParameterSpec[] parameters)
    {
        try
        {
            var time = new HiddenTime(new StateAnalysis(method, parameters, context), context.Sources);
            var analysis = new StateAnalysis(method, parameters, context, time);
            return new TimedSpec(Write(analysis, attribute, parameters), time.IsAny);
        }
        catch (Exception exception) when (exception is ProblemException || IsFromBrokenCode(exception))
        {
            return null;
        }
    }

    private Translation Choose(string attribute, ParameterSpec[] parameters, bool expectsAllOutputs)
    {
        ExpressionGraph graph;
        try
        {
            graph = new MethodReader(method, context).Read(attribute, parameters, expectsAllOutputs);
        }
        catch (ProblemException refusal) when (!refusal.Is(Rules.Signature) && !refusal.Is(Rules.AlwaysFails) && !refusal.Is(Rules.InternalError))
        {
            return Instead(refusal, attribute, parameters);
        }

        int entries = MostComparisons(graph);
        bool isPreferred = entries > MostEntries || method.Locations[0].SourceTree!.Options.PreprocessorSymbolNames.Contains(AlwaysSymbol);
        return (entries > 0 || isPreferred ? IfBetter(attribute, parameters, isPreferred) : null) ?? (Translation)new Unrolled(graph);
    }

    // The most comparisons that any one value of the state takes part in.
    private static int MostComparisons(ExpressionGraph graph) => graph.Nodes
        .Where(node => node.Op is Op.Less or Op.LessOrEqual or Op.Equal)
        .SelectMany(test => test.Operands.Where(operand => operand.IsVarying))
        .GroupBy(value => value)
        .Select(tests => tests.Count())
        .DefaultIfEmpty(0)
        .Max();

    private RoutineSpec Instead(ProblemException refusal, string attribute, ParameterSpec[] parameters)
    {
        try
        {
            var analysis = new StateAnalysis(method, parameters, context);

            // A buffer is checked only when the call runs, and the unroller has seen that it does hold the state.
            bool isCertain = refusal.Is(Rules.NoSource) && analysis.FillsBufferAt(refusal.Problem.Location);
            return isCertain ? throw refusal : Write(analysis, attribute, parameters);
        }
        catch (Exception exception) when (IsFromBrokenCode(exception))
        {
            throw refusal.Is(Rules.Unsupported) ? refusal : new ProblemException(method.Locations[0], Rules.Unsupported, "code that has a compiler error");
        }
    }

    private RoutineSpec? IfBetter(string attribute, ParameterSpec[] parameters, bool isPreferred)
    {
        StateAnalysis? analysis = null;
        try
        {
            analysis = new StateAnalysis(method, parameters, context);
            return analysis.Iterates || isPreferred ? Write(analysis, attribute, parameters) : null;
        }
        catch (ProblemException obstacle)
        {
            if (analysis?.Iterates ?? ToleranceTests.AreIn(method, context.Sources))
            {
                string reason = obstacle.Problem.ToDiagnostic().GetMessage(System.Globalization.CultureInfo.InvariantCulture);
                context.Problems.Add(Problem.At(obstacle.Problem.Location, Rules.Unsettled, method.Name, reason));
            }

            return null;
        }
        catch (Exception exception) when (IsFromBrokenCode(exception))
        {
            return null;
        }
    }

    // Half-typed code has shapes that no program has.
    private bool IsFromBrokenCode(Exception exception) =>
        exception is not (ProblemException or OperationCanceledException)
        && context.Compilation.SyntaxTrees.Any(tree => tree.GetDiagnostics(context.Cancellation).Any(fault => fault.Severity == DiagnosticSeverity.Error)
            || context.Compilation.GetSemanticModel(tree).GetDiagnostics(null, context.Cancellation).Any(IsOwnError));

    // The members that we generate are missing while we run, so a name that is not found proves nothing.
    private static bool IsOwnError(Diagnostic fault) =>
        fault.Severity == DiagnosticSeverity.Error && fault.Id is not ("CS0103" or "CS0117" or "CS1061" or "CS1503" or "CS0308");

    private RoutineSpec Write(StateAnalysis analysis, string attribute, ParameterSpec[] parameters)
    {
        ParameterSpec[] typed = [.. parameters.Zip(method.Parameters, (spec, parameter) => spec with { Type = parameter.Type.FullName() })];
        return new RoutineWriter(method, analysis, context).Write(typed, attribute == TaylorReader.Attribute ? [] : States(attribute, parameters));
    }

    private int[] States(string attribute, ParameterSpec[] parameters)
    {
        int state = Array.FindIndex(parameters, parameter => parameter.Role == ParameterRole.Variables);
        int result = Array.FindIndex(parameters, parameter => parameter.Role == ParameterRole.Outputs);
        var entries = new StatesUsed(context.Sources, parameters[state].Length);
        IEnumerable<int> used = entries.Of(method.Parameters[state]);
        if (attribute == ModelReader.Dynamics)
        {
            // A discrete step that leaves a state unwritten makes it zero.
            bool movesAll = result < 0 || Annotation.On(method, attribute)!.Flag("Discrete");
            used = movesAll ? Enumerable.Range(0, parameters[state].Length) : used.Concat(entries.Of(method.Parameters[result]));
        }

        return [.. used.DefaultIfEmpty(0).Distinct().OrderBy(index => index)];
    }
}
