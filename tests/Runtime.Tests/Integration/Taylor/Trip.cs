using System.Reflection;

namespace DaruffGen.Runtime.Tests.Integration.Taylor;

/// <summary>One prediction of a particle or a map, which notes the method of each step.</summary>
internal sealed class Trip : IStepObserver
{
    private readonly Propagation motion;
    private readonly double[] start;

    public Trip(IFilterModel model, double[] start, double from, double to, FilterOptions options = null, double sigma = 1)
    {
        this.start = start;
        motion = new Propagation(model.Describe().Dynamics, discrete: false, options ?? new FilterOptions { Tolerance = 1e-11 });
        motion.Begin(start, Covariance.FromSigmas([.. start.Select(_ => sigma)]), from, to);
    }

    public List<Type> Methods { get; } = [];

    /// <summary>Is shown each step, and its length.</summary>
    public Action<Course, IStepper, double> OnStep { get; init; }

    /// <summary>Moves a batch in which each lane starts a little further along the first state, and returns its states.</summary>
    public double[] Batch(double spacing = 0)
    {
        int n = start.Length;
        double[] states = [.. Enumerable.Range(0, ParticleSystem.Batch * n).Select(i => start[i % n] + (i % n == 0 ? i / n * spacing : 0))];
        Observed(new ParticleSystem(motion)).Move(states);
        return states;
    }

    /// <summary>The coefficients of the map, state by state.</summary>
    public double[] Map(int order = 1)
    {
        PolynomialSystem system = Observed(new PolynomialSystem(motion, order));
        Assert.Null(system.Expand(null));
        return system.Map.Coefficients.ToArray();
    }

    public bool Passed(Course course, IStepper stepper, double step, double fraction)
    {
        Methods.Add(stepper.GetType());
        OnStep?.Invoke(course, stepper, step);
        return true;
    }

    public static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance * Math.Max(1, Math.Abs(pair.First))));

    private T Observed<T>(T system)
    {
        FieldInfo[] fields = typeof(T).GetFields(BindingFlags.Instance | BindingFlags.NonPublic);
        FieldInfo field = fields.Single(field => field.FieldType == typeof(Integrator));
        ((Integrator)field.GetValue(system)).Observer = this;
        return system;
    }
}
