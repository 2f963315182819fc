using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Keeps the states that a model declares as angles or unit quaternions in a form in which plain means and covariances are
/// right: all particles on the same turn, or the same side of the sphere, as their mean.
/// </summary>
internal sealed class Manifold(ModelDescription model, Workers workers) : IJob
{
    private readonly double[] reference = new double[model.States];
    private Ensemble? particles;

    public bool IsFlat => model.Angles.Length + model.Quaternions.Length == 0;

    /// <summary>Wraps the angles of one state and normalises its quaternions.</summary>
    public static void Normalize(ModelDescription model, Span<double> state)
    {
        foreach (int angle in model.Angles)
        {
            state[angle] = DaMath.WrapAngle(state[angle]);
        }

        foreach (int first in model.Quaternions)
        {
            Span<double> q = state.Slice(first, 4);
            Vectors.Scale(q, 1 / Math.Sqrt(Vectors.Dot(q, q)), q);
        }
    }

    /// <summary>Gathers the particles about their mean, given roughly where that is.</summary>
    public void Gather(Ensemble ensemble, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        particles = ensemble;
        mean.CopyTo(reference);
        foreach (int angle in model.Angles)
        {
            // A small variance shows that no particle is a turn away, which adds at least 4π²/count to it.
            bool together = covariance[angle * (model.States + 1)] * ensemble.Count < 9;
            reference[angle] = together ? DaMath.WrapAngle(mean[angle]) : CircularMean(ensemble, angle);
        }

        foreach (int first in model.Quaternions)
        {
            // Particles of both signs have a short mean that points anywhere, so one of them sets the side.
            if (Vectors.Dot(mean.Slice(first, 4), mean[first..]) < 0.25)
            {
                for (int i = first; i < first + 4; i++)
                {
                    reference[i] = ensemble[0, i];
                }
            }
        }

        workers.Run(this, ensemble.Chunks);
    }

    /// <summary>Normalises a measured mean, and turns the particles with it.</summary>
    public void Recentre(Ensemble ensemble, Span<double> mean)
    {
        mean.CopyTo(reference);
        Normalize(model, mean);
        foreach (int angle in model.Angles)
        {
            for (int block = 0; block < ensemble.Blocks && mean[angle] != reference[angle]; block++)
            {
                ref double row = ref ensemble.Row(block, angle)[0];
                RowOperations.Shift(ref row, ref row, reference[angle] - mean[angle]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Execute(int item, int worker)
    {
        (int firstBlock, int end) = particles!.BlocksOf(item);
        for (int block = firstBlock; block < end; block++)
        {
            foreach (int angle in model.Angles)
            {
                foreach (ref double value in particles.Row(block, angle))
                {
                    value -= 2 * Math.PI * Math.Round((value - reference[angle]) / (2 * Math.PI));
                }
            }

            foreach (int first in model.Quaternions)
            {
                Align(particles.Block(block).Slice(first * Ensemble.Lanes, 4 * Ensemble.Lanes), reference.AsSpan(first, 4));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Align(Span<double> rows, ReadOnlySpan<double> side)
    {
        Span<Vector<double>> q = MemoryMarshal.Cast<double, Vector<double>>(rows);
        for (int i = 0, n = q.Length / 4; i < n; i++)
        {
            Vector<double> a = q[i], b = q[n + i], c = q[2 * n + i], d = q[3 * n + i];
            Vector<double> scale = Vector.CopySign(
                Vector<double>.One / Vector.SquareRoot(a * a + b * b + c * c + d * d), a * side[0] + b * side[1] + c * side[2] + d * side[3]);
            (q[i], q[n + i], q[2 * n + i], q[3 * n + i]) = (a * scale, b * scale, c * scale, d * scale);
        }
    }

    private static double CircularMean(Ensemble ensemble, int state)
    {
        Vector<double> sines = default, cosines = default;
        ensemble.Pad();
        for (int block = 0; block < ensemble.Blocks; block++)
        {
            for (int lane = 0; lane < Ensemble.Lanes; lane += Vector<double>.Count)
            {
                (Vector<double> sin, Vector<double> cos) = Vector.SinCos(Vector.Create<double>(ensemble.Row(block, state)[lane..]));
                (sines, cosines) = (sines + sin, cosines + cos);
            }
        }

        int padding = ensemble.Blocks * Ensemble.Lanes - ensemble.Count;
        return Math.Atan2(Vector.Sum(sines) - padding * Math.Sin(ensemble[0, state]), Vector.Sum(cosines) - padding * Math.Cos(ensemble[0, state]));
    }
}
