using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads the body of a method in a frame of its own, where that is needed or pays.</summary>
internal sealed class Inliner(
    Cursor cursor, Dependence dependence, CallStack stack, SideEffects sideEffects, Flow flow, Checkpoints checkpoints,
    IEvaluator evaluator)
{
    private const int MaxStateFreeRecursion = 100;

    private readonly HashSet<ISymbol> notWorthInlining = new(SymbolEqualityComparer.Default);

    /// <summary>
    /// Code that gets the state must be inlined. Other code is inlined while that is cheap, since its result may be a constant,
    /// and is passed through otherwise. Null when neither is possible.
    /// </summary>
    public Value? InlineOrPass(IMethodSymbol method, Value?[] inputs, Func<Value>? inline, Func<Value> pass)
    {
        if (inputs.Any(dependence.Varies))
        {
            return inline?.Invoke();
        }

        if (inline is null)
        {
            return pass();
        }

        (Action undo, bool isNested) = (checkpoints.Take(), cursor.IsTentative);
        try
        {
            if (!notWorthInlining.Contains(method))
            {
                return cursor.Tentatively(inline);
            }
        }
        catch (ProblemException exception) when (!isNested || !exception.Is(UnrollingLimits.Recursion))
        {
            undo();
            if (exception.Is(Rules.TooLarge))
            {
                notWorthInlining.Add(method);
            }
        }

        try
        {
            return pass();
        }
        catch (ProblemException) when (!isNested)
        {
            undo();
            return inline();
        }
    }

    /// <param name="scope">The frame whose variables a lambda or a local function captures.</param>
    public Value Inline(IMethodSymbol method, IOperation body, Place? receiver, Value[] arguments, Frame? scope) =>
        method.IsAsync ? throw cursor.Unsupported("an async method") : Enter(method, receiver, arguments, scope, () => evaluator.Run(body));

    /// <summary>Runs a body in a new frame whose parameters hold the arguments.</summary>
    public Value Enter(IMethodSymbol method, Place? receiver, Value[] arguments, Frame? scope, Action body)
    {
        IMethodSymbol definition = Sources.Definition(method);
        int depth = stack.Frame.Depth(definition);
        bool recursesOnState = depth > 0 && !IsHigherOrder(arguments) && arguments.Append(receiver?.Get()).Any(dependence.Varies);
        if (depth > MaxStateFreeRecursion || recursesOnState)
        {
            throw cursor.Error(UnrollingLimits.Recursion, method);
        }

        sideEffects.RequireQuietInitializer(method.ContainingType);
        Frame caller = stack.Frame;
        Place? self = scope is null ? receiver : scope.This;
        Frame frame = stack.Frame = new Frame(definition, caller, self, (scope ?? caller).Types.Enter(method));
        frame.Variables = scope?.Variables ?? frame.Variables;
        for (int i = 0; i < arguments.Length; i++)
        {
            IParameterSymbol parameter = definition.Parameters[i];
            stack.Declare(parameter).Set(arguments[i]);
            if (definition.AssociatedSymbol is IPropertySymbol indexer && i < indexer.Parameters.Length)
            {
                frame.Variables = frame.Variables.SetItem(indexer.Parameters[i], frame.Variables[parameter]);
            }
        }

        Value result = flow.Land(returns =>
        {
            frame.Returns = returns;
            body();
        });
        stack.Frame = caller;
        return flow.IsAlive ? result : throw new PathEndedException();
    }

    /// <summary>A sum whose term is another sum enters the same method again without being recursive.</summary>
    public static bool IsHigherOrder(Value[] arguments) => arguments.Any(argument => argument is Closure);
}
