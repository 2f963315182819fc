using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Calls of code without source. It may be given the state only if it is known what it does with it.</summary>
internal sealed class OutsideCalls(Memory memory)
{
    /// <summary>Calls each delegate that a value may be.</summary>
    public Facts Invoke(CallSite site, Facts function, Facts[] arguments)
    {
        Facts result = Facts.Union(memory.Objects(function).ToList().Select(closure => closure.Invoke?.Invoke(arguments) ?? Facts.None));
        if (!memory.MayBeOutside(function))
        {
            return result;
        }

        if (memory.Reaches(Facts.Union(arguments)))
        {
            object name = (site.Operation as IInvocationOperation)?.Instance?.Syntax.ToString() ?? (object)site.Method;
            throw site.Operation.Refuse(Rules.UnknownTarget, name);
        }

        memory.HasEffects = true;
        Expose(site, Facts.Union(arguments));
        return result | memory.Outside;
    }

    public Facts Call(CallSite site)
    {
        RequireRepeatable(site);
        if (new Containers(memory, this, site).Call() is { } contained)
        {
            return contained;
        }

        if (!memory.Reaches(site.Inputs))
        {
            return Opaque(site);
        }

        if (MathCalls.Classify(site.Method) is { } kind)
        {
            return Mathematical(site, kind);
        }

        if (Messages.IsInThrow(site.Operation) || site.Method.Name is nameof(ReferenceEquals) or nameof(GetType) or "ThrowIfNull")
        {
            return memory.Outside;
        }

        return GenericMath.Fits(site.Method) && CarriesOnlyNumbers(site) ? Generic(site)
            : FillsBuffer(site) ? Note(site, OutsideUse.FillsBuffer, Facts.None)
            : throw site.Operation.Refuse(Rules.NoSource, site.Method.AssociatedSymbol ?? site.Method);
    }

    private static bool IsWritable(IParameterSymbol parameter) =>
        parameter.RefKind is RefKind.Ref or RefKind.Out || parameter.Type is IArrayTypeSymbol || parameter.Type.Path() == "System.Span";

    private static bool OnlyReads(IMethodSymbol method) =>
        method.ContainingNamespace.Path().StartsWith("System", StringComparison.Ordinal) && !method.CanBeOverridden()
        && (method.MethodKind is MethodKind.PropertyGet or MethodKind.Constructor || method.ContainingType.IsValueType
            || method.ContainingType.Name is nameof(Math) or nameof(String) or nameof(Enumerable) || method.Name is "TryGetValue" or "ContainsKey")
        || method.ContainingType.Path() == MathCalls.DaMath;

    private static void RequireRepeatable(CallSite site)
    {
        IMethodSymbol method = site.Method;
        bool isSource = method.ContainingType.AndBases()
            .Any(type => type.Path() is "System.Random" or "System.Security.Cryptography.RandomNumberGenerator" or "System.Diagnostics.Stopwatch");
        bool isClock = method.ContainingNamespace.Path() == "System"
            && method.Name is "get_Now" or "get_UtcNow" or "get_TickCount" or "get_TickCount64" or "NewGuid";
        if (isClock || (isSource && method.MethodKind != MethodKind.Constructor && method.Name != "get_Shared"))
        {
            string name = $"{method.ContainingType.Name}.{(method.AssociatedSymbol ?? method).Name}";
            throw site.Operation.Refuse(Rules.SideEffect, $"'{name}' gives another result each time");
        }
    }

    private static Facts Note(CallSite site, OutsideUse use, Facts result)
    {
        site.Caller.Computing.Add(site.Operation);
        site.Caller.OutsideUses[site.Operation] = use;
        return result;
    }

    private Facts Opaque(CallSite site)
    {
        memory.HasEffects |= !OnlyReads(site.Method);
        if (MathCalls.Classify(site.Method) is null)
        {
            Expose(site, site.Inputs);
        }

        return site.Method.RefKind == RefKind.None && site.Method.ValueType().IsValueType ? memory.Outside | Given(site) : memory.Outside;
    }

    // A struct that is returned may hold what the call was given, as a span holds its array.
    private static Facts Given(CallSite site) => site.Method.ValueType().IsRefLikeType ? Facts.Union(site.Arguments) : Facts.None;

