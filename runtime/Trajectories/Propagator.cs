using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Moves states by the dynamics of a model, without a filter and without process noise. Time may run backwards. Each call reads the
/// model's parameters anew. A propagator and all that it returns serve one thread at a time.
/// </summary>
public sealed class Propagator
{
    private readonly ModelDescription model;
    private readonly Flights flights;
    private readonly EventSearch search;

    /// <summary>Makes a propagator, which keeps its working memory from call to call.</summary>
    /// <exception cref="ArgumentException">The model has no dynamics, or the options ask for more than its order.</exception>
    public Propagator(IFilterModel model, PropagatorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        this.model = model.Describe();
        if (this.model.Dynamics is null)
        {
            throw new ArgumentException($"Model '{this.model.Name}' has no [Dynamics] method, so nothing moves.", nameof(model));
        }

        flights = new Flights(this.model, options ?? new PropagatorOptions());
        search = new EventSearch(flights);
    }

    /// <summary>The state at another time. Discrete dynamics take one step. Events are ignored.</summary>
    /// <exception cref="ArithmeticException">The trajectory blows up or leaves the model's domain.</exception>
    public double[] Propagate(ReadOnlySpan<double> state, double from, double to)
    {
        RequireStart(state, from, to);
        return flights.Move(state, from, to);
    }

    /// <summary>Does the same for states that lie one after another, in vector lanes and on several threads.</summary>
    /// <param name="states">Any number of states.</param>
    /// <param name="from">The time at which they hold.</param>
    /// <param name="to">The time of the results.</param>
    /// <param name="results">As long as the states. It may be the same memory.</param>
    /// <exception cref="ArithmeticException">One of the trajectories fails. The message names its start.</exception>
    public void PropagateMany(ReadOnlySpan<double> states, double from, double to, Span<double> results)
    {
        RequireStarts(states, from, to);
        Vectors.RequireLength(results, states.Length, nameof(results));
        flights.MoveMany(states, from, to, results);
    }

    /// <summary>
    /// The state at another time, as polynomials in the deviation from the given one. Events are ignored. Degrees that have lost their
    /// digits to cancellation are left out, which its <see cref="TaylorMap.Order"/> shows.
    /// </summary>
    /// <exception cref="ArithmeticException">The trajectory fails, or the dynamics have no expansion along it.</exception>
    public TaylorMap Map(ReadOnlySpan<double> state, double from, double to)
    {
        RequireStart(state, from, to);
        return flights.Expand(state, from, to);
    }

    /// <summary>The whole trajectory with its events, up to <paramref name="to"/> or to the first terminal event.</summary>
    /// <exception cref="InvalidOperationException">The dynamics are discrete.</exception>
    /// <exception cref="ArithmeticException">The trajectory fails, or an event's value is not a number on it.</exception>
    public Trajectory Follow(ReadOnlySpan<double> state, double from, double to)
    {
        RequireContinuous();
        RequireStart(state, from, to);
        return search.Follow(state, from, to);
    }

    /// <summary>An occurrence of an event. The integration goes no further than that.</summary>
    /// <param name="sought">What the <c>NameEvent()</c> of this propagator's model returns.</param>
    /// <param name="state">The start. It is no occurrence, even if the event's value is zero there.</param>
    /// <param name="from">The time of the start.</param>
    /// <param name="to">The time at which the search is given up.</param>
    /// <param name="occurrence">Which one to find, counted from 1.</param>
    /// <returns>Null if <paramref name="to"/> or a terminal event comes first.</returns>
    /// <exception cref="ArithmeticException">The trajectory fails, or an event's value is not a number on it.</exception>
    public Occurrence? Find(ModelEvent sought, ReadOnlySpan<double> state, double from, double to, int occurrence = 1)
    {
        Goal goal = GoalOf(sought, occurrence);
        RequireStart(state, from, to);
        return search.Find(goal, state, from, to)[0];
    }

    /// <summary>Does what <see cref="Find"/> does for each of some states that lie one after another, on several threads.</summary>
    public Occurrence?[] FindMany(ModelEvent sought, ReadOnlySpan<double> states, double from, double to, int occurrence = 1)
    {
        Goal goal = GoalOf(sought, occurrence);
        RequireStarts(states, from, to);
        return search.Find(goal, states, from, to);
    }

    private Goal GoalOf(ModelEvent sought, int occurrence)
    {
        ArgumentNullException.ThrowIfNull(sought);
        RequireContinuous();
        int index = Array.FindIndex(flights.Events, sought.Is);
        if (index < 0)
        {
            string cause = $"The event '{sought.Name}' is not from the instance of '{model.Name}' that this propagator was made with.";
            throw new ArgumentException(cause, nameof(sought));
        }

        return sought.IsTerminal && occurrence > 1
            ? throw new ArgumentException($"The event '{sought.Name}' is terminal, so it occurs only once.", nameof(occurrence))
            : new Goal(index, Require.InRange(occurrence, 1, int.MaxValue));
    }

    private void RequireContinuous()
    {
        if (model.Discrete)
        {
            throw new InvalidOperationException(
                $"Model '{model.Name}' has discrete dynamics, which have no states or events between steps. Call Propagate for each step.");
        }
    }

    private void RequireStart(ReadOnlySpan<double> state, double from, double to)
    {
        Vectors.RequireFinite(state, model.States, nameof(state));
        RequireInterval(from, to);
    }

    private void RequireStarts(ReadOnlySpan<double> states, double from, double to)
    {
        if (states.Length % model.States != 0)
        {
            string cause = $"'states' must hold whole states of {model.States} values, but has {states.Length}.";
            throw new ArgumentException(cause, nameof(states));
        }

        Vectors.RequireFinite(states, states.Length, nameof(states));
        RequireInterval(from, to);
    }

    private void RequireInterval(double from, double to)
    {
        if (!double.IsFinite(Require.Finite(to) - Require.Finite(from)))
        {
            throw new ArgumentException("The time between 'from' and 'to' is too long for a double.", nameof(to));
        }

        if (model.Discrete && to < from)
        {
            throw new ArgumentException("Discrete dynamics cannot go backwards in time.", nameof(to));
        }
    }
}
