using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>A call that an operation makes.</summary>
/// <param name="Declared">The method that the source names.</param>
/// <param name="Receiver">For a virtual call, the type of the object with which it reaches the callee.</param>
/// <param name="Callee">Null where the state may be passed to an object of a type that is not known.</param>
internal sealed record Edge(IOperation Operation, IMethodSymbol Declared, ITypeSymbol? Receiver, Activation? Callee);

/// <summary>One method as it is called from one place. Its lambdas and local functions are part of it.</summary>
internal sealed class Activation(IMethodSymbol method, Activation? caller, TypeMap types)
{
    private readonly Dictionary<(IOperation, object?), Cell> objects = [];
    private readonly Dictionary<ISymbol, Cell> results = new(SymbolEqualityComparer.Default);

    public IMethodSymbol Method { get; } = method;

    public Activation? Caller { get; } = caller;

    public TypeMap Types { get; } = types;

    /// <summary>Holds the instance, or for a struct a reference to it.</summary>
    public Cell This => field ??= new Cell(this);

    public Dictionary<ISymbol, Cell> Variables { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The operations whose values may depend on the state.</summary>
    public HashSet<IOperation> Carrying { get; } = [];

    /// <summary>The operations that compute with the state, which must not run as they are written.</summary>
    public HashSet<IOperation> Computing { get; } = [];

    /// <summary>The doubles that are only shown in a message.</summary>
    public HashSet<IOperation> Shown { get; } = [];

    /// <summary>Those of the computing calls that go to generic code, or that hand a buffer to code without source.</summary>
    public Dictionary<IOperation, OutsideUse> OutsideUses { get; } = [];

    public HashSet<Edge> Edges { get; } = [];

    public Dictionary<IOperation, LoopWrites> Loops { get; } = [];

    /// <summary>This method and its local functions, as far as they call themselves.</summary>
    public HashSet<ISymbol> Recursive { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The same, as far as they are being traced.</summary>
    public HashSet<ISymbol> Running { get; } = new(SymbolEqualityComparer.Default);

    public bool NeedsTwin { get; set; }

    public IEnumerable<ITypeSymbol> CreatedTypes => objects.Values.Select(cell => cell.Type).OfType<ITypeSymbol>();

    public Cell Variable(ISymbol variable)
    {
        // The body of an indexer may name the parameters of the property.
        if (variable is IParameterSymbol { ContainingSymbol: IPropertySymbol } index)
        {
            variable = Sources.Definition(Method).Parameters[index.Ordinal];
        }

        return Variables.TryGetValue(variable, out Cell? cell) ? cell : Variables[variable] = new Cell(this);
    }

    public bool IsVariable(Cell cell) => cell == This || Variables.ContainsValue(cell) || results.ContainsValue(cell);

    /// <summary>What this method, or one of its lambdas or local functions, returns.</summary>
    public Cell Result(ISymbol function) => results.TryGetValue(function, out Cell? cell) ? cell : results[function] = new Cell(this);

    /// <summary>The object that an operation creates. One that needs several tells them apart by a key.</summary>
    public Cell Object(IOperation creation, ITypeSymbol? type = null, object? key = null) =>
        objects.TryGetValue((creation, key), out Cell? cell) ? cell : objects[(creation, key)] = new Cell(this, type);

    public ITypeSymbol? TypeOf(IOperation? operation) => operation?.Type is { } type ? Types.Resolve(type) : null;

    public bool IsWithin(Activation other) => this == other || (Caller?.IsWithin(other) ?? false);
}

/// <summary>How a call without source is given the state.</summary>
internal enum OutsideUse
{
    /// <summary>It is generic in its number type, and is called with ours.</summary>
    GenericMath,

    /// <summary>It fills a buffer that holds the state at other times, which is checked when it runs.</summary>
    FillsBuffer,
}
