using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>The elements behind arrays and spans, in row-major order. Each is made when it is first used.</summary>
/// <param name="source">Writes the C# that names an array which lives outside the model.</param>
internal sealed class Storage(ITypeSymbol element, int[] dimensions, Func<int, Place> locate, Func<Code>? source = null)
{
    private readonly Dictionary<int, Place> places = [];

    public ITypeSymbol Element { get; } = element;

    public int[] Dimensions { get; } = dimensions;

    public int Length { get; } = dimensions.Aggregate(1, (product, length) => product * length);

    public Func<Code>? Source { get; } = source;

    /// <summary>Whether reading an element runs code of the model, as in a LINQ query.</summary>
    public bool IsComputed { get; init; }

    /// <summary>For a query, begins one pass over its elements.</summary>
    public Func<Sequence>? BeginPass { get; init; }

    /// <inheritdoc cref="Value.Home"/>
    public Cell? Home { get; init; }

    /// <summary>Whether <see cref="Source"/> names a plain array.</summary>
    public bool IsArray { get; init; }

    public Place At(int index) => places.TryGetValue(index, out Place? place) ? place : places[index] = locate(index);

    public int[] Subscripts(int index) => Subscripts(Dimensions, index);

    public static int[] Subscripts(int[] dimensions, int index)
    {
        int[] subscripts = new int[dimensions.Length];
        for (int axis = subscripts.Length - 1; axis >= 0; axis--)
        {
            index = Math.DivRem(index, dimensions[axis], out subscripts[axis]);
        }

        return subscripts;
    }
}
