using static DaruffGen.Runtime.Tests.Propagating.ClosedForm;

namespace DaruffGen.Runtime.Tests.Propagating;

public class EventMapTests
{
    [Theory]
    [InlineData(1e-12, 0)]
    [InlineData(1e-14, 0)]
    [InlineData(1e-6, 0)]
    [InlineData(1e-12, 1.7e9)]
    public void AnImpactIsItsClosedForm(double tolerance, double epoch)
    {
        Quintic height = Quintic.Variable(0, 2), speed = Quintic.Variable(1, 3);
        Quintic arrival = Quintic.Sqrt((speed * speed) + (20 * height));
        Occurrence impact = new Propagator(new Ball(), new() { Tolerance = tolerance }).Follow([2, 3], epoch, epoch + 10).EndedBy;
        Is(impact, epoch + ((speed + arrival) / 10), [0, -arrival], 10 * tolerance);
    }

    [Fact]
    public void RoutinesGiveTheSameImpact()
    {
        Quintic height = Quintic.Variable(0, 2), speed = Quintic.Variable(1, 3);
        Quintic arrival = Quintic.Sqrt((speed * speed) + (20 * height));
        Is(new Propagator(new LoadedBall()).Follow([2, 3], 0, 10).EndedBy, (speed + arrival) / 10, [0, -arrival], 1e-13);
    }

    [Theory]
    [InlineData(100, 1, 1)]
    [InlineData(100, 5, 5)]
    [InlineData(-100, 2, -2)]
    public void APoincareMapIsItsClosedForm(double horizon, int occurrence, int turns)
    {
        var model = new Spring();
        Quintic x = Quintic.Variable(0, 0), v = Quintic.Variable(1, 1);
        Occurrence section = new Propagator(model).Find(model.SectionEvent(), [0, 1], 0, horizon, occurrence);
        Is(section, (turns * double.Tau) - Quintic.Atan2(x, v), [0, Quintic.Hypot(x, v)]);
    }

    [Fact]
    public void AMapMayHaveALowerOrder()
    {
        var model = new Ball();
        Occurrence impact = new Propagator(model, new() { Order = 1 }).Find(model.ImpactEvent(), [20, 0], 0, 10);
        Assert.Equal(1, impact.TimeMap().Order);
        Near([0.05, 0.1], [impact.TimeMap().Coefficient(0, 1, 0), impact.TimeMap().Coefficient(0, 0, 1)], 1e-14);
    }

    // In metres too, where the coefficients differ by many powers of ten.
    [Theory]
    [InlineData(1, 1)]
    [InlineData(7e6, 7.5e3)]
    public void APeriapsisFollowsKeplersEquation(double length, double speed)
    {
        var model = new Kepler { Mu = length * speed * speed };
        double[] start = [1, 0.1, 0.3, 1.1], units = [length, length, speed, speed];
        Cubic4[] x = [.. start.Select((value, i) => Cubic4.Variable(i, value))];
        Cubic4 r = Cubic4.Hypot(x[0], x[1]), a = 1 / ((2 / r) - (x[2] * x[2]) - (x[3] * x[3]));
        Cubic4 sine = ((x[0] * x[2]) + (x[1] * x[3])) / Cubic4.Sqrt(a), cosine = 1 - (r / a);
        Cubic4 time = (double.Tau - Cubic4.Atan2(sine, cosine) + sine) * Cubic4.Pow(a, 1.5);

        Occurrence periapsis = new Propagator(model).Find(model.PeriapsisEvent(), [.. start.Zip(units, (u, v) => u * v)], 0, 1e6);
        TaylorMap scaling = TaylorMap.From([.. units.Select((unit, i) => unit * Cubic4.Variable(i, 0))]);
        Cubic4[] end = periapsis.StateMap().Compose(scaling).ToArray<Cubic4>();
        Is(periapsis.TimeMap().Compose(scaling), [time * length / speed], 1e-10);
        Is(TaylorMap.From(Cubic4.Hypot(end[0], end[1]) / length), [a * (1 - Cubic4.Hypot(sine, cosine))], 1e-9);
    }

    // At a fixed time the terms of degree 3 grow with the cube of the number of orbits.
    [Fact]
    public void TheDriftOfManyOrbitsCostsNoDigits()
    {
        var model = new Kepler();
        var propagator = new Propagator(model);
        Occurrence first = propagator.Find(model.PeriapsisEvent(), [1, 0.1, 0.3, 1.1], 0, 1e4);
        Occurrence late = propagator.Find(model.PeriapsisEvent(), [1, 0.1, 0.3, 1.1], 0, 1e4, occurrence: 30);
        Is(late.StateMap(), first.StateMap().ToArray<Cubic4>(), 1e-9);
    }

