namespace DaruffGen;

/// <summary>How the errors of a filter compare with its covariances.</summary>
public enum Consistency
{
    /// <summary>The mean is within its bounds, so the test finds no fault.</summary>
    Consistent,

    /// <summary>The errors are larger than the filter claims.</summary>
    Overconfident,

    /// <summary>The errors are smaller than the filter claims.</summary>
    Underconfident,
}
