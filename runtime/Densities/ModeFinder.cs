namespace DaruffGen;

/// <summary>
/// Groups the components of a fitted mixture into modes, from the highest down. Two groups are one mode unless the way between
/// them falls well below the lower one's peak, so a ring or a curve is one mode however it bends.
/// </summary>
internal sealed class ModeFinder(EnsembleTools tools)
{
    // In log density. With what chance adds, it parts two equal Gaussians that are about 3.5 σ apart.
    private const double Valley = 0.4;

    // The pieces of a thin curve differ by up to this much in log density, only because they are fitted unevenly.
    private const double Unevenness = 2.5;

    // A component with fewer particles of its own gives them to the next best.
    private const int LeastMembers = 5;

    /// <summary>The modes of a cloud of equally weighted particles, the heaviest first. The cloud is overwritten.</summary>
    public Mode[] Find(Cloud cloud)
    {
        double[] centre = new double[cloud.States];
        Seams.FindCentre(tools.Model, cloud, centre);
        tools.Manifold.Align(cloud.Particles, centre);
        Cloud flat = Flatten(cloud, centre);
        var density = new Density(cloud.States);
        new DensityFit(tools).Fit(flat, [], [], Search.Thorough, density);

        ModePoint[] points = Locate(flat, density, [.. Enumerable.Range(0, density.Mixture.Components)]);
        int[] large = [.. points.CountBy(point => point.Component).Where(group => group.Value >= LeastMembers).Select(group => group.Key)];
        points = large.Length > 0 ? Locate(flat, density, large) : points;
        int stride = 1 + points.Length / Search.Faithful.Particles;
        int[] modeOf = Group(density.Mixture, points.Where((_, p) => p % stride == 0).ToLookup(point => point.Component));
        int[] modes = [.. points.Select(point => modeOf[point.Component])];
        return [.. modes.Distinct().Select(mode => Describe(cloud, modes, mode)).OrderByDescending(mode => mode.Weight)];
    }

    // Each component's depth is how far it lies below the peak of its group.
    private static int[] Group(Mixture mixture, ILookup<int, ModePoint> members)
    {
        int[] modeOf = [.. Enumerable.Range(0, mixture.Components)];
        double[] depths = new double[modeOf.Length];
        double[] heights = [.. modeOf.Select(k => members[k].Select(point => point.Height).DefaultIfEmpty(double.NegativeInfinity).Average())];
        IEnumerable<Saddle> saddles = modeOf
            .SelectMany(first => Enumerable.Range(0, first).Select(second => Saddle.Between(mixture, first, second, members)))
            .OfType<Saddle>()
            .OrderByDescending(saddle => Math.Min(heights[saddle.First] - saddle.FirstDrop, heights[saddle.Second] - saddle.SecondDrop));
        foreach (Saddle saddle in saddles.ToList())
        {
            double belowFirst = Depth(saddle.First) + saddle.FirstDrop, belowSecond = Depth(saddle.Second) + saddle.SecondDrop;
            (int high, int low) = belowFirst > belowSecond ? (modeOf[saddle.First], modeOf[saddle.Second]) : (modeOf[saddle.Second], modeOf[saddle.First]);
            for (int k = 0; k < modeOf.Length && high != low && Math.Min(belowFirst, belowSecond) < Valley; k++)
            {
                if (modeOf[k] == low)
                {
                    modeOf[k] = high;
                    depths[k] += Math.Abs(belowFirst - belowSecond);
                }
            }
        }

        return modeOf;

        // A component of a few stray particles shows no drop that chance could not explain, but it lies low.
        double Depth(int component)
        {
            double peak = heights.Where((_, k) => modeOf[k] == modeOf[component]).Max();
            return Math.Max(depths[component], peak - heights[component] - Unevenness);
        }
    }

    // Gives each particle to the best of some components.
    private static ModePoint[] Locate(Cloud cloud, Density density, int[] components)
    {
        const int Lanes = Block.Lanes;
        Mixture mixture = density.Mixture;
        double[] y = new double[density.Frame.Rank * Lanes], scratch = new double[cloud.States * Lanes], heights = new double[Lanes];
        double[] features = new double[mixture.Features * Lanes], shares = new double[mixture.Components * Lanes];
        var points = new ModePoint[cloud.Count];
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            density.Frame.Whiten(cloud.Particles.Block(block), y, scratch);
            mixture.WriteFeatures(y, features);
            mixture.Evaluate(features, shares, heights);
            mixture.WriteLogTerms(features, shares);
            for (int lane = 0; lane < cloud.Particles.Filled(block); lane++)
            {
                double[] place = [.. Enumerable.Range(0, mixture.Dimensions).Select(i => y[i * Lanes + lane])];
                points[block * Lanes + lane] = new ModePoint(place, components.MaxBy(k => shares[k * Lanes + lane]), heights[lane]);
            }
        }

        return points;
    }

    // Replaces each quaternion by its arc from the centre, which keeps densities nearly as they are on the sphere.
    private Cloud Flatten(Cloud cloud, double[] centre)
    {
        var flat = new Cloud(cloud.States);
        cloud.CopyTo(flat);
        double[] state = new double[cloud.States];
        for (int p = 0; p < cloud.Count && tools.Model.Quaternions.Length > 0; p++)
        {
            cloud.Particles.Get(p, state);
            foreach (int first in tools.Model.Quaternions)
            {
                Tangent.TakeArc(centre.AsSpan(first, 4), state.AsSpan(first, 4));
            }

            flat.Particles.Set(p, state);
        }

        tools.Moments.Measure(flat);
        return flat;
    }

    private Mode Describe(Cloud cloud, int[] modes, int mode)
    {
        var part = new Cloud(cloud.States);
        int[] members = [.. Enumerable.Range(0, modes.Length).Where(particle => modes[particle] == mode)];
        cloud.Particles.CopyTo(part.Particles, members);
        part.Weights.SetEqual(members.Length);
        tools.Moments.Measure(part);
        tools.Manifold.Gather(part);
        return new Mode((double)members.Length / cloud.Count, part.Mean.ToArray(), part.Covariance.ToArray());
    }
}
