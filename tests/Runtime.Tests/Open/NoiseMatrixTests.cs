using static DaruffGen.Runtime.Tests.Filtering.Kit;

namespace DaruffGen.Runtime.Tests.Open;

public partial class NoiseMatrixTests
{
    [Fact]
    public void NoiseIsGivenByRowAndColumnOrAsSigma()
    {
        var model = new Drifting();
        var filter = new ExtendedKalmanFilter(model, [0, 0, 0], new double[9]);
        filter.Predict(2);
        Near([2, 0, 1, 0, 8, 0, 1, 0, 18], filter.Covariance, 1e-12);
        Assert.False(((IFilterModel)model).Describe().NoiseDependsOnState);

        model.Column = 3;
        Assert.Contains("no column 3: the states are 0 to 2", Assert.Throws<ArgumentOutOfRangeException>(() => filter.Predict(3)).Message);
        Assert.Equal(2, filter.Time);
    }

    [Fact]
    public void ItMayTakeTheStateTheTimeAndTheStep()
    {
        double[] noise = new double[1];
        new OpenModel(new Scaled()).ProcessNoise(time: 3, [-2], noise, step: 0.5);
        Assert.Equal(2.5 * 2.5 * 4, noise[0]);
        Assert.Contains("given 2 σ", Assert.Throws<ArgumentException>(() => new NoiseMatrix(noise, 1).SetSigmas(1, 2)).Message);
    }

    [FilterModel(States = 3, Order = 1)]
    private sealed partial class Drifting
    {
        public int Column { get; set; } = 2;

        [ProcessNoise]
        private void Noise(NoiseMatrix q)
        {
            q.SetSigmas(1, 2, 3);
            q[0, Column] = 0.5;
        }
    }

    [FilterModel(States = 1, Order = 1)]
    private sealed partial class Scaled
    {
        [Dynamics(Discrete = true)]
        private static double Next(ReadOnlySpan<double> x) => x[0];

        [ProcessNoise]
        private static void Noise(double step, ReadOnlySpan<double> x, NoiseMatrix q, double time) => q.SetSigma(0, (time - step) * x[0]);
    }
}
