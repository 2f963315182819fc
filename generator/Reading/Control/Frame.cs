using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>One inlined call.</summary>
internal sealed record Frame(ISymbol Member, Frame? Caller, Place? This, TypeMap Types)
{
    public ImmutableDictionary<ISymbol, Cell> Variables { get; set; } =
        ImmutableDictionary.Create<ISymbol, Cell>(SymbolEqualityComparer.Default);

    /// <summary>Where the paths gather that jump to each label.</summary>
    public Dictionary<ISymbol, List<Exit>> Labels { get; } = new(SymbolEqualityComparer.Default);

    public List<Exit> Returns { get; set; } = [];

    /// <summary>What an object initializer, a <c>with</c> or a <c>?.</c> is working on.</summary>
    public Place? Subject { get; set; }

    /// <summary>The number of inlined calls of this method that have not returned.</summary>
    public int Depth(IMethodSymbol method)
    {
        int depth = 0;
        for (Frame? frame = this; frame is not null; frame = frame.Caller)
        {
            depth += frame.Member.Is(method) ? 1 : 0;
        }

        return depth;
    }

    public Value With(Place subject, Func<Value> read)
    {
        Place? outer = Subject;
        Subject = subject;
        try
        {
            return read();
        }
        finally
        {
            Subject = outer;
        }
    }
}
