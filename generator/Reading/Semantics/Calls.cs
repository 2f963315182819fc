using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Decides for each call whether it is a known function, is inlined, or is passed through.</summary>
internal sealed class Calls(
    Sources sources, GraphBuilder graph, Cursor cursor, Store store, Basics basics, Dependence dependence, CallStack stack, Flow flow,
    Failures failures, References references, PassThrough passThrough, Objects objects, Operators operators, Sequences sequences,
    Places places, Inliner inliner, Library library, Constructors constructors)
{
    public Value Evaluate(IInvocationOperation call)
    {
        if (ConditionalCalls.IsIgnored(call))
        {
            return Value.None;
        }

        IMethodSymbol method = stack.Target(call.TargetMethod, call.ConstrainedToType);
        Place? receiver = places.Receiver(call.Instance, mayChange: !method.IsReadOnly);
        Value[] arguments = places.Arguments(call.Arguments);
        return method.MethodKind switch
        {
            MethodKind.Constructor => Flow.Valued(() => constructors.Run(method, receiver!, arguments))(),
            MethodKind.LocalFunction =>
                inliner.Inline(method, sources.Body(method) ?? throw cursor.Error(Rules.NoSource, method), null, arguments, stack.Frame),
            _ => Invoke(method, receiver, arguments, call.IsVirtual),
        };
    }

    public Value Invoke(IMethodSymbol method, Place? receiver, Value[] arguments, bool isVirtual)
    {
        Value? target = receiver?.Get();
        if (target is Choice && !method.ContainingType.IsValueType)
        {
            Place Narrowed(Value one) =>
                receiver! with { Get = () => receiver.Get() is var now && ReferenceEquals(now, target) ? one : now };
            return flow.Each(target, one => Invoke(method, Narrowed(one), arguments, isVirtual));
        }

        if (target is Literal { Content: null } && !method.ContainingType.IsNullable() && !method.ContainingType.IsExtensionBlock())
        {
            throw failures.Fail(Objects.NullReference);
        }

        if (target is Closure closure && method.MethodKind == MethodKind.DelegateInvoke)
        {
            return closure.Body is null
                ? Invoke(closure.Method, closure.Receiver, arguments, closure.IsVirtual)
                : inliner.Inline(closure.Method, closure.Body, null, arguments, closure.Scope);
        }

        bool isKnown = method.MethodKind != MethodKind.DelegateInvoke && !(method.IsStatic && method.CanBeOverridden());
        IMethodSymbol actual = isKnown && isVirtual && target is not null ? Dispatch.Resolve(method, target, out isKnown) : method;
        if (library.Call(actual, target, arguments) is { } result)
        {
            return result;
        }

        IOperation? body = isKnown ? sources.Body(actual) : null;
        if (isKnown && body is null && Synthesized(actual, receiver, arguments) is { } implied)
        {
            return implied;
        }

        Func<Value>? inline = body is null ? null : () => inliner.Inline(actual, body, receiver, arguments, null);
        Value Pass() => passThrough.Call(method, isKnown ? actual : null, receiver, arguments, isVirtual);
        return inliner.InlineOrPass(actual, [target, .. arguments], inline, Pass)
            ?? InvokeForEachChoice(method, receiver, arguments, isVirtual)
            ?? throw (isKnown && Inliner.IsHigherOrder(arguments)
                ? cursor.Unsupported($"a lambda as an argument of '{method.Name}'")
                : cursor.Error(isKnown ? Rules.NoSource : Rules.UnknownTarget, method.AssociatedSymbol ?? method));
    }

    // When the state only chooses among values that do not depend on it, each of them can be passed.
    private Value? InvokeForEachChoice(IMethodSymbol method, Place? receiver, Value[] arguments, bool isVirtual)
    {
        if (receiver?.Get() is Choice target && (method.IsReadOnly || method.MethodKind == MethodKind.PropertyGet))
        {
            return flow.Each(target, one => Invoke(method, store.Temporary(one), arguments, isVirtual));
        }

        int chosen = Array.FindIndex(arguments, dependence.Varies);
        Value With(Value one) => Invoke(method, receiver, [.. arguments.Take(chosen), one, .. arguments.Skip(chosen + 1)], isVirtual);
        return chosen < 0 ? null
            : arguments[chosen] is Choice choice ? flow.Each(choice, With)
            : sequences.EachOfFew(arguments[chosen], With);
    }

    // The members that the compiler writes: automatic accessors, and what records get.
    private Value? Synthesized(IMethodSymbol method, Place? receiver, Value[] arguments)
    {
        if (!sources.Has(method))
        {
            return null;
        }

        if ((method.AssociatedSymbol as IPropertySymbol)?.BackingField() is { } field)
        {
            Place storage = objects.Member(receiver, field);
            return method.MethodKind == MethodKind.PropertyGet ? storage.Get() : Flow.Valued(() => storage.Set(arguments[0]))();
        }

        return (method.ContainingType, method.Name) switch
        {
            ({ IsRecord: true }, WellKnownMemberNames.DeconstructMethodName) =>
                Flow.Valued(() => Deconstruct(method, receiver!, arguments))(),
            _ when !method.ContainingType.IsRecord || !arguments.Append(receiver?.Get()).Any(dependence.Varies) => null,
            (_, WellKnownMemberNames.EqualityOperatorName) => basics.Truth(operators.AreEqual(arguments[0], arguments[1], byEquals: true)),
            (_, WellKnownMemberNames.InequalityOperatorName) =>
                basics.Truth(graph.Not(operators.AreEqual(arguments[0], arguments[1], byEquals: true))),
            (_, WellKnownMemberNames.ObjectEquals) => basics.Truth(operators.AreEqual(receiver!.Get(), arguments[0], byEquals: true)),
            _ => null,
        };
    }

    private void Deconstruct(IMethodSymbol method, Place record, Value[] parts)
    {
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            ISymbol member = method.ContainingType.AndBases().SelectMany(type => type.GetMembers(parameter.Name)).First();
            Place part = member is IPropertySymbol property
                ? places.Property(property, record, [], isVirtual: true)
                : objects.Member(record, member);
            references.Dereference(parts[parameter.Ordinal]).Set(part.Get());
        }
    }
}
