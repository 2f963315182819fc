using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Posteriors;

/// <summary>What holds of every run holds of those that the correction makes: they repeat, can be saved, and allocate nothing.</summary>
public sealed class CorrectedRunTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public static TheoryData<string> Problems => ["growth", "oscillator", "robot", "student", "counts"];

    private string FilePath => Path.Combine(folder.FullName, "filter.bin");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Problems))]
    public void OneSeedGivesOneResultWhateverTheThreadCount(string problem)
    {
        double[] Follow(int threads)
        {
            var run = new Run(problem, new() { Particles = 3001, Threads = threads });
            run.Advance(4);
            return Kit.State(run.Filter);
        }

        Assert.Equal(Follow(1), Follow(3));
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void AFilterThatIsRestoredAtEveryStepContinuesBitForBit(string problem)
    {
        var options = new FilterOptions { Particles = 301 };
        var steady = new Run(problem, options);
        for (int step = 0; step < 12; step++)
        {
            steady.Filter.Save(FilePath);
            var restored = new Run(problem, options with { Seed = 9 }) { Step = step };
            restored.Filter.Restore(FilePath);
            Assert.Equal(Kit.State(steady.Filter), Kit.State(restored.Filter));
            steady.Advance(1);
            restored.Advance(1);
            Assert.Equal(Kit.State(steady.Filter), Kit.State(restored.Filter));
        }
    }

    [Fact]
    public void AFilterWithoutTheCorrectionTakesTheFileOfOneWithIt()
    {
        var corrected = new Run("student", new());
        corrected.Advance(6);
        corrected.Filter.Save(FilePath);
        IFilter plain = new Run("student", new() { Correction = Correction.None }).Filter;
        plain.Restore(FilePath);
        Kit.HasMoments(plain, [.. corrected.Filter.Mean], [.. corrected.Filter.Covariance], 0.1);
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void AStepAllocatesNothing(string problem)
    {
        var run = new Run(problem, new() { Particles = 300, Threads = 1 });
        run.Advance(20);

        Assert.Equal(0, Allocations.Of(() => run.Advance(10)));
    }

    private sealed class Run
    {
        private readonly Sensor sensor;
        private readonly Func<int, double> reading;
        private readonly double[] y;

        public Run(string problem, FilterOptions options)
        {
            (Filter, sensor, reading) = problem switch
            {
                "growth" => Of(new Onlookers(), [0, 5, 0, 1], [2, 1, 1, 1], model => model.SquareSensor([1]), step => 5 + 4 * Math.Sin(step)),
                "oscillator" => Of(new Oscillator(), [0, 2], [0.5, 1], model => model.WaveSensor([0.5]), step => Math.Sin(2.6 * step)),
                "robot" => Of(new LostRobot(), [2, 1, 0], [3, 3, 2], model => model.CameraSensor([0.04, 0, 0, 0.001]), step => 3 + 0.03 * Math.Sin(step)),
                "student" => Of(new Biased(), [0, 0, 0], [1, 1, 1], model => model.PositionSensor([1]), step => Math.Sin(step)),
                _ => Of(new Scalar(), [1], [1], model => model.CountsSensor(), step => step),
            };
            sensor.DegreesOfFreedom = problem == "student" ? 3 : null;
            y = new double[sensor.Size];

            (IFilter, Sensor, Func<int, double>) Of<T>(T model, double[] mean, double[] sigmas, Func<T, Sensor> make, Func<int, double> read)
                where T : IFilterModel => (new DaruffFilter(model, mean, Covariance.FromSigmas(sigmas), options), make(model), read);
        }

        public IFilter Filter { get; }

        public int Step { get; set; }

        public void Advance(int steps)
        {
            for (int i = 0; i < steps; i++)
            {
                Array.Fill(y, reading(++Step));
                Filter.Step(Step, sensor, y);
            }
        }
    }
}
