namespace DaruffGen;

/// <summary>All observations, linearised at one value of the unknowns.</summary>
/// <param name="Unknowns">As the <see cref="Chart"/> has them.</param>
/// <param name="State">At the epoch.</param>
/// <param name="Slopes">Of that state in the unknowns, as the first columns of an n × n matrix.</param>
/// <param name="Lines">One for each observation.</param>
internal sealed record Trial(double[] Unknowns, double[] State, double[] Slopes, TrialLine[] Lines);

/// <summary>One observation, linearised.</summary>
/// <param name="State">At its time.</param>
/// <param name="Residual">y − h(x), with NaN where y is missing.</param>
/// <param name="Rows">For each component, its slopes in the unknowns and then its residual, all in σ of the noise.</param>
/// <param name="Reach">For each unknown, the sum of squares that its slopes would have if none of their terms cancelled.</param>
/// <param name="Square">The squared length of the residual in σ.</param>
internal sealed record TrialLine(double[] State, double[] Residual, double[] Rows, double[] Reach, double Square);
