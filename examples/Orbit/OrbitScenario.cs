namespace DaruffGen.Examples;

/// <summary>A circular orbit 1,000 km high and inclined by 60°, seen from one station in four short passes over a day.</summary>
/// <param name="PriorScale">Multiplies the σ of the prior.</param>
internal sealed record OrbitScenario(double PriorScale = 1)
{
    /// <summary>The σ of the prior on each axis, in m and m/s, and of the radar, in m and rad.</summary>
    public const double PositionSigma = 1000, VelocitySigma = 1, RangeSigma = 10, AngleSigma = 2e-4;

    public const int LooksPerPass = 3;

    public static double[] Mean => [7378e3, 0, 0, 0, 3675, 6366];

    public static double[] NoiseSigmas => [RangeSigma, AngleSigma, AngleSigma];

    /// <summary>In seconds: a look every minute about moments at which the mean orbit stands high over the station.</summary>
    public static double[] Times => [.. ((double[])[7140, 33720, 40260, 88920]).SelectMany(peak => new[] { peak - 60, peak, peak + 60 })];

    public double[] PriorSigmas => [.. Enumerable.Range(0, OrbitModel.States).Select(i => PriorScale * (i < 3 ? PositionSigma : VelocitySigma))];

    public static OrbitModel Model() => new() { Station = (double.DegreesToRadians(40), 0) };

    /// <summary>Draws a true orbit from the prior, and returns it with the radar's reading at each of the <see cref="Times"/>.</summary>
    public OrbitLook[] Simulate(Noise noise)
    {
        (OrbitModel model, double[] state, double now) = (Model(), Mean, 0);
        noise.Perturb(state, PriorSigmas);
        List<OrbitLook> looks = [];
        foreach (double time in Times)
        {
            RungeKutta78.Integrate((double _, ReadOnlySpan<double> x, Span<double> rate) => OrbitModel.Motion(x, rate), state, now, time);
            double[] reading = new double[3];
            model.Radar(state, reading, now = time);
            noise.Perturb(reading, NoiseSigmas);
            looks.Add(new OrbitLook(time, [.. state], reading));
        }

        return [.. looks];
    }

    /// <summary>The filter's error after each look. From a look at which it diverges, the errors are infinite.</summary>
    public OrbitError[] Follow(FilterFactory factory, OrbitLook[] looks)
    {
        OrbitModel model = Model();
        IFilter filter = factory(model, Mean, Covariance.FromSigmas(PriorSigmas), 0);
        Sensor radar = model.RadarSensor(Covariance.FromSigmas(NoiseSigmas));
        OrbitError[] errors = [.. looks.Select(_ => OrbitError.Diverged)];
        foreach ((int i, OrbitLook look) in looks.Index())
        {
            try
            {
                filter.Step(look.Time, radar, look.Reading);
            }
            catch (ArithmeticException)
            {
                break;
            }

            double[] error = [.. filter.Mean.ToArray().Zip(look.Truth, (estimate, truth) => estimate - truth)];
            double sigma = new Vector3(filter.Sigma(0), filter.Sigma(1), filter.Sigma(2)).Length;
            double integrated = filter is DaruffFilter daruff ? daruff.Guard.Integrated / (2.0 * daruff.ParticleCount) : 0;
            errors[i] = new OrbitError(Statistics.Nees(error, filter.Covariance), Vector3.From(error).Length, sigma, integrated);
        }

        return errors;
    }
}

internal sealed record OrbitLook(double Time, double[] Truth, double[] Reading);

/// <summary>How one filter did at one look.</summary>
/// <param name="Nees">The normalised estimation error squared.</param>
/// <param name="Distance">From the true position, in m.</param>
/// <param name="Sigma">The root mean square distance that the filter expects.</param>
/// <param name="Integrated">The share of the particles' moves, one to predict and one to update, that the guard took from the maps.</param>
internal readonly record struct OrbitError(double Nees, double Distance, double Sigma, double Integrated = 0)
{
    public static OrbitError Diverged => new(double.PositiveInfinity, double.PositiveInfinity, double.NaN);
}
