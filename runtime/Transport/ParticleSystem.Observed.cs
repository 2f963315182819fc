namespace DaruffGen;

internal sealed partial class ParticleSystem
{
    /// <summary>The distance between the coordinates of one particle in the point.</summary>
    public int Stride => width;

    /// <summary>Moves one state in place, and shows its steps to an observer, which may end them early.</summary>
    public void MoveObserved(Span<double> state, IStepObserver? observer)
    {
        Span<double> start = stackalloc double[motion.Coordinates];
        Matrices.MultiplyTransposed(motion.Equations.Forms, state, motion.States, start);
        Array.Fill(limits, double.PositiveInfinity);
        integrator.Observer = observer;
        try
        {
            MoveAlone(start, state);
        }
        finally
        {
            integrator.Observer = null;
        }
    }
}