    [Fact]
    public void AStiffStateMayFollowTheTimeToAThresholdThatIsAState()
    {
        Cubic2 level = Cubic2.Variable(1, 0.5), time = Cubic2.Asin(level * double.Hypot(1, 1 / Lag.Rate)) + Math.Atan(1 / Lag.Rate);
        Is(new Propagator(new Servo()).Follow([0, 0.5], 0, 1).Events[0], time, [level, level], 1e-9);
    }

    [Fact]
    public void AMapPassesAJumpInTime()
    {
        Quintic x = Quintic.Variable(0, 0), v = Quintic.Variable(1, 1), arrival = Quintic.Sqrt((v * v) + (4 * (3 - x - v)));
        Is(new Propagator(new Burn()).Follow([0, 1], 0, 5).Events[0], 1 + ((arrival - v) / 2), [3, arrival]);
    }

    [Fact]
    public void AnEventMayReadTheTimeAndAStateThatStays()
    {
        Quintic x = Quintic.Variable(0, 1), y = Quintic.Variable(1, 9);
        Trajectory path = new Propagator(new Growth()).Follow([1, 9], 0, 2);
        Is(path.Events[0], 0.5, [x * Math.Exp(0.5), y]);
        Is(path.Events[1], Quintic.Log(y / x) / 2, [Quintic.Sqrt(x * y), y]);
    }

    [Fact]
    public void DynamicsMayReadTheTimeEvenOutOfSight()
    {
        Quintic x = Quintic.Variable(0, 1), y = Quintic.Variable(1, 0), time = Quintic.Sqrt(4 - x);
        Is(new Propagator(new Driven()).Follow([1, 0], 0, 5).Events[0], time, [4, y + Quintic.Sin(time)]);
        Is(new Propagator(new LoadedDriven()).Follow([1, 0], 0, 5).Events[0], time, [4, y + Quintic.Sin(time)]);
        Is(new Propagator(new BlindlyDriven()).Follow([1, 0], 0, 5).Events[0], time, [4, y + Quintic.Sin(time)], 1e-10);
    }

    [Fact]
    public void AMapPassesOneSwitchAndEndsOnAnother()
    {
        Quintic height = Quintic.Variable(0, 7), speed = Quintic.Variable(1, 3);
        Quintic entry = Quintic.Sqrt((speed * speed) + (20 * (height - 5))), arrival = Quintic.Sqrt((entry * entry) + 200);
        Quintic time = ((speed + entry) / 10) + ((arrival - entry) / 20);
        Trajectory path = new Propagator(new LayeredBall()).Follow([7, 3], 0, 2);
        Is(path.Events[0], time, [0, -arrival]);
        Is(path.Events[1], time + (arrival / 150), [0, arrival]);
    }

    [Fact]
    public void AStopAndAnEventDuringTheRestHaveMaps()
    {
        Cubic3 x = Cubic3.Variable(0, 0), v = Cubic3.Variable(1, 3), clock = Cubic3.Variable(2, -1), rest = x + (v * v / 4);
        Trajectory path = new Propagator(new Puck()).Follow([0, 3, -1], 0, 5);
        Is(path.Events[0], v / 2, [rest, 0, clock + (v / 2)]);
        Is(path.Events[1], rest - clock, [rest, 0, rest]);
    }

    [Fact]
    public void AStiffModelHasMapsOfItsSlowAndItsFastState()
    {
        const double Gain = Lag.Rate / (Lag.Rate - 1);
        Cubic2 x = Cubic2.Variable(0, 3);
        Trajectory path = new Propagator(new Lag()).Follow([3, 0], 0, 10);
        Is(path.Events[0], Cubic2.Log(2 * x), [0.5, 0.5 * Gain], 1e-9);
        Is(path.Events[1], Cubic2.Log(2 * Gain * x), [0.5 / Gain, 0.5], 1e-9);
    }

    [Fact]
    public void AGrazeHasNoMap()
    {
        var ball = new Ball { Level = 20 - 1e-13 };
        Occurrence top = new Propagator(ball).Find(ball.PassEvent(), [15, 10], 0, 10);
        Assert.Equal(1, top.Time, 1e-6);
        Assert.Contains("grazes", Assert.Throws<ExpansionException>(top.TimeMap).Message);
    }

    [Fact]
    public void AJumpAndAZeroWithoutASlopeHaveNoMap()
    {
        var model = new Coast();
        var propagator = new Propagator(model);
        Assert.Contains("jumps", Assert.Throws<ExpansionException>(propagator.Find(model.WindowEvent(), [0], 0, 100).StateMap).Message);
        Assert.Contains("grazes", Assert.Throws<ExpansionException>(propagator.Find(model.FlatEvent(), [0], 0, 100).StateMap).Message);
    }
}
