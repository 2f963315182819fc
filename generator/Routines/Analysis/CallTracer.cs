using System.Collections.Immutable;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Follows the state into the methods that have source. Each place that calls one gets its own activation.</summary>
internal sealed class CallTracer(ITracer tracer, Memory memory, Sources sources, Compilation compilation)
{
    // Past this many, calls of one method share an activation, which is less exact but ends.
    private const int MostActivations = 4000;

    private readonly Dictionary<(Activation?, IOperation?, ISymbol), Activation> activations = new(new KeyComparer());
    private readonly HashSet<Activation> tracedThisPass = [];
    private readonly OutsideCalls outside = new(memory);
    private readonly Implementations implementations = new(sources);

    public IEnumerable<Activation> Activations => activations.Values;

    public void BeginPass() => tracedThisPass.Clear();

    public Facts Trace(Activation call, IInvocationOperation invocation)
    {
        if (invocation.TargetMethod.IsConditional && !Conditionals.IsCompiledIn(invocation, sources))
        {
            return Facts.None;
        }

        IMethodSymbol method = call.Types.Target(invocation.TargetMethod, invocation.ConstrainedToType);
        return Call(new CallSite(call, invocation, method, Receiver(call, invocation.Instance), Arguments(call, invocation.Arguments))
        {
            IsVirtual = invocation.IsVirtual,
            ReceiverType = call.TypeOf(invocation.Instance),
        });
    }

    public Facts Trace(Activation call, IObjectCreationOperation creation) => creation.Constructor is null
        ? memory.Outside
        : Create(call, creation, call.Types.Member(creation.Constructor), Arguments(call, creation.Arguments));

    public Facts Trace(Activation call, ITypeParameterObjectCreationOperation creation) =>
        (call.TypeOf(creation) as INamedTypeSymbol)?.InstanceConstructors.FirstOrDefault(other => other.Parameters.IsEmpty) is { } constructor
            ? Create(call, creation, constructor, [])
            : memory.Outside;

    /// <summary>The instance that a member is used on or, for a struct, its place.</summary>
    public Facts Receiver(Activation call, IOperation? instance) =>
        instance is null ? Facts.None : call.TypeOf(instance) is { IsValueType: true } ? Address(call, instance) : tracer.Trace(call, instance);

    public Facts[] Arguments(Activation call, ImmutableArray<IArgumentOperation> arguments)
    {
        var values = new Facts[arguments.Length];
        foreach (IArgumentOperation argument in arguments.Where(argument => argument.Parameter?.Ordinal < arguments.Length))
        {
            bool isByValue = argument.Parameter!.RefKind == RefKind.None;
            values[argument.Parameter.Ordinal] = isByValue ? tracer.Trace(call, argument.Value) : Address(call, argument.Value);
        }

        return values;
    }

    public Facts Call(CallSite site)
    {
        IMethodSymbol method = site.Method;
        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            return outside.Invoke(site, site.Receiver, site.Arguments);
        }

        if (!site.IsVirtual || method.IsStatic || !method.CanBeOverridden() || Containers.IsContainer(method.ContainingType))
        {
            return Direct(site, method, null);
        }

        if (site.ReceiverType is { IsValueType: true } or { IsSealed: true })
        {
            return Direct(site, Dispatch.Implementation(method, site.ReceiverType) ?? method, null);
        }

