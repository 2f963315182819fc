using System.Numerics;

namespace DaruffGen;

// The mean is the trajectory, and it drives Q and S through the Jacobian.
internal sealed partial class LinearizedDynamics : IStiffSystem
{
    public StiffLayout? Layout => field ??= new(n) { Degree = 1 };

    void IStiffSystem.Differentiate(double time, ReadOnlySpan<double> state, Span<double> slopes)
    {
        Linearize(time, state, Rate[..n]);
        Jacobian.CopyTo(slopes);
    }

    public NewtonMatrix NewMatrix(Jacobians jacobians) => new MomentMatrix(jacobians, n, model.ProcessNoise is not null);

    /// <summary>The columns of S move like the mean. The Jacobian acts on Q from both sides.</summary>
    private sealed class MomentMatrix(Jacobians jacobians, int n, bool hasNoise) : NewtonMatrix(jacobians)
    {
        private readonly LyapunovSolver? noise = hasNoise ? new LyapunovSolver(n) : null;

        public override void Factor(Complex shift)
        {
            base.Factor(shift);
            noise?.Factor(Jacobians.Of(0), Jacobians.Radius(0), shift);
        }

        public override void Solve(Span<double> re, Span<double> im)
        {
            int root = n + (n * n);
            base.Solve(re, im);
            noise?.Solve(re[n..root], im[n..root]);
            Factors.SolveColumns(re[root..], im[root..], n, n);
        }
    }
}
