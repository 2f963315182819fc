using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The motion of one propagator, and the systems that integrate it. Each is made on first use and then kept.</summary>
internal sealed class Flights
{
    private readonly int order;
    private readonly double[] noCovariance;
    private readonly Ensemble batch = new();

    public Flights(ModelDescription model, PropagatorOptions options)
    {
        var settings = new FilterOptions { Tolerance = options.Tolerance, Order = options.Order };
        Model = model;
        Events = model.Events?.Invoke() ?? [];
        Workers = new Workers(options.Threads);
        Motion = new Propagation(model.Dynamics!, model.Discrete, settings) { IsRelative = true };
        order = settings.OrderOf(model);
        noCovariance = new double[model.States * model.States];
    }

    public ModelDescription Model { get; }

    public ModelEvent[] Events { get; }

    public Workers Workers { get; }

    public Propagation Motion { get; }

    /// <summary>The system behind <see cref="Expand"/>.</summary>
    public PolynomialSystem Polynomials => field ??= new PolynomialSystem(Motion, order);

    /// <summary>A system whose variables are all the states, also those that the dynamics leave alone.</summary>
    public PolynomialSystem WholeStates => field ??= Motion.Coordinates == Model.States
        ? new PolynomialSystem(Motion, order)
        : new PolynomialSystem(Motion, new LoopAlgebra(Model.States, order));

    private ParticleSystem Single => field ??= new ParticleSystem(Motion);

    private DirectTransport Transport => field ??= new DirectTransport(Workers);

    private MapChain Chain => field ??= new MapChain(Model.States, order);

    /// <summary>Sets the <see cref="Motion"/> to an interval, for states like the first of the given ones.</summary>
    public void Begin(ReadOnlySpan<double> states, double from, double to) => Motion.Begin(states[..Model.States], noCovariance, from, to);

    public double[] Move(ReadOnlySpan<double> state, double from, double to)
    {
        double[] moved = state.ToArray();
        if (from != to)
        {
            Begin(state, from, to);
            Single.MoveObserved(moved, observer: null);
        }

        return moved;
    }

    public void MoveMany(ReadOnlySpan<double> states, double from, double to, Span<double> results)
    {
        if (from == to || states.IsEmpty)
        {
            states.CopyTo(results);
            return;
        }

        int n = Model.States;
        batch.Resize(n, states.Length / n);
        for (int i = 0; i < batch.Count; i++)
        {
            batch.Set(i, states[(i * n)..]);
        }

        Begin(states, from, to);
        Transport.Move(Motion, batch, batch);
        for (int i = 0; i < batch.Count; i++)
        {
            batch.Get(i, results[(i * n)..]);
        }
    }

    public TaylorMap Expand(ReadOnlySpan<double> state, double from, double to)
    {
        Chain.Reset(state);
        if (from == to)
        {
            return Chain.ToTaylorMap();
        }

        Begin(state, from, to);
        return SettledMap.Of(Polynomials, Motion, Chain);
    }
}
