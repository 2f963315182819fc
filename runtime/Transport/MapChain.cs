using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Composes the maps of successive motions into one polynomial map of the whole state.</summary>
internal sealed class MapChain
{
    private readonly int states;
    private readonly double[] centre;
    private readonly double[] polynomials;
    private readonly Dictionary<StateMap, Composer> composers = [];
    private readonly StateMap map;
    private GaussianMoments? moments;

    public MapChain(int states, int order)
    {
        double[] identity = new double[states * states];
        Matrices.Identity(identity, states);
        (this.states, centre, map) = (states, new double[states], new StateMap(new LoopAlgebra(states, order), states, identity));
        polynomials = new double[states * Length];
    }

    private int Length => map.Algebra.Length;

    /// <summary>Starts again from centre + δx.</summary>
    public void Reset(ReadOnlySpan<double> start)
    {
        start.CopyTo(centre);
        Array.Clear(polynomials);
        for (int i = 0; i < states; i++)
        {
            (polynomials[i * Length], polynomials[i * Length + 1 + i]) = (start[i], 1);
        }
    }

    /// <summary>Follows the chain by a map that was expanded about the chain's end.</summary>
    public void Append(StateMap next)
    {
        if (!composers.TryGetValue(next, out Composer? composer))
        {
            composer = composers[next] = new Composer(map.Algebra, next.Algebra.Monomials);
        }

        next.Apply(composer, polynomials);
    }

    /// <summary>Where the chain takes its centre, and the covariance into which it turns a Gaussian about that centre.</summary>
    public void End(ReadOnlySpan<double> covariance, Span<double> end, Span<double> endCovariance)
    {
        using var factor = new Scratch(states * states);
        Matrices.Factor(covariance, states, factor.Span);
        (moments ??= new GaussianMoments(map.Algebra, states)).Compute(polynomials, factor.Span, end, endCovariance);
        for (int i = 0; i < states; i++)
        {
            end[i] = polynomials[i * Length];
        }
    }

    public StateMap ToStateMap()
    {
        map.Set(centre, polynomials);
        return map;
    }

    public TaylorMap ToTaylorMap() => new(map.Algebra, [.. polynomials]);
}
