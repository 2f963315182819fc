using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

/// <summary>Random springs of three pieces, with dry friction, against the solution that is a sine wave from each switch to the next.</summary>
public partial class PiecewiseLinearTests
{
    [Fact]
    public void RandomSystemsFollowTheirClosedForm()
    {
        var random = new Random(11);
        for (int trial = 0; trial < 200; trial++)
        {
            double Draw(double least, double most) => least + ((most - least) * random.NextDouble());
            double left = Draw(-1, 0.5);
            var spring = new Spring
            {
                Left = left,
                Right = left + Math.Pow(10, Draw(-4, 0)),
                Stiffness = (Draw(0.5, 9), Draw(0.5, 9), Draw(0.5, 9)),
                Load = (Draw(-1, 1), Draw(-5, 5), Draw(-1, 1)),
                Friction = trial % 2 * Draw(0, 0.2),
            };
            double[] start = [Draw(-2, 2), Draw(2, 4)];
            double end = Draw(1, trial % 2 == 0 ? 30 : 8);

            TaylorMap map = FilterMaps.Transition(spring, start, 0, end);
            double[] exact = spring.Solve(start[0], start[1], end), jacobian = Slopes(spring, start, end);
            double size = 1 + jacobian.Max(Math.Abs);
            Kit.Near(exact, map.ConstantPart(), 1e-9 * size);
            Kit.Near(jacobian, map.Jacobian(), 1e-5 * size * size);

            var filter = new ExtendedKalmanFilter(spring, start, [1e-6, 0, 0, 0]);
            filter.Predict(end);
            Kit.Near([1e-3 * Math.Abs(jacobian[0]), 1e-3 * Math.Abs(jacobian[2])], [filter.Sigma(0), filter.Sigma(1)], 1e-8 * size * size);
        }
    }

    private static double[] Slopes(Spring spring, double[] start, double end)
    {
        const double H = 1e-6;
        double[] By(double x, double v) =>
        [
            .. spring.Solve(start[0] + x, start[1] + v, end).Zip(spring.Solve(start[0] - x, start[1] - v, end), (a, b) => (a - b) / (2 * H)),
        ];
        double[] byPlace = By(H, 0), bySpeed = By(0, H);
        return [byPlace[0], bySpeed[0], byPlace[1], bySpeed[1]];
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Spring
    {
        public double Left { get; init; }

        public double Right { get; init; }

        public (double Left, double Middle, double Right) Stiffness { get; init; }

        public (double Left, double Middle, double Right) Load { get; init; }

        public double Friction { get; init; }

        // Each leg ends at an edge, at a turning point or at the end. It rests where friction is stronger than the spring.
        public double[] Solve(double x, double v, double time)
        {
            double way = Math.Sign(v);
            while (true)
            {
                int piece = x < Left || (x == Left && way < 0) ? 0 : x < Right || (x == Right && way < 0) ? 1 : 2;
                double stiffness = new[] { Stiffness.Left, Stiffness.Middle, Stiffness.Right }[piece];
                double load = new[] { Load.Left, Load.Middle, Load.Right }[piece];
                if (v == 0 && Math.Abs(load - (stiffness * x)) <= Friction)
                {
                    return [x, 0];
                }

                // x = centre + way·reach·cos(phase), and the phase rises from below zero.
                double w = Math.Sqrt(stiffness), centre = (load - (way * Friction)) / stiffness;
                double reach = double.Hypot(x - centre, v / w), phase = -Math.Atan2(Math.Abs(v) / w, way * (x - centre));
                double edge = new[] { double.NegativeInfinity, Left, Right, double.PositiveInfinity }[piece + (way > 0 ? 1 : 0)];
                bool turns = way * (edge - centre) >= reach;
                double goal = turns ? 0 : -Math.Acos(way * (edge - centre) / reach);
                double reached = Math.Min(goal, phase + (w * time));
                (x, v) = (centre + (way * reach * Math.Cos(reached)), -way * reach * w * Math.Sin(reached));
                if (reached < goal)
                {
                    return [x, v];
                }

                time -= (goal - phase) / w;
                (x, v, way) = turns ? (x, 0, -way) : (edge, v, way);
            }
        }

        [Dynamics]
        private void Swing(ReadOnlySpan<double> x, Span<double> rate)
        {
            double force = x[0] < Left ? Load.Left - (Stiffness.Left * x[0])
                : x[0] < Right ? Load.Middle - (Stiffness.Middle * x[0])
                : Load.Right - (Stiffness.Right * x[0]);
            rate[0] = x[1];
            rate[1] = force - (Friction * Math.Sign(x[1]));
        }
    }
}
