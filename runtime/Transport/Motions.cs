using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The motions of one model, and the polynomials for each, made on first use and then kept so that a step allocates nothing.</summary>
internal sealed class Motions(ModelDescription model, FilterOptions options)
{
    private readonly int order = options.OrderOf(model);
    private readonly Propagation? propagation = model.Dynamics is { } dynamics ? new Propagation(dynamics, model.Discrete, options) : null;
    private readonly Dictionary<Kernel, Flow> flows = [];
    private readonly Dictionary<Motion, PolynomialSystem> polynomials = [];

    public MapChain Chain => field ??= new MapChain(model.States, order);

    /// <summary>The motion over an interval, or null if nothing moves.</summary>
    public Propagation? Propagation(ReadOnlySpan<double> centre, ReadOnlySpan<double> covariance, double from, double to)
    {
        if (from == to)
        {
            return null;
        }

        propagation?.Begin(centre, covariance, from, to);
        return propagation;
    }

    public Flow Flow(Innovation innovation, ReadOnlySpan<double> centre, ReadOnlySpan<double> covariance)
    {
        Equations equations = innovation.Reading.Function.Equations!;
        if (!flows.TryGetValue(equations.Motion, out Flow? flow))
        {
            flow = flows[equations.Motion] = new Flow(equations, options);
        }

        flow.Begin(innovation, centre, covariance);
        return flow;
    }

    public PolynomialSystem Polynomials(Motion motion) =>
        polynomials.TryGetValue(motion, out PolynomialSystem? system) ? system : polynomials[motion] = new PolynomialSystem(motion, order);

    /// <summary>Expands a motion, if there is one, and appends its map to the <see cref="Chain"/>.</summary>
    public void Append(Motion? motion)
    {
        if (motion is not null)
        {
            PolynomialSystem system = Polynomials(motion);
            Chain.Append(system.Expand(null) is { } error ? throw error : system.Map);
        }
    }
}
