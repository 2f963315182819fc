using System.Collections.Immutable;
using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Decides for each call whether it is a known function, is inlined, or is passed through.</summary>
internal sealed class Calls(Interpreter run)
{
    private const int MaxStateFreeRecursion = 100;

    private readonly HashSet<ISymbol> notWorthInlining = new(SymbolEqualityComparer.Default);

    public Value Evaluate(IInvocationOperation call)
    {
        if (ConditionalCalls.IsIgnored(call))
        {
            return Value.None;
        }

        IMethodSymbol method = Target(call.TargetMethod, call.ConstrainedToType);
        Place? receiver = run.Places.Receiver(call.Instance, mayChange: !method.IsReadOnly);
        Value[] arguments = Arguments(call.Arguments);
        return method.MethodKind switch
        {
            MethodKind.Constructor => Flow.Valued(() => run.Constructors.Run(method, receiver!, arguments))(),
            MethodKind.LocalFunction => Inline(method, run.Sources.Body(method) ?? throw run.Cursor.Error(Rules.NoSource, method), null, arguments, run.Frame),
            _ => Invoke(method, receiver, arguments, call.IsVirtual),
        };
    }

    /// <summary>Evaluates arguments in the order written, and returns them in the order of the parameters.</summary>
    public Value[] Arguments(ImmutableArray<IArgumentOperation> arguments)
    {
        var values = new Value[arguments.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            values[argument.Parameter!.Ordinal] = argument.Parameter.RefKind == RefKind.None
                ? run.Evaluate(argument.Value)
                : new Reference(run.Places.Address(argument.Value));
        }

        return values;
    }

    /// <summary>The method with this call's type arguments put in and, for a static abstract one, its implementation.</summary>
    public IMethodSymbol Target(IMethodSymbol method, ITypeSymbol? constrainedTo)
    {
        method = run.Frame.Types.Member(method);
        return method.IsStatic && constrainedTo is not null ? Dispatch.Implementation(method, run.Frame.Types.Resolve(constrainedTo)) ?? method : method;
    }

    public Value Invoke(IMethodSymbol method, Place? receiver, Value[] arguments, bool isVirtual)
    {
        Value? target = receiver?.Get();
        if (target is Choice && !method.ContainingType.IsValueType)
        {
            return run.Flow.Each(target, one => Invoke(
                method, receiver! with { Get = () => receiver.Get() is var now && ReferenceEquals(now, target) ? one : now }, arguments, isVirtual));
        }

        if (target is Literal { Content: null } && !method.ContainingType.IsNullable() && !method.ContainingType.IsExtensionBlock())
        {
            throw run.Failures.Fail(Objects.NullReference);
        }

        if (target is Closure closure && method.MethodKind == MethodKind.DelegateInvoke)
        {
            return closure.Body is null
                ? Invoke(closure.Method, closure.Receiver, arguments, closure.IsVirtual)
                : Inline(closure.Method, closure.Body, null, arguments, closure.Scope);
        }

        bool isKnown = method.MethodKind != MethodKind.DelegateInvoke && !(method.IsStatic && method.CanBeOverridden());
        IMethodSymbol actual = isKnown && isVirtual && target is not null ? Dispatch.Resolve(method, target, out isKnown) : method;
        if (run.Library.Call(actual, target, arguments) is { } result)
        {
            return result;
        }

        IOperation? body = isKnown ? run.Sources.Body(actual) : null;
        if (isKnown && body is null && Synthesized(actual, receiver, arguments) is { } implied)
        {
            return implied;
        }

        Func<Value>? inline = body is null ? null : () => Inline(actual, body, receiver, arguments, null);
        return InlineOrPass(actual, [target, .. arguments], inline, () => run.PassThrough.Call(method, isKnown ? actual : null, receiver, arguments, isVirtual))
            ?? InvokeForEachChoice(method, receiver, arguments, isVirtual)
            ?? throw (isKnown && IsHigherOrder(arguments)
                ? run.Cursor.Unsupported($"a lambda as an argument of '{method.Name}'")
                : run.Cursor.Error(isKnown ? Rules.NoSource : Rules.UnknownTarget, method.AssociatedSymbol ?? method));
    }