    /// <summary>Unknown code may put anything into the objects that it can reach, and may call the delegates among them.</summary>
    private void Expose(CallSite site, Facts values)
    {
        foreach (Cell cell in Memory.Reachable(values).Where(memory.IsOwn))
        {
            const int MostParameters = 16;
            if (cell.Invoke?.Invoke([.. Enumerable.Repeat(memory.Outside, MostParameters)]) is { } result && memory.Reaches(result))
            {
                throw site.Operation.Refuse(Rules.NoSource, site.Method.AssociatedSymbol ?? site.Method);
            }
        }

        foreach (IParameterSymbol written in site.Method.Parameters.Where(IsWritable).Where(parameter => parameter.Ordinal < site.Arguments.Length))
        {
            Facts own = new(site.Arguments[written.Ordinal].All.Where(fact => memory.IsOwn(fact.Target)));
            memory.Store(own, memory.Outside, site.Operation);
            memory.HasEffects |= memory.MayBeOutside(site.Arguments[written.Ordinal]) && written.RefKind != RefKind.None;
        }
    }

    private Facts Mathematical(CallSite site, MathCall kind)
    {
        if (kind == MathCall.Supplied)
        {
            // The functions get plain numbers, and must not bring the state in by another way.
            Facts functions = site.Arguments[1];
            if (memory.Reaches(functions))
            {
                throw site.Operation.Unsupported("the state in a function that DaMath.Supplied is given");
            }

            memory.HasEffects = true;
        }

        site.Caller.Computing.Add(site.Operation);
        return kind is MathCall.Function or MathCall.Identity or MathCall.Supplied ? memory.State : Facts.None;
    }

    private bool CarriesOnlyNumbers(CallSite site) => site.Method.OriginalDefinition.Parameters
        .All(parameter => GenericMath.Mentions(parameter.Type) || !memory.Reaches(site.Arguments[parameter.Ordinal]));

    private Facts Generic(CallSite site)
    {
        foreach (IParameterSymbol parameter in site.Method.OriginalDefinition.Parameters.Where(parameter => GenericMath.Mentions(parameter.Type)))
        {
            Facts argument = site.Arguments[parameter.Ordinal];
            if (parameter.Type.TypeKind == TypeKind.Delegate)
            {
                Invoke(site, argument, [memory.State]);
            }
            else if (IsWritable(parameter))
            {
                // An array is given as a copy, and only one of the routine's own gets back what was written.
                bool isCopied = parameter.Type is IArrayTypeSymbol;
                memory.Store(isCopied ? new(argument.All.Where(fact => memory.IsOwn(fact.Target))) : argument, memory.State, site.Operation);
            }
        }

        if (site.Method is { IsStatic: false, IsReadOnly: false, MethodKind: not (MethodKind.Constructor or MethodKind.PropertyGet) })
        {
            memory.Store(site.Receiver, memory.State, site.Operation);
        }

        Facts result = GenericMath.Mentions(site.Method.OriginalDefinition.ValueType()) ? memory.State : Facts.None;
        if (site.Method.ValueType() is IArrayTypeSymbol)
        {
            Facts array = Facts.Of(site.Caller.Object(site.Operation));
            memory.Store(array, result, site.Operation);
            result = array;
        }

        return Note(site, OutsideUse.GenericMath, result);
    }

    // The usual ephemeris: it fills a buffer, from which the model then subtracts the state.
    private bool FillsBuffer(CallSite site)
    {
        bool IsBuffer(IParameterSymbol parameter) => parameter.RefKind == RefKind.Out
            ? parameter.Type.IsUnmanagedType
            : parameter.RefKind == RefKind.None && IsWritable(parameter) && parameter.Type.Element().IsDouble() && parameter.Type is not IArrayTypeSymbol { Rank: > 1 };
        bool fills = site.Operation is IInvocationOperation && !memory.Reaches(site.Receiver)
            && site.Method.ReturnType.SpecialType is SpecialType.System_Void or SpecialType.System_Boolean or SpecialType.System_Int32
            && site.Method.Parameters.All(parameter => IsBuffer(parameter) || !memory.Reaches(site.Arguments[parameter.Ordinal]));
        memory.HasEffects |= fills;
        return fills;
    }
}
