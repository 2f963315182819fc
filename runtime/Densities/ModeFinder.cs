namespace DaruffGen;

/// <summary>
/// Groups the components of a fitted mixture into modes. Two components meet at the particles that they share. They belong to
/// one mode unless the density there is well below that of the lower mode, so a ring or a curve is one mode however it bends.
/// </summary>
internal sealed class ModeFinder(EnsembleTools tools)
{
    // In log density. It parts two equal Gaussians that are about 3.5 σ apart.
    private const double Valley = 0.4;

    // The least overlap, in particles, that shows where two components meet.
    private const double LeastOverlap = 0.2;

    /// <summary>The modes of a cloud of equally weighted particles, the heaviest first. The cloud is overwritten.</summary>
    public Mode[] Find(Cloud cloud)
    {
        double[] centre = new double[cloud.States];
        Seams.FindCentre(tools.Model, cloud, centre);
        tools.Manifold.Align(cloud.Particles, centre);
        tools.Moments.Measure(cloud);
        var density = new Density(cloud.States);
        new DensityFit(tools).Fit(cloud, tools.Model.Quaternions, [], DensityFit.Faithful, density);

        int[] modeOf = Group(cloud, density);
        return [.. modeOf.Distinct().Select(mode => Describe(cloud, density, modeOf, mode)).OrderByDescending(mode => mode.Weight)];
    }

    // The plane of a quaternion's coordinates crowds together what lies far from its centre.
    private static void AddSlant(Span<double> quaternions, ReadOnlySpan<double> centre, Span<double> heights)
    {
        Span<double> cosines = stackalloc double[Block.Lanes];
        Block.Transform(centre, quaternions, cosines);
        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            heights[lane] += Math.Log(Math.Abs(cosines[lane]) + 0.01);
        }
    }

    // Visits each block with its components' shares and the log density of the mixture.
    private void Visit(Cloud cloud, Density density, Action<int, Span<double>, Span<double>> visit)
    {
        Mixture mixture = density.Mixture;
        double[] y = new double[density.Frame.Rank * Block.Lanes], scratch = new double[cloud.States * Block.Lanes];
        double[] features = new double[mixture.Features * Block.Lanes], shares = new double[mixture.Components * Block.Lanes];
        double[] heights = new double[Block.Lanes];
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            density.Frame.Whiten(cloud.Particles.Block(block), y, scratch);
            mixture.WriteFeatures(y, features);
            mixture.Evaluate(features, shares, heights);
            foreach (int first in tools.Model.Quaternions)
            {
                AddSlant(cloud.Particles.Block(block).Rows(first, 4), density.Frame.Centre.Slice(first, 4), heights);
            }

            visit(block, shares, heights);
        }
    }

    private int[] Group(Cloud cloud, Density density)
    {
        int count = density.Mixture.Components;
        double[,] overlaps = new double[count, count], levels = new double[count, count];
        Visit(cloud, density, (block, shares, heights) =>
        {
            for (int lane = 0; lane < cloud.Particles.Filled(block); lane++)
            {
                for (int i = 0; i < count; i++)
                {
                    for (int j = 0; j <= i && shares.Row(i)[lane] > 1e-6; j++)
                    {
                        double shared = shares.Row(i)[lane] * (i == j ? 1 : shares.Row(j)[lane]);
                        overlaps[i, j] += shared;
                        levels[i, j] += shared * heights[lane];
                    }
                }
            }
        });

        int[] modeOf = [.. Enumerable.Range(0, count)];
        double[] peaks = [.. modeOf.Select(i => levels[i, i] / overlaps[i, i])];
        var meetings = from i in Enumerable.Range(0, count)
                       from j in Enumerable.Range(0, i)
                       where overlaps[i, j] >= LeastOverlap
                       let level = levels[i, j] / overlaps[i, j]
                       orderby level descending
                       select (i, j, level);
        foreach ((int i, int j, double level) in meetings)
        {
            (int high, int low) = peaks[modeOf[i]] > peaks[modeOf[j]] ? (modeOf[i], modeOf[j]) : (modeOf[j], modeOf[i]);

            // The height of a component is only as certain as its few particles allow.
            double doubt = 2 * Math.Sqrt(density.Mixture.Dimensions / overlaps[low, low] + 0.25 / overlaps[i, j]);
            if (level > peaks[low] - Valley - doubt)
            {
                modeOf.AsSpan().Replace(low, high);
            }
        }

        return modeOf;
    }

    private Mode Describe(Cloud cloud, Density density, int[] modeOf, int mode)
    {
        var part = new Cloud(cloud.States);
        cloud.CopyTo(part);
        part.Weights.Edit().Clear();
        Visit(cloud, density, (block, shares, _) =>
        {
            for (int k = 0; k < modeOf.Length; k++)
            {
                for (int lane = 0; lane < cloud.Particles.Filled(block) && modeOf[k] == mode; lane++)
                {
                    part.Weights.Row(block)[lane] += shares.Row(k)[lane] > 1e-9 ? shares.Row(k)[lane] : 0;
                }
            }
        });

        double weight = part.Weights.Normalize() / cloud.Count;
        tools.Moments.Measure(part);
        tools.Manifold.Gather(part);
        return new Mode(weight, part.Mean.ToArray(), part.Covariance.ToArray());
    }
}
