class Outer // DG001
{
    partial class Inner { [Taylor(Order = 1)] static double F(double x) => x; }
}

file partial class Hidden { [Taylor(Order = 1)] static double F(double x) => x; } // DG001

[FilterModel(States = 1, Order = 1)] static partial class Static; // DG001
[FilterModel(States = 1, Order = 1)] partial class Parent { [Dynamics] static double F(ReadOnlySpan<double> x) => 1; }
[FilterModel(States = 1, Order = 1)] partial class Heir : Parent; // DG001
[DifferentialAlgebra(Variables = 1, Order = 1)] struct Whole; // DG001
[DifferentialAlgebra(Variables = 1, Order = 1)] ref partial struct OnStack; // DG001
[DifferentialAlgebra(Variables = 1, Order = 1)] partial struct WithField { public int Tag { get; set; } } // DG001
[DifferentialAlgebra(Variables = 1, Order = 1)] partial record struct Positional(int Tag); // DG001
[DifferentialAlgebra(Variables = 0, Order = 1)] partial struct NoVariables; // DG002
[DifferentialAlgebra(Variables = 1, Order = -1)] partial struct NegativeOrder; // DG002
[DifferentialAlgebra(Variables = int.MaxValue, Order = int.MaxValue)] partial struct Absurd; // DG002
[DifferentialAlgebra(Variables = 2)] partial struct NoOrder; // DG004
[FilterModel(States = 40, Order = 5)] partial class Large; // DG002
[FilterModel(Order = 2)] partial class NoStates; // DG004
[FilterModel(States = 2, Order = 2, Angles = [2])] partial class AngleOutside; // DG004
[FilterModel(States = 5, Order = 2, Quaternions = [2])] partial class QuaternionOutside; // DG004
[FilterModel(States = 5, Order = 2, Angles = [3], Quaternions = [0])] partial class Overlapping; // DG004