    /// <summary>
    /// Code that gets the state must be inlined. Other code is inlined while that is cheap, since its result may be a constant,
    /// and is passed through otherwise. Null when neither is possible.
    /// </summary>
    public Value? InlineOrPass(IMethodSymbol method, Value?[] inputs, Func<Value>? inline, Func<Value> pass)
    {
        if (inputs.Any(run.Varies))
        {
            return inline?.Invoke();
        }

        if (inline is null)
        {
            return pass();
        }

        (Action undo, bool isNested) = (run.Flow.Checkpoint(), run.Cursor.IsTentative);
        try
        {
            if (!notWorthInlining.Contains(method))
            {
                return run.Cursor.Tentatively(inline);
            }
        }
        catch (ProblemException exception) when (!isNested || !exception.Is(Rules.Recursion))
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
        method.IsAsync ? throw run.Cursor.Unsupported("an async method") : Enter(method, receiver, arguments, scope, () => run.Statements.Run(body));

    /// <summary>Runs a body in a new frame whose parameters hold the arguments.</summary>
    public Value Enter(IMethodSymbol method, Place? receiver, Value[] arguments, Frame? scope, Action body)
    {
        IMethodSymbol definition = Sources.Definition(method);
        int depth = run.Frame.Depth(definition);
        if (depth > MaxStateFreeRecursion || (depth > 0 && !IsHigherOrder(arguments) && arguments.Append(receiver?.Get()).Any(run.Varies)))
        {
            throw run.Cursor.Error(Rules.Recursion, method);
        }

        RequireQuietInitializer(method.ContainingType);
        Frame caller = run.Frame;
        Frame frame = run.Frame = new Frame(definition, caller, scope is null ? receiver : scope.This, (scope ?? caller).Types.Enter(method));
        frame.Variables = scope?.Variables ?? frame.Variables;
        for (int i = 0; i < arguments.Length; i++)
        {
            IParameterSymbol parameter = definition.Parameters[i];
            run.Places.Declare(parameter).Set(arguments[i]);
            if (definition.AssociatedSymbol is IPropertySymbol indexer && i < indexer.Parameters.Length)
            {
                frame.Variables = frame.Variables.SetItem(indexer.Parameters[i], frame.Variables[parameter]);
            }
        }

        Value result = run.Flow.Land(returns =>
        {
            frame.Returns = returns;
            body();
        });
        run.Frame = caller;
        return run.Flow.IsAlive ? result : throw new PathEndedException();
    }

    /// <summary>Inlined code does not start a static constructor, which matters only if that changes other types.</summary>
    public void RequireQuietInitializer(INamedTypeSymbol type)
    {
        if (run.SideEffects.ChangedByInitializing(type) is { } changed)
        {
            throw run.Cursor.Error(Rules.SideEffect, $"The static constructor of '{type.Name}' changes '{changed.Name}'");
        }
    }

    // A sum whose term is another sum enters the same method again without being recursive.
    private static bool IsHigherOrder(Value[] arguments) => arguments.Any(argument => argument is Closure);

    // When the state only chooses among values that do not depend on it, each of them can be passed.
    private Value? InvokeForEachChoice(IMethodSymbol method, Place? receiver, Value[] arguments, bool isVirtual)
    {
        if (receiver?.Get() is Choice target && (method.IsReadOnly || method.MethodKind == MethodKind.PropertyGet))
        {
            return run.Flow.Each(target, one => Invoke(method, run.Store.Temporary(one), arguments, isVirtual));
        }

        int chosen = Array.FindIndex(arguments, run.Varies);
        Value With(Value one) => Invoke(method, receiver, [.. arguments.Take(chosen), one, .. arguments.Skip(chosen + 1)], isVirtual);
        return chosen < 0 ? null : arguments[chosen] is Choice choice ? run.Flow.Each(choice, With) : run.Sequences.EachOfFew(arguments[chosen], With);
    }

    // The members that the compiler writes: automatic accessors, and what records get.
    private Value? Synthesized(IMethodSymbol method, Place? receiver, Value[] arguments)
    {
        if (!run.Sources.Has(method))
        {
            return null;
        }

        if ((method.AssociatedSymbol as IPropertySymbol)?.BackingField() is { } field)
        {
            Place storage = run.Objects.Member(receiver, field);
            return method.MethodKind == MethodKind.PropertyGet ? storage.Get() : Flow.Valued(() => storage.Set(arguments[0]))();
        }

        return (method.ContainingType, method.Name) switch
        {
            ({ IsRecord: true }, WellKnownMemberNames.DeconstructMethodName) => Flow.Valued(() => Deconstruct(method, receiver!, arguments))(),
            _ when !method.ContainingType.IsRecord || !arguments.Append(receiver?.Get()).Any(run.Varies) => null,
            (_, WellKnownMemberNames.EqualityOperatorName) => run.Truth(run.Operators.AreEqual(arguments[0], arguments[1], byEquals: true)),
            (_, WellKnownMemberNames.InequalityOperatorName) => run.Truth(run.Graph.Not(run.Operators.AreEqual(arguments[0], arguments[1], byEquals: true))),
            (_, WellKnownMemberNames.ObjectEquals) => run.Truth(run.Operators.AreEqual(receiver!.Get(), arguments[0], byEquals: true)),
            _ => null,
        };
    }

    private void Deconstruct(IMethodSymbol method, Place record, Value[] parts)
    {
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            ISymbol member = method.ContainingType.AndBases().SelectMany(type => type.GetMembers(parameter.Name)).First();
            Place part = member is IPropertySymbol property ? run.Places.Property(property, record, [], isVirtual: true) : run.Objects.Member(record, member);
            run.Places.Dereference(parts[parameter.Ordinal]).Set(part.Get());
        }
    }
}
