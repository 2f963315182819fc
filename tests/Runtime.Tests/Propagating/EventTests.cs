using static DaruffGen.Runtime.Tests.Propagating.ClosedForm;

namespace DaruffGen.Runtime.Tests.Propagating;

public class EventTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void ATerminalEventEndsTheTrajectory(double horizon)
    {
        Trajectory path = new Propagator(new Ball()).Follow([15, 10], 0, horizon);
        Assert.Equal(["Apex", "Impact"], path.Events.Select(occurrence => occurrence.Name));
        Assert.Same(path.Events[1], path.EndedBy);
        Near([1, 3], [path.Events[0].Time, path.EndTime], 1e-13);
        Near([0, -20], path.EndedBy.State.ToArray(), 1e-12);
        Near([0, -20], path.StateAt(path.EndTime), 1e-12);
    }

    [Fact]
    public void AHorizonThatHidesTheEventIsAnError() =>
        Assert.Contains("too long", Assert.Throws<ArithmeticException>(() => new Propagator(new Ball()).Follow([20, 0], 0, 1e100)).Message);

    [Fact]
    public void ASearchEndsEmptyAtItsHorizonOrATerminalEvent()
    {
        var model = new Ball { Level = -1 };
        var propagator = new Propagator(model);
        Assert.Null(propagator.Find(model.ImpactEvent(), [20, 0], 0, 1.9));
        Assert.Null(propagator.Find(model.PassEvent(), [20, 0], 0, 10));
        model.Level = 0;
        Assert.Equal(2, propagator.Find(model.PassEvent(), [20, 0], 0, 10).Time, 1e-13);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1e-17)]
    [InlineData(1e-17)]
    public void AStartOnTheSurfaceIsNoOccurrence(double offset)
    {
        Trajectory path = new Propagator(new Spring()).Follow([offset, 1], 0, 20);
        Near([double.Tau, 2 * double.Tau, 3 * double.Tau], path.Times("Section"), 1e-12);
        Assert.Equal(2, new Propagator(new Ball()).Follow([offset, 10], 0, 1e3).EndTime, 1e-13);
        Assert.Equal(2, new Propagator(new Ball()).Follow([offset, 10], 0, 1e12).EndTime, 1e-13);
    }

    [Fact]
    public void ASearchGoesOnFromAnOccurrence()
    {
        var model = new Spring { Level = 0.3 };
        var propagator = new Propagator(model);
        Occurrence section = propagator.Find(model.SectionEvent(), [1, 0], 0, 1e3);
        Occurrence pass = propagator.Find(model.PassEvent(), [1, 0], 0, 1e3);
        for (int turn = 1; turn <= 20; turn++)
        {
            section = propagator.Find(model.SectionEvent(), section.State, section.Time, 1e3);
            pass = propagator.Find(model.PassEvent(), pass.State, pass.Time, 1e3, occurrence: 2);
            Near([(turn + 0.75) * double.Tau, Math.Acos(0.3) + (turn * double.Tau)], [section.Time, pass.Time], 1e-10);
        }
    }

    [Fact]
    public void ADirectionIsThatOfRisingTimeOnTheWayBackToo()
    {
        Trajectory path = new Propagator(new Spring { Level = 0.5 }).Follow([1, 0], 0, -7);
        Near([-Math.PI / 2], path.Times("Section"), 1e-12);
        Near([-Math.PI / 3, -5 * Math.PI / 3], path.Times("Pass"), 1e-12);
        Assert.Equal([EventDirection.Rising, EventDirection.Rising, EventDirection.Falling], path.Events.Select(found => found.Direction));
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-6)]
    [InlineData(1e-10)]
    public void TwoCloseZerosAreBothFoundAndANearMissIsNot(double depth)
    {
        double half = Math.Acos(1 - depth);
        double[] tops = [Math.PI / 2, 5 * Math.PI / 2];
        Trajectory path = new Propagator(new Spring { Level = 1 - depth }).Follow([0, 1], 0, 10);
        Near([.. tops.SelectMany(top => new[] { top - half, top + half })], path.Times("Pass"), 1e-12 / half);
        Assert.Empty(new Propagator(new Spring { Level = 1 + depth }).Follow([0, 1], 0, 10).Times("Pass"));
    }

    [Fact]
    public void WhatHappensWithinOneStepIsFound()
    {
        Trajectory path = new Propagator(new Coast()).Follow([0], 0, 100);
        double half = Math.Sqrt(Math.Log(2) / 1e6);
        Near([.. Enumerable.Range(1, 31).Select(k => k * Math.PI)], path.Times("Wave"), 1e-12);
        Near([70 - half, 70 + half], path.Times("Bump"), 1e-12);
        Near([30, 30.001], path.Times("Window"), 1e-12);
        Near([50, 50.01, 50.02], path.Times("Cluster"), 1e-12);
        Near([20], path.Times("Flat"), 1e-8);
        Assert.Equal(path.Events.OrderBy(occurrence => occurrence.Time), path.Events);
    }

    [Fact]
    public void EachEventIsFoundOnItsOwnToo()
    {
        var model = new Coast();
        var propagator = new Propagator(model);
        Assert.Equal(70 + Math.Sqrt(Math.Log(2) / 1e6), propagator.Find(model.BumpEvent(), [0], 0, 1e4, occurrence: 2).Time, 1e-12);
        Assert.Equal(30.001, propagator.Find(model.WindowEvent(), [0], 0, 1e4, occurrence: 2).Time, 1e-12);
        Assert.Equal(50.02, propagator.Find(model.ClusterEvent(), [0], 0, 1e4, occurrence: 3).Time, 1e-12);
        Assert.Equal(100 * Math.PI, propagator.Find(model.WaveEvent(), [0], 0, 1e4, occurrence: 100).Time, 1e-10);
    }

    [Fact]
    public void AValueThatIsNoNumberIsAnError()
    {
        var propagator = new Propagator(new Coast());
        Assert.Contains("'Root' is not a number", Assert.Throws<ArithmeticException>(() => propagator.Follow([190], 0, 20)).Message);
        Assert.Contains("at time 0", Assert.Throws<ArithmeticException>(() => propagator.Follow([201], 0, 20)).Message);
        Assert.Equal(5, propagator.Follow([190], 0, 5).EndTime);
    }

    [Fact]
    public void ABatchGivesEachStateItsOwnOccurrence()
    {
        var model = new Spring { Level = 1 };
        double[] speeds = [.. Enumerable.Range(0, 20).Select(i => 0.55 + (0.1 * i))], states = [.. speeds.SelectMany(v => new[] { 0, v })];
        Occurrence[] found = new Propagator(model, new() { Threads = 3 }).FindMany(model.PassEvent(), states, 0, 20, occurrence: 3);
        Assert.All(found[..5], Assert.Null);
        Near([.. speeds[5..].Select(v => double.Tau + Math.Asin(1 / v))], found[5..].Select(occurrence => occurrence.Time), 1e-11);
        Assert.Equal(-1 / (speeds[9] * Math.Sqrt((speeds[9] * speeds[9]) - 1)), found[9].TimeMap().Coefficient(0, 0, 1), 1e-11);
    }

    [Fact]
    public void AnEventAtAUnixTimeHasAnExactState()
    {
        const double Epoch = 1.7e9;
        Occurrence impact = new Propagator(new Ball()).Follow([7, 0], Epoch, Epoch + 10).EndedBy;
        Assert.Equal(Epoch + Math.Sqrt(1.4), impact.Time, 3e-7);
        Near([0, -Math.Sqrt(140)], impact.State.ToArray(), 1e-12);
    }

    [Fact]
    public void AStateThatStopsOnTheSurfaceOccursOnce() =>
        Near([1.5], new Propagator(new Puck()).Follow([0, 3, 0], 0, 10).Times("Stop"), 1e-12);

    [Fact]
    public void AZeroAtTheVeryEndCounts() => Near([0.5], new Propagator(new Growth()).Follow([1, 0], 0, 0.5).Times("Alarm"), 1e-15);

    [Fact]
    public void EventsFollowEachBounce()
    {
        double speed = Math.Sqrt(20 * 2 * 3.0), fall = speed / 20, period = 2 * (fall + (speed / 300));
        Trajectory path = new Propagator(new LayeredBall()).Follow([3, 0], 0, 20 * period);
        Near([.. Enumerable.Range(0, 20).Select(k => fall + (k * period))], path.Times("Impact"), 1e-9);
        Near([.. Enumerable.Range(1, 20).Select(k => (k * period) - fall)], path.Times("Rebound"), 1e-9);
    }
}
