using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Tests whether a filter's errors are as large as it claims, over one run or many: by the normalised innovation squared (NIS) of its
/// updates, and by the normalised estimation error squared (NEES) where the truth is known.
/// </summary>
public sealed class ConsistencyCheck
{
    private readonly ModelDescription model;
    private readonly NormalizedError error;
    private Sums updates;
    private Sums thisRun;
    private Sums earlierRuns;

    /// <summary>Starts the first run.</summary>
    /// <param name="model">Tells which states are angles and quaternions.</param>
    public ConsistencyCheck(IFilterModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        this.model = model.Describe();
        error = new NormalizedError(this.model);
    }

    /// <summary>Adds the NIS of an update, with a degree of freedom for each component that it has. A gated one counts too.</summary>
    /// <exception cref="ArgumentException">The sensor's noise is not Gaussian, so that its NIS is not chi-square.</exception>
    public void AddUpdate(UpdateResult update)
    {
        if (update.Components == 0)
        {
            return;
        }

        if (update.HasHeavyTails || double.IsNaN(update.Nis))
        {
            string kind = update.HasHeavyTails ? "a sensor with Student's t noise" : "a [Likelihood]";
            throw new ArgumentException($"The update is of {kind}, which has no NIS with chi-square bounds.", nameof(update));
        }

        updates = updates.With(update.Nis, update.Components);
    }

    /// <summary>Adds the NEES of a filter's present estimate, and returns it. A NaN marks a state whose truth is not known.</summary>
    public double AddEstimate(IFilter filter, ReadOnlySpan<double> truth)
    {
        ArgumentNullException.ThrowIfNull(filter);
        return AddEstimate(filter.Mean, filter.Covariance, truth);
    }

    /// <summary>
    /// Adds the NEES of any estimate, and returns it. It has a degree of freedom for each direction in which the covariance has spread,
    /// so three for a quaternion. An error in any other direction makes it infinite. A NaN marks a state whose truth is not known.
    /// </summary>
    public double AddEstimate(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, ReadOnlySpan<double> truth)
    {
        Vectors.RequireFinite(mean, model.States, nameof(mean));
        Matrices.RequireCovariance(covariance, model.States, nameof(covariance));
        Vectors.RequireLength(truth, model.States, nameof(truth));
        Batch.RequireQuaternions(model, mean, nameof(mean));
        Batch.RequireQuaternions(model, truth, nameof(truth));
        if (truth.ContainsAny(double.PositiveInfinity, double.NegativeInfinity))
        {
            throw new ArgumentException("The truth has an infinite value. Use NaN for one that is not known.", nameof(truth));
        }

        (double value, int degrees) = error.Of(mean, covariance, truth);
        if (truth.ContainsAnyExcept(double.NaN))
        {
            thisRun = thisRun.With(value, degrees);
        }

        return value;
    }

    /// <summary>Ends a run. The next must have a truth and measurements that are independent of it.</summary>
    public void EndRun()
    {
        earlierRuns = AllRuns();
        thisRun = default;
    }

    /// <summary>The mean NIS. The innovations of a consistent filter are independent, so each update is a sample.</summary>
    /// <param name="confidence">The probability with which a consistent filter passes.</param>
    /// <exception cref="InvalidOperationException">No update has been added.</exception>
    public ConsistencyReport Nis(double confidence = 0.95) => updates.Report(confidence, nameof(AddUpdate));

    /// <summary>
    /// The mean NEES. Errors along a run are correlated by an unknown amount, so the mean of a whole run counts as one sample.
    /// The bounds are thus wide for one run, and narrow only with more runs.
    /// </summary>
    /// <param name="confidence">The probability with which a consistent filter passes if its errors never change within a run.</param>
    /// <exception cref="InvalidOperationException">No estimate has been added.</exception>
    public ConsistencyReport Nees(double confidence = 0.95) => AllRuns().Report(confidence, nameof(AddEstimate));

    private Sums AllRuns() =>
        thisRun.Count == 0 ? earlierRuns : earlierRuns.With(thisRun.Values / thisRun.Count, thisRun.Degrees / thisRun.Count);

    private readonly record struct Sums(double Values, double Degrees, long Count)
    {
        public Sums With(double value, double degrees) => new(Values + value, Degrees + degrees, Count + 1);

        public ConsistencyReport Report(double confidence, string adder) => Count > 0
            ? new ConsistencyReport(Values, Degrees, Count, confidence)
            : throw new InvalidOperationException($"There is nothing to check yet. Call {adder} first.");
    }
}
