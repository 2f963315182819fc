namespace DaruffGen;

/// <summary>The stage of a filter that moves an estimate in time.</summary>
internal interface IPrediction
{
    /// <summary>Writes the estimate for <paramref name="next"/>'s time. It may stop short, and then lowers that time.</summary>
    /// <param name="from">The estimate reached so far.</param>
    /// <param name="next">Its successor.</param>
    /// <param name="start">The time from which the whole call started.</param>
    void Predict(Estimate from, Estimate next, double start);
}

/// <summary>The stage of a filter that takes in a reading.</summary>
internal interface IUpdate
{
    /// <summary>Throws if this stage cannot serve a sensor.</summary>
    void Require(Sensor sensor);

    /// <summary>Compares a reading with an estimate and, if the result applies, writes the updated one.</summary>
    UpdateResult Update(Estimate from, Estimate next, Reading reading);
}
