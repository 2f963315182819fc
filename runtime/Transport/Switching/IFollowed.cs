namespace DaruffGen;

/// <summary>A system that is carried along one central trajectory, as a <see cref="Follower"/> sees it.</summary>
internal interface IFollowed
{
    /// <summary>The distance between the entries of the point that hold the central state.</summary>
    int Stride { get; }

    /// <summary>Which of those entries each coordinate is.</summary>
    ReadOnlySpan<int> Places { get; }

    /// <summary>Whether what it carries can be brought to rest at an <see cref="Apex"/>.</summary>
    bool CanHalt { get; }

    /// <summary>Sets the central coordinates.</summary>
    void Place(ReadOnlySpan<double> coordinates);

    /// <summary>Shifts what the system carries by the different times at which neighbouring trajectories cross.</summary>
    /// <param name="before">The regime that ends.</param>
    /// <param name="margin">Its margin that does.</param>
    /// <param name="after">The regime that follows.</param>
    /// <param name="course">It stands at the crossing.</param>
    void Cross(Regime before, int margin, Regime after, Course course);

    /// <summary>Takes the speeds out of the deviations, when the central state has come to rest at an apex.</summary>
    void Halt(double time);

    /// <summary>Is shown where neighbouring trajectories are likeliest to be in another regime: a point, or a fraction of a step.</summary>
    void Inspect(Regime regime, double time, IStepper? stepper, double fraction);
}
