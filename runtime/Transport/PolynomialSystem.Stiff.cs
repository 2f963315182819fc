namespace DaruffGen;

// Each coefficient moves by the centre's Jacobian, driven by those of lower degree. The flow of an update stays explicit.
internal sealed partial class PolynomialSystem : IStiffSystem
{
    public StiffLayout? Layout => field ??= motion is Propagation ? new(motion.Rows) { Columns = stride, Degree = algebra.Order } : null;

    private DynamicsJacobian Jacobian => field ??= new DynamicsJacobian(motion);

    public void Differentiate(double time, ReadOnlySpan<double> state, Span<double> jacobian) => Jacobian.Write(time, state, jacobian);
}
