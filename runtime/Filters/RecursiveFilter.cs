namespace DaruffGen;

/// <summary>What all filters of this library share. It cannot be derived from elsewhere.</summary>
public abstract class RecursiveFilter : IFilter
{
    private readonly IFilterParts parts;

    private protected RecursiveFilter(IFilterParts parts) => this.parts = parts;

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
        Pipeline.Predict(time);
        parts.End();
    }

    /// <inheritdoc/>
    public UpdateResult Update(Sensor sensor, ReadOnlySpan<double> measurement) => Step(Time, sensor, measurement);

    /// <inheritdoc/>
    public UpdateResult Step(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        parts.Begin();
        UpdateResult result = Pipeline.Step(time, sensor, measurement);
        parts.End();
        return result;
    }

    /// <inheritdoc/>
    public void Save(string path) => FilterFile.Write(path, Pipeline.Model, Pipeline.Current, parts.FitsFirstFormat);

    /// <inheritdoc/>
    public void Restore(string path)
    {
        parts.Begin();
        Estimate restored = Pipeline.Spare();
        FilterFile.Read(path, Pipeline.Model, restored);
        parts.Adopt(restored);
        Pipeline.Commit(restored);
        parts.End();
    }
}