        return Virtual(site);
    }

    /// <summary>Traces the method that a routine begins with.</summary>
    public Activation Begin(IMethodSymbol method) => Find(null, null, method);

    /// <summary>Traces a body, unless that is what has led here.</summary>
    public void RunOnce(Activation call, IMethodSymbol function, Action body)
    {
        if (call.Running.Add(function))
        {
            body();
            call.Running.Remove(function);
            return;
        }

        call.Recursive.Add(function);
        memory.Loops.ForEach(loop => loop.IsIncomplete = true);
    }

    public Facts Enter(Activation callee, Facts receiver, Facts[] arguments, IOperation cause)
    {
        IMethodSymbol definition = Sources.Definition(callee.Method);
        if (definition.IsAsync && memory.Reaches(receiver | Facts.Union(arguments)))
        {
            throw cause.Unsupported("an async method");
        }

        memory.Store(Facts.Of(callee.This), receiver, cause);
        for (int i = 0; i < Math.Min(arguments.Length, definition.Parameters.Length); i++)
        {
            memory.Store(Facts.Of(callee.Variable(definition.Parameters[i])), arguments[i], cause);
        }

        bool isShared = callee.Caller is null;
        if (!isShared || tracedThisPass.Add(callee) || callee.Running.Contains(definition))
        {
            RunOnce(callee, definition, () => TraceBody(callee, cause));
        }

        if (isShared && receiver.All.Concat(Facts.Union(arguments).All).Any(fact => !memory.IsOutside(fact.Target)))
        {
            memory.Loops.ForEach(loop => loop.IsIncomplete = true);
        }

        return memory.Load(Facts.Of(callee.Result(definition)));
    }

    private Facts Address(Activation call, IOperation variable)
    {
        Facts place = tracer.Locate(call, variable);
        if (memory.Carries(memory.As(memory.Load(place), call.TypeOf(variable))))
        {
            call.Carrying.Add(variable);
            if (call.TypeOf(variable).IsDouble() && Messages.OnlyShow(variable))
            {
                call.Shown.Add(variable);
                return Facts.None;
            }
        }

        return place;
    }

    private Facts Create(Activation call, IOperation creation, IMethodSymbol constructor, Facts[] arguments)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        if (type.IsValueType && constructor.IsImplicitlyDeclared)
        {
            return Facts.None;
        }

        if (!sources.Has(type))
        {
            return outside.Call(new CallSite(call, creation, constructor, Facts.None, arguments));
        }

        Facts created = Facts.Of(call.Object(creation, type));
        Direct(new CallSite(call, creation, constructor, created, arguments), constructor, null);
        return type.IsValueType ? memory.Load(created) : created;
    }

    private Facts Virtual(CallSite site)
    {
        Facts result = Facts.None;
        bool isOpen = memory.MayBeOutside(site.Receiver);
        foreach (Cell target in memory.Objects(site.Receiver))
        {
            isOpen |= target.Type is null;
            result |= target.Type is null ? Facts.None : Reach(site with { Receiver = Facts.Of(target) }, target.Type);
        }

        if (!isOpen)
        {
            return result;
        }

        Facts unknown = new(site.Receiver.All.Where(fact => fact.Target.Type is null));
        site = site with { Receiver = unknown };
        memory.MayChangeModel |= site.Operation.ChildOperations.Any(part => part is IInstanceReferenceOperation) && !memory.Reaches(site.Inputs);
        if (!memory.Reaches(site.Inputs) || Messages.IsInThrow(site.Operation))
        {
            return result | outside.Call(site);
        }

        INamedTypeSymbol[] types = [.. implementations.Of(site.ReceiverType ?? site.Method.ContainingType, site.Method)];
        if (types.Length == 0)
        {
            throw site.Operation.Refuse(Rules.UnknownTarget, site.Method.AssociatedSymbol ?? site.Method);
        }

        site.Caller.Edges.Add(new Edge(site.Operation, site.Method, null, null));
        return result | Facts.Union(types.Select(type => Reach(site, type)));
    }

    private Facts Reach(CallSite site, ITypeSymbol type) =>
        Dispatch.Implementation(site.Method, type) is { IsAbstract: false } method ? Direct(site, method, type) : Facts.None;

    private Facts Direct(CallSite site, IMethodSymbol method, ITypeSymbol? receiverType)
    {
        bool isConstructor = method.MethodKind == MethodKind.Constructor;
        if (isConstructor ? !sources.Has(method.ContainingType) : sources.Body(method) is null)
        {
            return Synthesized(site, method) ?? outside.Call(site with { Method = method });
        }

        Activation callee = Find(site, site.Caller, method);
        site.Caller.Edges.Add(new Edge(site.Operation, site.Method, receiverType, callee));
        Facts receiver = method.ContainingType.IsExtensionBlock() && site.ReceiverType is { IsValueType: false }
            ? Temporary(site, site.Receiver)
            : site.Receiver;
        return Enter(callee, receiver, site.Arguments, site.Operation);
    }

    private Facts Temporary(CallSite site, Facts value)
    {
        Facts place = Facts.Of(site.Caller.Object(site.Operation, key: nameof(CallSite.Receiver)));
        memory.Store(place, value, site.Operation);
        return place;
    }

    private Activation Find(CallSite? site, Activation? caller, IMethodSymbol method)
    {
        for (Activation? running = caller; running is not null; running = running.Caller)
        {
            if (running.Method.Is(method))
            {
                return running;
            }
        }

        // A call that gets nothing of the routine's and returns no object is the same wherever it stands.
        bool isAlike = site is null || activations.Count > MostActivations
            || (site.Inputs.All.All(fact => memory.IsOutside(fact.Target)) && (method.ReturnsVoid || method.ReturnType.IsUnmanagedType));
        (Activation?, IOperation?, ISymbol) key = isAlike ? (null, null, method) : (caller, site!.Operation, method);
        if (activations.Count > 2 * MostActivations)
        {
            throw site!.Operation.Unsupported("a recursion whose type arguments keep growing");
        }

        return activations.TryGetValue(key, out Activation? known)
            ? known
            : activations[key] = new Activation(method, key.Item1, new TypeMap(compilation).Enter(method));
    }

    private void TraceBody(Activation callee, IOperation cause)
    {
        IOperation? body = sources.Body(callee.Method);
        if (callee.Method.MethodKind != MethodKind.Constructor)
        {
            tracer.Trace(callee, body);
            return;
        }

        var constructor = new Construction(callee.Method, sources);
        Facts self = memory.Load(Facts.Of(callee.This));
        foreach ((ISymbol member, IOperation? value, IParameterSymbol? parameter) in constructor.Members)
        {
            Facts initial = parameter is null ? tracer.Trace(callee, value) : memory.Load(Facts.Of(callee.Variable(parameter)));
            memory.Store(self.At(Memory.Key(member)), parameter is { RefKind: not RefKind.None } ? memory.Load(initial) : initial, cause);
        }

        if (constructor.Chained is { } chained)
        {
            tracer.Trace(callee, chained);
        }
        else if (constructor.ImpliedBase is { } inherited)
        {
            Direct(new CallSite(callee, cause, inherited, self, []), inherited, null);
        }

        tracer.Trace(callee, constructor.Body);
    }

    // The members that the compiler writes: automatic accessors, and the Deconstruct of a record.
    private Facts? Synthesized(CallSite site, IMethodSymbol method)
    {
        if (method.ContainingType.SpecialType == SpecialType.System_Object && method.MethodKind == MethodKind.Constructor)
        {
            return Facts.None;
        }

        if (!sources.Has(method))
        {
            return null;
        }

        if (method.AssociatedSymbol is IPropertySymbol property && property.BackingField() is not null)
        {
            Facts place = method.IsStatic ? memory.Outside : site.Receiver.At(property.Name);
            if (method.MethodKind == MethodKind.PropertySet)
            {
                memory.Store(place, site.Arguments[0], site.Operation);
            }

            return memory.Load(place);
        }

        if (!method.ContainingType.IsRecord || method.Name != WellKnownMemberNames.DeconstructMethodName || !HasOnlyOwnProperties(method))
        {
            return null;
        }

        foreach (IParameterSymbol part in method.Parameters)
        {
            memory.Store(site.Arguments[part.Ordinal], memory.Load(site.Receiver.At(part.Name)), site.Operation);
        }

        return Facts.None;
    }

    private bool HasOnlyOwnProperties(IMethodSymbol deconstruct) => deconstruct.Parameters
        .Select(part => deconstruct.ContainingType.AndBases().SelectMany(type => type.GetMembers(part.Name)).FirstOrDefault())
        .All(member => member is IFieldSymbol || (member is IPropertySymbol { GetMethod: { } getter } && sources.Body(getter) is null));

    private sealed class KeyComparer : IEqualityComparer<(Activation? Caller, IOperation? Operation, ISymbol Method)>
    {
        public bool Equals((Activation? Caller, IOperation? Operation, ISymbol Method) x, (Activation? Caller, IOperation? Operation, ISymbol Method) y) =>
            x.Caller == y.Caller && x.Operation == y.Operation && x.Method.Is(y.Method);

        public int GetHashCode((Activation? Caller, IOperation? Operation, ISymbol Method) key) =>
            (key.Caller, key.Operation, SymbolEqualityComparer.Default.GetHashCode(key.Method)).GetHashCode();
    }
}
