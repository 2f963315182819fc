namespace DaruffGen;

// Each particle has its own Jacobian. The flow of an update stays explicit.
internal sealed partial class ParticleSystem : IStiffSystem
{
    public StiffLayout? Layout => field ??= motion is Propagation ? new(motion.Rows) { Trajectories = Batch, Lanes = width } : null;

    private DynamicsJacobian Jacobian => field ??= new DynamicsJacobian(motion);

    public void Differentiate(double time, ReadOnlySpan<double> state, Span<double> jacobian) => Jacobian.Write(time, state, jacobian);
}