abstract partial class Signatures
{
    [Taylor(Order = 1)] static T Generic<T>(T x) => x; // DG003
    [Taylor(Order = 1)] static float Single(float x) => x; // DG003
    [Taylor(Order = 1)] static double[] Allocating(double x) => [x]; // DG003
    [Taylor(Order = 1)] static double ByReference(ref double x) => x; // DG003
    [Taylor(Order = 1)] static double NoVariable([Constant] double x) => x; // DG003
    [Taylor(Order = 1)] static void NoOutput(double x) { } // DG003
    [Taylor(Order = 1, Variables = 4)] static double TwoSpans(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => a[0] * b[0]; // DG003
    [Taylor(Order = 1)] public abstract double Abstract(double x); // DG003
    [Taylor(Order = 1)] public virtual double Virtual(double x) => x; // DG003
    [Taylor] static double NoOrder(double x) => x; // DG004
    [Taylor(Order = 1)] static void NoOutputs(double x, Span<double> y) => y[0] = x; // DG004
    [Taylor(Order = 1, Variables = 2)] static double Miscounted(double x) => x; // DG004
    [Taylor(Order = 1, Outputs = int.MaxValue)] static void Endless(double x, Span<double> y) => y[0] = x; // DG004

    static double Local(double x)
    {
        [Taylor(Order = 1)] static double Inside(double y) => y; // DG003
        return Inside(x);
    }
}

partial class Clashes
{
    [Taylor(Order = 1)] static double A(double x) => x;
    static T A<T>(T x) => x; // DG005
    [Taylor(Order = 1)] static double B(double x) => x;
    int BTaylorKernel; // DG005
    [Taylor(Order = 1)] static double C(double x) => x;
    [Taylor(Order = 1)] static void C(double x, out double y) => y = x; // DG005
}

[FilterModel(States = 2, Order = 2)]
partial class Sensors
{
    [Dynamics] void Motion(ReadOnlySpan<double> x, double dt, Span<double> rate) => rate[0] = dt; // DG003
    [ProcessNoise] void Noise(double[] x, double[] q) { } // DG003
    [Measurement] void NoSize(ReadOnlySpan<double> x, Span<double> y) => y[0] = x[0]; // DG004
    [Measurement(Outputs = 2)] double Scalar(ReadOnlySpan<double> x) => x[0]; // DG003
    [Measurement(Angles = [1])] double Bearing(ReadOnlySpan<double> x) => x[0]; // DG004
    [Measurement(Outputs = 1)] void Swapped(Span<double> y, ReadOnlySpan<double> x) => y[0] = x[0]; // DG003
    [Measurement] double Extra(ReadOnlySpan<double> x, int[] indices) => x[indices[0]]; // DG003
    [Measurement] double Named(ReadOnlySpan<double> x, (string Name, double X) place) => x[0] - place.X; // DG003
    [Measurement] double Counted(ReadOnlySpan<double> x, ref int calls) => x[0]; // DG003
    [Measurement] double Sonar(ReadOnlySpan<double> x, int index) => x[index];
    int SonarSensors; // DG005
    [Measurement(Outputs = 2)] void Partial(ReadOnlySpan<double> x, Span<double> y) => y[0] = x[0]; // DG019
    [Measurement] double Radar(ReadOnlySpan<double> x) => x[0];
    [Measurement] double Radar(ReadOnlySpan<double> x, double time) => x[0]; // DG005
    [Measurement] double Lidar(ReadOnlySpan<double> x) => x[0];
    int LidarSensor; // DG005
}

[FilterModel(States = 1, Order = 1)]
partial class Twice
{
    [Dynamics] double First(ReadOnlySpan<double> x) => x[0];
    [Dynamics] double Second(ReadOnlySpan<double> x) => x[0]; // DG003
}

[FilterModel(States = 2, Order = 1)]
partial class Stepping
{
    [Dynamics(Discrete = true)] void Next(ReadOnlySpan<double> x, Span<double> next, double dt) => next[0] = x[0] + dt * x[1]; // DG019
}

class Stray
{
    [Dynamics] void Motion(ReadOnlySpan<double> x, Span<double> rate) { } // DG006
    [ProcessNoise] void Noise(ReadOnlySpan<double> x, Span<double> q) { } // DG006
}

[FilterModel(States = 1, Order = 1)]
partial class Likelihoods
{
    [Likelihood] static double NoReading(ReadOnlySpan<double> x) => x[0]; // DG003
    [Likelihood] static void NoResult(ReadOnlySpan<double> x, Span<double> y) => y[0] = x[0]; // DG003
    [Likelihood(Values = 0)] static double Empty(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => x[0]; // DG004
    [Measurement] static double Twice(ReadOnlySpan<double> x) => x[0];
    [Likelihood] static double Twice(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => x[0]; // DG005
}

[FilterModel(States = 1, Order = 1)]
partial class Events
{
    [Dynamics] static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = 1;
    [Event] static bool Condition(ReadOnlySpan<double> x) => x[0] < 0; // DG003
    [Event] static void NoResult(ReadOnlySpan<double> x, Span<double> y) => y[0] = x[0]; // DG003
    [Event] static double NoState(double t) => t; // DG003
    [Event] static double Stepped(ReadOnlySpan<double> x, double dt) => x[0]; // DG003
    [Event(Direction = (EventDirection)3)] static double Sideways(ReadOnlySpan<double> x) => x[0]; // DG004
    [Event] static double Twice(ReadOnlySpan<double> x) => x[0];
    [Event] static double Twice(ReadOnlySpan<double> x, double t) => x[0]; // DG005
    [Event] static double Taken(ReadOnlySpan<double> x) => x[0];
    static void TakenEvent() { } // DG005
}

[FilterModel(States = 1, Order = 1)]
partial class DiscreteEvent
{
    [Dynamics(Discrete = true)] static void Next(ReadOnlySpan<double> x, Span<double> next) => next[0] = x[0];
    [Event] static double Zero(ReadOnlySpan<double> x) => x[0]; // DG003
}

[FilterModel(States = 1, Order = 1)]
partial class EventAtRest { [Event] static double Zero(ReadOnlySpan<double> x) => x[0]; } // DG003

class EventOfNoModel { [Event] static double Stray(ReadOnlySpan<double> x) => x[0]; } // DG006

class NoModel { [Likelihood] static double Stray(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => x[0]; } // DG006

[FilterModel(States = 2, Order = 2)]
partial class NoiseByReference { [ProcessNoise] static void Noise(ref NoiseMatrix q) { } } // DG003

[FilterModel(States = 2, Order = 2)]
partial class NoiseBeyond { [ProcessNoise] static void Noise(NoiseMatrix q) => q.SetSigma(2, 1); } // DG023
