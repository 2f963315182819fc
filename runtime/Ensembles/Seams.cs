using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Chooses where to cut the circle of an angle and the sphere of a quaternion, so that the cut runs between the modes of a
/// cloud. The cut opposite the mean may run through one.
/// </summary>
internal static class Seams
{
    private const int Sectors = 32;

    /// <summary>Writes the state about which the particles are best gathered.</summary>
    public static void FindCentre(ModelDescription model, Cloud cloud, Span<double> centre)
    {
        cloud.Particles.Get(0, centre);
        foreach (int angle in model.Angles)
        {
            centre[angle] = DaMath.WrapAngle(EmptiestDirection(cloud, angle) + Math.PI);
        }

        foreach (int first in model.Quaternions)
        {
            FindPole(cloud, first, centre.Slice(first, 4));
        }
    }

    private static double EmptiestDirection(Cloud cloud, int angle)
    {
        Span<double> weights = stackalloc double[Sectors];
        for (int p = 0; p < cloud.Count; p++)
        {
            double turns = cloud.Particles[p, angle] / Math.Tau;
            weights[Math.Min(Sectors - 1, (int)((turns - Math.Floor(turns)) * Sectors))] += cloud.Weights[p];
        }

        // Weight counts less with its distance, so that the cut goes through the middle of a gap.
        int best = 0;
        double least = double.PositiveInfinity;
        for (int sector = 0; sector < Sectors; sector++)
        {
            double crowding = 0;
            for (int other = 0; other < Sectors; other++)
            {
                int apart = Math.Min(Math.Abs(sector - other), Sectors - Math.Abs(sector - other));
                crowding += Math.ScaleB(weights[other], -apart);
            }

            (best, least) = crowding < least * (1 - 1e-9) ? (sector, crowding) : (best, least);
        }

        return (best + 0.5) * Math.Tau / Sectors;
    }

    // Starts between one particle and the one most unlike it, then moves to the mean of the particles on that side.
    private static void FindPole(Cloud cloud, int first, Span<double> pole)
    {
        int unlike = 0;
        for (int p = 1; p < cloud.Count; p++)
        {
            unlike = Math.Abs(Agreement(cloud, p, first, pole)) < Math.Abs(Agreement(cloud, unlike, first, pole)) ? p : unlike;
        }

        AddOnSide(cloud, unlike, first, pole, 1, pole);
        Span<double> mean = stackalloc double[4];
        for (int round = 0; round < 3; round++)
        {
            mean.Clear();
            for (int p = 0; p < cloud.Count; p++)
            {
                // Those near the cut pull hardest, which moves it away from a light mode too.
                double nearness = 1 / (0.05 + Math.Pow(Agreement(cloud, p, first, pole), 2) / Vectors.Dot(pole, pole));
                AddOnSide(cloud, p, first, pole, cloud.Weights[p] * nearness, mean);
            }

            Vectors.Combine(pole, 1 / Math.Sqrt(Vectors.Dot(pole, pole)), pole, 1 / Math.Sqrt(Vectors.Dot(mean, mean)), mean);
        }

        Vectors.Scale(pole, 1 / Math.Sqrt(Vectors.Dot(pole, pole)), pole);
    }

    private static double Agreement(Cloud cloud, int particle, int first, ReadOnlySpan<double> pole)
    {
        double sum = 0;
        for (int i = 0; i < 4; i++)
        {
            sum += pole[i] * cloud.Particles[particle, first + i];
        }

        return sum;
    }

    private static void AddOnSide(Cloud cloud, int particle, int first, ReadOnlySpan<double> pole, double weight, Span<double> sum)
    {
        double signed = Math.CopySign(weight, Agreement(cloud, particle, first, pole));
        for (int i = 0; i < 4; i++)
        {
            sum[i] += signed * cloud.Particles[particle, first + i];
        }
    }
}
