using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>The inlined call that is being read: its variables, and the types and methods that its generic code stands for.</summary>
internal sealed class CallStack(INamedTypeSymbol host, Compilation compilation, Store store)
{
    public Frame Frame { get; set; } = new(host, null, null, new TypeMap(compilation));

    public ITypeSymbol TypeOf(IOperation operation) => Frame.Types.Resolve(operation.Type ?? compilation.ObjectType);

    /// <summary>The method with this call's type arguments put in and, for a static abstract one, its implementation.</summary>
    public IMethodSymbol Target(IMethodSymbol method, ITypeSymbol? constrainedTo)
    {
        method = Frame.Types.Member(method);
        bool isConstrained = method.IsStatic && constrainedTo is not null;
        return isConstrained ? Dispatch.Implementation(method, Frame.Types.Resolve(constrainedTo!)) ?? method : method;
    }

    /// <summary>The method behind an operator, or null where it is the built-in one, as in generic math on double.</summary>
    public IMethodSymbol? UserDefined(IMethodSymbol? method, ITypeSymbol? constrainedTo)
    {
        ITypeSymbol? owner = constrainedTo is null ? method?.ContainingType : Frame.Types.Resolve(constrainedTo);
        return method is null || owner.IsNumber() ? null : Target(method, constrainedTo);
    }

    /// <summary>Makes a new variable. It starts unassigned, so a path that never saw it adds nothing to a merge.</summary>
    public Place Declare(ISymbol variable)
    {
        Cell cell = store.NewCell(Value.None);
        Frame.Variables = Frame.Variables.SetItem(variable, cell);
        return store.PlaceOf(cell);
    }

    /// <summary>The variable itself, even where it is a <c>ref</c>.</summary>
    public Place Variable(ISymbol variable) =>
        Frame.Variables.TryGetValue(variable, out Cell? cell) ? store.PlaceOf(cell) : Declare(variable);
}
