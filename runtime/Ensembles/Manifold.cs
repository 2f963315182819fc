using System.Numerics;
using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Keeps the states that a model declares as angles or unit quaternions in a form in which plain means and covariances are
/// right: all particles on the same turn, or the same side of the sphere, as their mean.
/// </summary>
internal sealed class Manifold
{
    // Beyond these, a Gaussian is noticeably cut by the seam of an angle, or bent by the sphere.
    private const double WidestAngle = 0.7, WidestQuaternion = 0.15;

    private readonly ModelDescription model;
    private readonly Passes passes;
    private readonly Moments moments;
    private readonly BlockWork align;
    private readonly double[] reference;
    private Ensemble? particles;

    public Manifold(ModelDescription model, Passes passes, Moments moments)
    {
        (this.model, this.passes, this.moments) = (model, passes, moments);
        (align, reference) = (Align, new double[model.States]);
    }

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

    /// <summary>Puts one row of a cloud on the turn of its circular mean.</summary>
    public static void GatherAngle(Cloud cloud, int row)
    {
        double centre = CircularMean(cloud, row);
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            AlignAngle(cloud.Particles.Row(block, row), centre);
        }
    }

    /// <summary>Whether a Gaussian of this covariance would no longer be one when wrapped and normalised.</summary>
    public bool IsWide(ReadOnlySpan<double> covariance)
    {
        bool wide = false;
        foreach (int angle in model.Angles)
        {
            wide |= covariance[angle * (model.States + 1)] > WidestAngle * WidestAngle;
        }

        foreach (int first in model.Quaternions)
        {
            for (int i = first; i < first + 4; i++)
            {
                wide |= covariance[i * (model.States + 1)] > WidestQuaternion * WidestQuaternion;
            }
        }

        return wide;
    }

    /// <summary>Gathers the particles about their mean, given roughly where that is, and measures them anew if they may have changed.</summary>
    public void Gather(Cloud cloud)
    {
        if (model.IsFlat)
        {
            return;
        }

        Span<double> centre = stackalloc double[model.States];
        FindCentre(cloud, centre);
        Align(cloud.Particles, centre);
        moments.Measure(cloud);
        Recentre(cloud);
    }

    /// <summary>Normalises the particles, and puts them on the turn and the side of a given state.</summary>
    public void Align(Ensemble ensemble, ReadOnlySpan<double> centre)
    {
        particles = ensemble;
        centre.CopyTo(reference);
        passes.Run(align, model.IsFlat ? 0 : ensemble.Blocks, 0, grain: Passes.Light);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AlignAngle(Span<double> row, double centre)
    {
        foreach (ref Vector<double> value in row.AsVectors())
        {
            value -= Math.Tau * Vector.Round((value - new Vector<double>(centre)) / Math.Tau);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AlignQuaternion(Span<double> rows, ReadOnlySpan<double> side)
    {
        Span<Vector<double>> q = rows.AsVectors();
        for (int i = 0, n = q.Length / 4; i < n; i++)
        {
            Vector<double> a = q[i], b = q[n + i], c = q[2 * n + i], d = q[3 * n + i];
            Vector<double> scale = Vector.CopySign(
                Vector<double>.One / Vector.SquareRoot(a * a + b * b + c * c + d * d), a * side[0] + b * side[1] + c * side[2] + d * side[3]);
            (q[i], q[n + i], q[2 * n + i], q[3 * n + i]) = (a * scale, b * scale, c * scale, d * scale);
        }
    }

    private static double CircularMean(Cloud cloud, int state)
    {
        Vector<double> sines = default, cosines = default;
        cloud.Particles.Pad();
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            Span<Vector<double>> angles = cloud.Particles.Row(block, state).AsVectors(), weights = cloud.Weights.Row(block).AsVectors();
            for (int i = 0; i < angles.Length; i++)
            {
                (Vector<double> sin, Vector<double> cos) = Vector.SinCos(angles[i]);
                sines += weights[i] * sin;
                cosines += weights[i] * cos;
            }
        }

        return Math.Atan2(Vector.Sum(sines), Vector.Sum(cosines));
    }

    private void FindCentre(Cloud cloud, Span<double> centre)
    {
        cloud.Mean.CopyTo(centre);
        foreach (int angle in model.Angles)
        {
            // A small variance shows that no particle is a turn away, which adds at least 4π²/count to it.
            bool together = cloud.Covariance[angle * (model.States + 1)] * cloud.Count < 9;
            centre[angle] = together ? DaMath.WrapAngle(centre[angle]) : CircularMean(cloud, angle);
        }

        foreach (int first in model.Quaternions)
        {
            // Particles of both signs have a short mean that points anywhere, so one of them sets the side.
            if (Vectors.Dot(centre.Slice(first, 4), centre[first..]) < 0.25)
            {
                for (int i = first; i < first + 4; i++)
                {
                    centre[i] = cloud.Particles[0, i];
                }
            }
        }
    }

    // Normalises the measured mean, and turns the particles with it.
    private void Recentre(Cloud cloud)
    {
        Span<double> mean = cloud.Mean;
        mean.CopyTo(reference);
        Normalize(model, mean);
        foreach (int angle in model.Angles)
        {
            for (int block = 0; block < cloud.Particles.Blocks && mean[angle] != reference[angle]; block++)
            {
                ref double row = ref cloud.Particles.Row(block, angle)[0];
                RowOperations.Shift(ref row, ref row, reference[angle] - mean[angle]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Align(int block, Span<double> scratch, Span<double> sums)
    {
        foreach (int angle in model.Angles)
        {
            AlignAngle(particles!.Row(block, angle), reference[angle]);
        }

        foreach (int first in model.Quaternions)
        {
            AlignQuaternion(particles!.Block(block).Rows(first, 4), reference.AsSpan(first, 4));
        }
    }
}
