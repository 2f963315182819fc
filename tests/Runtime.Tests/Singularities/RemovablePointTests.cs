using DaruffGen.Tests;

namespace DaruffGen.Runtime.Tests.Singularities;

public class RemovablePointTests
{
    public static TheoryData<double> Distances => [1e-30, -1e-12, 1e-9, 1e-7, -1e-5, 1e-3, 1e-2];

    [Theory]
    [MemberData(nameof(Distances))]
    public void QuotientsHaveTheirSeries(double w)
    {
        Da2x4 x = Da2x4.Variable(0, w) + 0.5 * Da2x4.Variable(1, 0) * Da2x4.Variable(1, 0);
        Da2x4 versine = Series(x * x, k => Math.Pow(-1, k) / Factorial(2 * k + 2));
        Close(Sinc(x), Formulas.Sinc(x), 1e-12);
        Close(versine, Formulas.Versine(x), 1e-11);
        Close(Da2x4.Exp(versine), Formulas.ExpOfVersine(x), 1e-9);
        Close(Series(x, k => 1 / Factorial(k + 1)), Formulas.Growth(x), 1e-11);
        Close(Series(x, k => Math.Pow(-1, k) / (k + 1)), Formulas.Logarithm(x), 1e-8);
        double[] cotangent = [1.0 / 3, 1.0 / 45, 2.0 / 945, 1.0 / 4725, 2.0 / 93555];
        Close(x * Series(x * x, k => k < cotangent.Length ? cotangent[k] : 0), Formulas.Poles(x), 1e-9);

        Da2x4 size = Math.Sign(w) * x;
        Close(Series(size, k => Math.Pow(-1, k) / Factorial(2 * k + 1)), Formulas.SincOfRoot(size), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Distances))]
    [InlineData(0)]
    public void GuardsAreSeenThrough(double w)
    {
        Close(TaylorMap.From(Sinc(Da2x4.Variable(0, w))), TaylorMap.From(Formulas.SincUnlessZero(Da2x4.Variable(0, w))), 1e-12);
        TaylorMap map = Formulas.GuardedSincTaylor(w);
        Da1x10 expected = Sinc(Da1x10.Variable(0, w)), high = Formulas.GuardedSinc(Da1x10.Variable(0, w));
        Assert.All(Enumerable.Range(0, 5), k => Assert.Equal(expected.Coefficient(k), map.Coefficient(0, k), 1e-12));
        Assert.All(Enumerable.Range(0, 11), k => Assert.Equal(expected.Coefficient(k), high.Coefficient(k), 1e-7 / Factorial(k + 1)));
    }

    [Theory]
    [InlineData(0, 1e6)]
    [InlineData(0, 1e-9)]
    [InlineData(7e6, 1e3)]
    public void UnitsAndPlaceDoNotMatter(double at, double length)
    {
        double x = at + 1e-4 * length;
        TaylorMap map = Formulas.ScaledSincTaylor(x, at, length);
        Da1x10 expected = Sinc(Da1x10.Variable(0, (x - at) / length));
        Assert.All(Enumerable.Range(0, 5), k => Assert.Equal(expected.Coefficient(k), map.Coefficient(0, k) * Math.Pow(length, k), 1e-10));
    }

    [Theory]
    [MemberData(nameof(Distances))]
    [InlineData(0)]
    public void ARotationVectorGivesItsQuaternion(double size)
    {
        (Da3x3 x, Da3x3 y, Da3x3 z) = (Da3x3.Variable(0, size), Da3x3.Variable(1, -0.4 * size), Da3x3.Variable(2, 0));
        Da3x3[] expected = new Da3x3[4], actual = new Da3x3[4];
        Formulas.SmoothRotation<Da3x3>(x, y, z, expected);
        Formulas.Rotation<Da3x3>(x, y, z, actual);
        Close(TaylorMap.From(expected), TaylorMap.From(actual), 1e-11);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3e-7)]
    public void TruePiecesAndAdequateSeriesStand(double w)
    {
        TaylorMap pieces = Formulas.PiecesTaylor(w);
        Assert.Equal([0, 0, 0, 1, 0], pieces.ConstantPart());
        Assert.All(Enumerable.Range(0, 5), i => Assert.Equal((0.0, 0.0), (pieces.Coefficient(i, 1), pieces.Coefficient(i, 2))));
        Assert.Equal(Formulas.SeriesOfSincTaylor(w / 1e6).ToDaceText(), Formulas.SeriesOrSincTaylor(w / 1e6).ToDaceText());
    }

    [Theory]
    [MemberData(nameof(Distances))]
    public void ATruePoleStays(double w)
    {
        TaylorMap map = Formulas.PoleTaylor(w);
        Assert.Equal(Formulas.Pole(w), map.Coefficient(0, 0));
        Assert.Equal(1, map.Coefficient(0, 4) * Math.Pow(w, 5), 1e-12);
    }

    [Fact]
    public void WhatCannotBeMendedIsAnError()
    {
        string message = Assert.Throws<ExpansionException>(() => Formulas.ConeTaylor(1e-9, 2e-9)).Message;
        Assert.Matches(@"in Formulas.cs line \d+ loses the coefficients to cancellation.*DaMath.Sinc", message);
        Assert.Throws<ExpansionException>(() => Formulas.SincTaylor(0));
    }

    [Fact]
    public void TheDivisionOfStructsRefusesWhatItHasLost()
    {
        Assert.Throws<ExpansionException>(() => Da2x4.Sin(Da2x4.Variable(0, 1e-9)) / Da2x4.Variable(0, 1e-9));
        Assert.Throws<ExpansionException>(() => Da1x10.Sin(Da1x10.Variable(0, 1e-2)) / Da1x10.Variable(0, 1e-2));

        // Small units and close poles are no fault.
        (Da2x4 x, Da2x4 y) = (Da2x4.Variable(0, 3e-9), Da2x4.Variable(1, 7e-9));
        Assert.Equal(1, (x * y / x).Coefficient(0, 1), 1e-15);
        Assert.Equal(1, (Da2x4.Cos(x) / x).Coefficient(4, 0) * Math.Pow(3e-9, 5), 1e-14);
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e-5, 1e-6)]
    [InlineData(0, 1e-6)]
    public void FilterMapsAreThoseOfTheSmoothForm(double rate, double straight)
    {
        (Turn model, SmoothTurn smooth) = (new Turn { Straight = straight }, new SmoothTurn());
        double[] centre = [100, -50, 12, 0.7, rate], covariance = Covariance.FromSigmas([1, 1, 0.5, 0.1, 0.05]);
        Close(FilterMaps.Transition(smooth, centre, 0, 2), FilterMaps.Transition(model, centre, 0, 2), 1e-9);
        Close(
            FilterMaps.Flow(smooth.ChordSensor([0.25]), centre, covariance, [12.4]),
            FilterMaps.Flow(model.ChordSensor([0.25]), centre, covariance, [12.4]),
            1e-6);
    }

    [Theory]
    [InlineData(1e-12, 0)]
    [InlineData(0, 1e-6)]
    public void AKalmanFilterLearnsTheTurnRateFromStraightFlight(double start, double straight)
    {
        (Turn model, SmoothTurn smooth) = (new Turn { Straight = straight }, new SmoothTurn());
        double[] mean = [0, 0, 10, 0, start], covariance = Covariance.FromSigmas([1, 1, 0.5, 0.01, 0.1]), noise = [1, 0, 0, 1];
        (ExtendedKalmanFilter filter, ExtendedKalmanFilter expected) = (new(model, mean, covariance), new(smooth, mean, covariance));
        filter.Update(model.ChordSensor([1]), [10]);
        expected.Update(smooth.ChordSensor([1]), [10]);
        for (int t = 1; t <= 10; t++)
        {
            double[] position = [200 * Math.Sin(0.05 * t), 200 * (1 - Math.Cos(0.05 * t))];
            filter.Step(t, model.PositionSensor(noise), position);
            expected.Step(t, smooth.PositionSensor(noise), position);
            Assert.All(Enumerable.Range(0, 5), i => Assert.Equal(expected.Mean[i], filter.Mean[i], 1e-8));
        }

        Assert.Equal(0.05, filter.Mean[4], 1e-3);
    }

    private static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    private static T Sinc<T>(T x)
        where T : unmanaged, IDifferentialAlgebra<T> => Series(x * x, k => Math.Pow(-1, k) / Factorial(2 * k + 1));

    private static T Series<T>(T x, Func<int, double> term)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        T sum = default;
        for (int k = 20; k >= 0; k--)
        {
            sum = sum * x + T.CreateChecked(term(k));
        }

        return sum;
    }

    private static void Close(Da2x4 expected, Da2x4 actual, double tolerance) =>
        Close(TaylorMap.From(expected), TaylorMap.From(actual), tolerance);

    private static void Close(TaylorMap expected, TaylorMap actual, double tolerance)
    {
        for (int output = 0; output < expected.Outputs; output++)
        {
            for (int m = 0; m < expected.Algebra.Length; m++)
            {
                int[] exponents = [.. expected.Algebra.Monomials.Exponents(m).ToArray().Select(exponent => (int)exponent)];
                double coefficient = expected.Coefficient(output, exponents);
                Assert.Equal(coefficient, actual.Coefficient(output, exponents), tolerance * Math.Max(1, Math.Abs(coefficient)));
            }
        }
    }
}
