using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>What all filters of this library share. It cannot be derived from elsewhere.</summary>
public abstract class RecursiveFilter : IFilter
{
    private readonly IFilterParts parts;
    private readonly Journal? journal;

    private protected RecursiveFilter(IFilterParts parts)
    {
        this.parts = parts;
        Prior prior = parts.Prior;
        journal = prior.Redirected is null ? null : new Journal(parts.Pipeline, prior.Instance, prior.Redirected, prior.Options.History, parts);
    }

    /// <inheritdoc/>
    public int States => Pipeline.Model.States;

    /// <inheritdoc/>
    public double Time => Pipeline.Current.Time;

    /// <inheritdoc/>
    public ReadOnlySpan<double> Mean => Pipeline.Current.Mean;

    /// <inheritdoc/>
    public ReadOnlySpan<double> Covariance => Pipeline.Current.Covariance;

    private Pipeline Pipeline => parts.Pipeline;

    /// <inheritdoc/>
    public double Sigma(int state) => Math.Sqrt(Math.Max(0, Covariance[Require.InRange(state, 0, States - 1) * (States + 1)]));

    /// <inheritdoc/>
    public void Predict(double time)
    {
        parts.Begin();
        if (journal is null)
        {
            Pipeline.Predict(time);
        }
        else
        {
            journal.Predict(time);
        }

        parts.End();
    }

    /// <inheritdoc/>
    public UpdateResult Update(Sensor sensor, ReadOnlySpan<double> measurement) => Step(Time, sensor, measurement);

    /// <inheritdoc/>
    public UpdateResult Step(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        parts.Begin();
        UpdateResult result = journal is null ? Pipeline.Step(time, sensor, measurement) : journal.Step(time, sensor, measurement);
        parts.End();
        return result;
    }

    /// <inheritdoc/>
    public SmoothedTrajectory Smooth()
    {
        if (journal is null)
        {
            throw new InvalidOperationException($"The filter has no past to smooth. Set {nameof(FilterOptions)}.{nameof(FilterOptions.History)}.");
        }

        var dynamics = new PastDynamics(parts.Prior.Instance, parts.Prior.Options);
        Waypoint present = parts.Waypoint(Pipeline.Current, withParticles: true);
        return new SmoothedTrajectory(journal.Ledger, present, [.. Covariance], dynamics, parts.Smoother(dynamics));
    }

    /// <inheritdoc cref="IFilter.Copy"/>
    public abstract RecursiveFilter Copy();

    IFilter IFilter.Copy() => Copy();

    /// <inheritdoc/>
    public void Reset(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, double? time = null)
    {
        var prior = new Prior(parts.Prior.Instance, mean, covariance, parts.Prior.Options);
        Estimate next = Pipeline.Spare().After(Pipeline.Current, Require.Finite(time ?? Time, nameof(time)));
        parts.Start(prior, next);
        Commit(next, []);
    }

    /// <inheritdoc/>
    public void ResetStates(ReadOnlySpan<int> states, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        Vectors.RequireFinite(mean, states.Length, nameof(mean));
        Matrices.RequireCovariance(covariance, states.Length, nameof(covariance));
        double[] centre = [.. mean];
        ResetStates(states, (_, noise, values) => Vectors.Combine(values, 1, centre, 1, noise), covariance);
    }

    /// <inheritdoc/>
    public void ResetStates(ReadOnlySpan<int> states, StateRule rule, ReadOnlySpan<double> noise)
    {
        var replacement = new Replacement(Pipeline.Model, states, rule, noise);
        Waypoint before = parts.Waypoint(Pipeline.Current, withParticles: false);
        LinearStep step = replacement.Linearize(before.Moments.Mean, before.Moments.Root);
        Estimate next = Pipeline.Spare().After(Pipeline.Current, Time);
        parts.Replace(Pipeline.Current, next, replacement, step);
        Pipeline.Commit(next);
        journal?.AddReset(before, step);
    }

    /// <inheritdoc/>
    public void Save(string path) => WholeFile.Replace(path, Save);

    /// <inheritdoc/>
    [OverloadResolutionPriority(-1)]
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        FilterFile.Write(stream, Saved(Pipeline.Current, [.. journal?.Ledger.Calls ?? []]), parts.HasDetails);
    }

    /// <inheritdoc/>
    public void Restore(string path) => Restore(saved => FilterFile.Read(path, saved));

    /// <inheritdoc/>
    [OverloadResolutionPriority(-1)]
    public void Restore(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Restore(saved => FilterFile.Read(stream, saved));
    }

    /// <summary>What this filter was made from, with a description of the model that no other filter uses.</summary>
    private protected Prior PriorForCopy() => new(parts.Prior.Instance, parts.Prior.Mean, parts.Prior.Covariance, parts.Prior.Options);

    /// <summary>Gives a new filter of the same kind the estimate and the history of this one.</summary>
    private protected T CopyTo<T>(T copy)
        where T : RecursiveFilter
    {
        Checkpoint.Restore(Checkpoint.Of(Pipeline.Current), copy.Pipeline.Current);
        Pipeline.Readings.CopyTo(copy.Pipeline.Readings);
        copy.journal?.Ledger.Replace(0, journal!.Ledger.Calls);
        return copy;
    }

    private SavedFilter Saved(Estimate estimate, List<PastCall> history) => new(parts.Prior.Instance, Pipeline.Model, estimate, history);

    private void Restore(Action<SavedFilter> read)
    {
        SavedFilter saved = Saved(Pipeline.Spare(), []);
        read(saved);
        parts.Adopt(saved.Estimate);
        Commit(saved.Estimate, saved.History);
    }

    private void Commit(Estimate estimate, List<PastCall> history)
    {
        parts.Begin();
        Pipeline.Commit(estimate);
        journal?.Ledger.Replace(0, history);
        parts.End();
    }
}
