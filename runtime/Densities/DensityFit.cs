namespace DaruffGen;

/// <summary>Gives a cloud a <see cref="Density"/>: whitens it, finds where it is curved, and fits a mixture there.</summary>
internal sealed class DensityFit
{
    // With this few coordinates, a curved cloud is taken to be curved in all.
    private const int FewCoordinates = 3;

    private readonly Passes passes;
    private readonly Moments moments;
    private readonly BlockWork whiten;
    private readonly CurvedDirections directions;
    private readonly MixtureFit mixtures;
    private readonly Cloud sample;
    private readonly Cloud whitened;
    private readonly Frame own;
    private readonly Basis curved;
    private readonly int[] bentStates;
    private Frame? frame;
    private bool isLumpy;

    public DensityFit(EnsembleTools tools)
    {
        (passes, moments, whiten) = (tools.Passes, tools.Moments, Whiten);
        directions = new CurvedDirections(tools.States, passes);
        mixtures = new MixtureFit(passes);
        sample = new Cloud(tools.States);
        whitened = new Cloud(tools.States);
        own = new Frame(tools.States);
        curved = new Basis(tools.States);
        bentStates = tools.Model.Dynamics is { Bends: { } bends } dynamics ? [.. bends.Select(dynamics.StateOf)] : [];
    }

    /// <summary>Whether no test tells a cloud with known moments from a Gaussian.</summary>
    public bool IsGaussian(Cloud cloud, ReadOnlySpan<int> quaternions, ReadOnlySpan<double> forms, Search search) =>
        FindCurved(cloud, quaternions, forms, search, own).Count == 0;

    /// <summary>Sets a frame for a cloud with known moments, and returns the directions in which it is curved, valid until the next call.</summary>
    /// <param name="cloud">The particles.</param>
    /// <param name="quaternions">The first states of its unit quaternions.</param>
    /// <param name="forms">Combinations of the states that may be curved.</param>
    /// <param name="search">How hard to look.</param>
    /// <param name="result">The frame.</param>
    public Basis FindCurved(Cloud cloud, ReadOnlySpan<int> quaternions, ReadOnlySpan<double> forms, Search search, Frame result)
    {
        sample.Reserve(Math.Min(cloud.Count, Search.Faithful.Particles));
        whitened.Reserve(sample.Count);
        frame = result;
        frame.Set(cloud.Mean, cloud.Covariance, quaternions);
        sample.Sample(cloud.Particles, cloud.Weights, search.Particles);
        WhitenSample();
        moments.Measure(whitened);

        // Rounding can leave a singular covariance with last axes along which the particles do not spread.
        int rank = 0;
        while (rank < frame.Rank && whitened.Covariance[rank * (frame.Rank + 1)] > 0.01)
        {
            rank++;
        }

        if (rank < frame.Rank)
        {
            frame.Keep(rank);
            WhitenSample();
            moments.Measure(whitened);
        }

        curved.Clear(rank);
        if (rank > 0)
        {
            directions.Find(whitened, frame, forms, search, curved);
        }

        isLumpy = rank is > 0 and <= Lumpiness.MostDimensions && (curved.Count == 0 || search.Persists) && Lumpiness.IsLumpy(whitened);
        if (isLumpy && curved.Count == 0)
        {
            curved.Complete();
        }

        if (curved.Count > 0 && search == Search.Faithful)
        {
            AddBentStates(frame);
        }

        return curved;
    }

    /// <summary>Fits a cloud with known moments.</summary>
    public void Fit(Cloud cloud, ReadOnlySpan<int> quaternions, ReadOnlySpan<double> forms, Search search, Density result)
    {
        int dimensions = FindCurved(cloud, quaternions, forms, search, result.Frame).Count;
        dimensions = dimensions > 0 && result.Frame.Rank <= FewCoordinates ? result.Frame.Rank : dimensions;
        result.Frame.Turn(curved);
        result.Mixture.SetTrivial();
        result.Typical = -0.5 * (result.Frame.Rank - dimensions);
        if (dimensions > 0)
        {
            WhitenSample();
            result.Typical += mixtures.Fit(whitened, dimensions, search.Iterations, isLumpy, result.Mixture);
        }
    }

    // A state that the dynamics bend can lean one way in one mode and the other way in the next, and still pass every test.
    private void AddBentStates(Frame states)
    {
        for (int i = 0; i < bentStates.Length && curved.Count < Math.Min(states.Rank, Mixture.MostDimensions); i++)
        {
            curved.Add(states.Root[(bentStates[i] * states.Rank)..]);
        }
    }

    private void WhitenSample()
    {
        sample.Particles.Pad();
        sample.Weights.CopyTo(whitened.Weights);
        whitened.Particles.Resize(frame!.Rank, sample.Count);
        passes.Run(whiten, sample.Particles.Blocks, frame.Size, grain: Passes.Light);
    }

    private void Whiten(int block, Span<double> scratch, Span<double> _) =>
        frame!.Whiten(sample.Particles.Block(block), whitened.Particles.Block(block), scratch);
}
