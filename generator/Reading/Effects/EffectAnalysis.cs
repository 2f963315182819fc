using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Bounds what a call may change, by following the source that it reaches. Code without source may change anything.</summary>
internal sealed class EffectAnalysis(Compilation compilation, Sources sources, SideEffects sideEffects)
{
    // A generic method can call itself with ever larger type arguments.
    private const int MaxDepth = 64;

    private readonly Dictionary<ISymbol, Writes> estimates = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> settled = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> visited = new(SymbolEqualityComparer.Default);
    private bool hasGrown;
    private int depth;

    /// <param name="isKnown">Whether it is certain that this method runs, and no override of it.</param>
    /// <param name="arguments">As for <see cref="KnownEffects.Of"/>.</param>
    public Writes Of(IMethodSymbol method, bool isKnown, IReadOnlyList<ITypeSymbol?> arguments)
    {
        // A recursive call sees the estimate so far, so the search is repeated until no estimate grows.
        Writes writes;
        do
        {
            hasGrown = false;
            visited.Clear();
            writes = Visit(method, isKnown, arguments);
        }
        while (hasGrown);

        settled.UnionWith(visited);
        return writes;
    }

    private Writes Visit(IMethodSymbol method, bool isKnown, IReadOnlyList<ITypeSymbol?> arguments)
    {
        if (!sources.Has(method))
        {
            return KnownEffects.Of(method, arguments);
        }

        if (!isKnown || depth > MaxDepth || sideEffects.ChangedByInitializing(method.ContainingType) is not null)
        {
            return Writes.Anything;
        }

        estimates.TryGetValue(method, out Writes before);
        if (settled.Contains(method) || !visited.Add(method))
        {
            return before;
        }

        depth++;
        Writes after = before | OfReadableSource(method);
        depth--;
        hasGrown |= after != before;
        return estimates[method] = after;
    }

    // Source that cannot be read here still runs as the compiler built it.
    private Writes OfReadableSource(IMethodSymbol method)
    {
        try
        {
            return OfSource(method);
        }
        catch (ProblemException)
        {
            return Writes.Anything;
        }
    }

    private Writes OfSource(IMethodSymbol method)
    {
        IOperation? body = sources.Body(method);
        if (method.MethodKind != MethodKind.Constructor)
        {
            return body is null ? OfSynthesized(method) : OfCode(method, [body]);
        }

        INamedTypeSymbol type = method.ContainingType;
        IOperation?[] code = [body, .. type.OriginalDefinition.InstanceFields().Select(sources.Initializer)];
        IEnumerable<IMethodSymbol> implied = type.IsValueType ? [] : type.BaseType?.InstanceConstructors ?? [];
        return OfCode(method, [.. code.OfType<IOperation>()]) | Writes.Union(implied.Where(TakesNoArguments).Select(OfBaseConstructor));
    }

    private static bool TakesNoArguments(IMethodSymbol method) => method.Parameters.All(input => input.IsOptional || input.IsParams);

    private Writes OfBaseConstructor(IMethodSymbol constructor) =>
        Writes.AnythingUnless(!Visit(constructor, isKnown: true, new ITypeSymbol?[constructor.Parameters.Length]).IsUnbounded);

    private Writes OfCode(IMethodSymbol method, IOperation[] code) =>
        new BodyEffects(Sources.Definition(method), code, new TypeMap(compilation).Enter(method), Visit).Total();

    // Automatic accessors, and the members that a record gets.
    private static Writes OfSynthesized(IMethodSymbol method)
    {
        if ((method.AssociatedSymbol as IPropertySymbol)?.BackingField() is not null)
        {
            return method.MethodKind == MethodKind.PropertyGet ? Writes.Nothing
                : method.IsStatic ? Writes.Anything
                : Writes.To(Writes.Receiver);
        }

        bool callsOnlyFields = method.IsImplicitlyDeclared && method.Name != nameof(ToString);
        return Writes.AnythingUnless(callsOnlyFields && IsPlainRecord(method.ContainingType));
    }

    private static bool IsPlainRecord(INamedTypeSymbol type) =>
        type is { IsRecord: true, IsSealed: true, BaseType.IsRecord: false }
        && type.GetMembers(nameof(Equals)).Concat(type.GetMembers(nameof(GetHashCode))).All(member => member.IsImplicitlyDeclared)
        && type.InstanceFields().All(field => KnownEffects.IsInert(field.Type));
}
