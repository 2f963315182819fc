namespace DaruffGen;

/// <summary>
/// A method that takes single steps along a <see cref="Course"/>. The <see cref="Integrator"/> chooses their sizes and decides which
/// of them stand, so a new method needs nothing but this.
/// </summary>
internal interface IStepper
{
    /// <summary>The power of the step with which its estimated error grows.</summary>
    int Order { get; }

    /// <summary>Whether its steps are of like length, and two of them are no longer than one of Runge-Kutta.</summary>
    bool HasShortSteps => false;

    /// <summary>Whether it knows that the step that was last tried passes no narrow feature of the rates.</summary>
    bool IsCalm => false;

    /// <summary>Prepares for steps from <see cref="Course.Start"/>, which the system's point also holds.</summary>
    /// <returns>The length of step to try, infinity if the method cannot tell, or NaN if it cannot step from there.</returns>
    double Begin();

    /// <summary>Leaves the end of a step in the system's point. It may be called again with a shorter step.</summary>
    /// <param name="step">Negative on a course that runs backwards.</param>
    /// <returns>The error as a share of what is allowed, or NaN if the step is not finite.</returns>
    double Try(double step);

    /// <summary>Finds whether the step that was last tried can be cut anywhere without error, as when its rates are constant.</summary>
    bool InterpolatesExactly() => false;

    /// <summary>Writes some entries of the point at a fraction of the step that was last tried. It is most accurate near the ends.</summary>
    /// <param name="fraction">From 0 to 1.</param>
    /// <param name="stride">The distance between the entries, the first of which is entry 0.</param>
    /// <param name="values">As many as are wanted. It must not be the system's point.</param>
    void Interpolate(double fraction, int stride, Span<double> values);
}
