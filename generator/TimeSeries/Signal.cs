using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>Something that has a number for each order k of a series in time.</summary>
internal abstract class Source;

/// <summary>A source times a value that is known at the start of the step.</summary>
internal readonly record struct Summand(Node Factor, Source Source);

/// <summary>The coefficients of one value. From order 1 on, each is linear in those of the same order and in convolutions.</summary>
internal sealed class Signal(string name) : Source
{
    /// <summary>The user's name for the value, or empty.</summary>
    public string Name => name;

    public List<Summand> Summands { get; } = [];

    /// <summary>Whether the sum is multiplied by k, which gives the coefficients of t·d/dt.</summary>
    public bool IsDerivative { get; init; }

    /// <summary>Adds to the sum, in which each source stands once.</summary>
    public void Add(GraphBuilder graph, Node factor, Source source)
    {
        int known = Summands.FindIndex(summand => summand.Source == source);
        if (known < 0)
        {
            Summands.Add(new Summand(factor, source));
        }
        else
        {
            Summands[known] = new Summand(graph.Add(Summands[known].Factor, factor), source);
        }
    }
}

/// <summary>Σ left[j]·right[k − j] for 0 &lt; j &lt; k. It needs lower orders only, so all of them can share one loop.</summary>
internal sealed class Convolution(Signal left, Signal right) : Source
{
    public Signal Left => left;

    public Signal Right => right;

    /// <summary>A square has each term twice, and stands for half the sum.</summary>
    public bool IsSquare => left == right;

    /// <summary>A convolution with a derivative stands for the sum over k, which integrates it again.</summary>
    public bool IsIntegral => left.IsDerivative;

    public bool SharesOperandWith(Convolution other) =>
        left == other.Left || left == other.Right || right == other.Left || right == other.Right;
}
