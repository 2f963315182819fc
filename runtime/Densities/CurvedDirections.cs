using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Finds the few directions in which a cloud is not Gaussian. The candidates are each state, what is left of each state given
/// all others, and any that the caller knows. Pairs of them are tested for third and fourth moments that chance does not explain:
/// a curve shows as a thin direction that follows the square of a long one.
/// </summary>
internal sealed class CurvedDirections
{
    // How often a Gaussian cloud may fail the test.
    private const double FalseAlarms = 1e-4;

    // A candidate that is this close to another, or to the directions found, adds nothing.
    private const double SameDirection = 0.995, LeastNovelty = 1e-4;

    private readonly Passes passes;
    private readonly BlockWork sum;
    private readonly double[] offered;
    private readonly double[] candidates;
    private readonly double[] scaled;
    private readonly double[] centres;
    private readonly double[] spread;
    private Cloud? cloud;
    private int offers;
    private int count;

    public CurvedDirections(int mostStates, Passes passes)
    {
        int most = 4 * mostStates + Mixture.MostDimensions;
        (this.passes, sum) = (passes, Sum);
        offered = new double[most * mostStates];
        candidates = new double[most * mostStates];
        scaled = new double[most * mostStates];
        spread = new double[most * mostStates];
        centres = new double[most];
    }

    private int Rank => cloud!.States;

    /// <summary>Writes the directions, in terms of the frame's coordinates.</summary>
    /// <param name="points">A cloud in the frame's coordinates, with its moments.</param>
    /// <param name="frame">Relates those to the states.</param>
    /// <param name="forms">Further candidates, as rows of factors for the states: at most two for each state of the model.</param>
    /// <param name="most">The number of directions at which to stop.</param>
    /// <param name="found">Receives the directions.</param>
    public void Find(Cloud points, Frame frame, ReadOnlySpan<double> forms, int most, Basis found)
    {
        cloud = points;
        found.Clear(Rank);
        Offer(frame, forms);
        for (int before = -1; found.Count > before && found.Count < Math.Min(most, Rank);)
        {
            before = found.Count;
            ChooseCandidates(found);
            if (FindPair(found.Count) is (int first, int second))
            {
                found.Add(Candidate(first), LeastNovelty);
                if (found.Count < most)
                {
                    found.Add(Candidate(second), LeastNovelty);
                }
            }
        }
    }

    private Span<double> Candidate(int i) => candidates.AsSpan(i * Rank, Rank);

    private void Offer(Frame frame, ReadOnlySpan<double> forms)
    {
        int n = frame.Size, extra = forms.Length / n;
        Matrices.Multiply(forms, frame.Root, n, offered);
        frame.Root.CopyTo(offered.AsSpan(extra * Rank));
        Matrices.Transpose(frame.Whitener, n, offered.AsSpan((extra + n) * Rank));
        offers = extra + 2 * n;
    }

    // The directions found come first, then what is new in each offer.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseCandidates(Basis found)
    {
        found.Rows.CopyTo(candidates);
        count = found.Count;
        for (int offer = 0; offer < offers; offer++)
        {
            offered.AsSpan(offer * Rank, Rank).CopyTo(Candidate(count));
            bool isNew = found.Reduce(Candidate(count), LeastNovelty);
            for (int other = found.Count; other < count && isNew; other++)
            {
                isNew = Math.Abs(Vectors.Dot(Candidate(count), Candidate(other))) < SameDirection;
            }

            count += isNew ? 1 : 0;
        }

        Matrices.Multiply(candidates.AsSpan(0, count * Rank), cloud!.Covariance, Rank, spread);
        for (int i = 0; i < count; i++)
        {
            Span<double> own = scaled.AsSpan(i * Rank, Rank), itsSpread = spread.AsSpan(i * Rank, Rank);
            double scale = 1 / Math.Sqrt(Vectors.Dot(Candidate(i), itsSpread));
            Vectors.Scale(own, scale, Candidate(i));
            Vectors.Scale(itsSpread, scale, itsSpread);
            centres[i] = Vectors.Dot(own, cloud.Mean);
        }
    }

    // The pair with the least likely moment. Under a Gaussian of correlation ρ, a·b² has the mean 0 and the variance 2 + 4ρ²,
    // and a²·b² has the mean 1 + 2ρ² and the variance 4 + 16ρ² + 4ρ⁴, once a and b are standardised in the sample.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int Second)? FindPair(int known)
    {
        Span<double> moments = passes.Run(sum, cloud!.Particles.Blocks, 3 * count, 2 * count * count);
        double tests = 1.5 * count * count, threshold = 2 * Math.Log(tests / FalseAlarms) / cloud.Weights.Effective;
        (int, int)? best = null;
        for (int i = 0; i < count; i++)
        {
            for (int j = i < known ? known : 0; j < count; j++)
            {
                double correlation = Vectors.Dot(scaled.AsSpan(i * Rank, Rank), spread.AsSpan(j * Rank)), square = correlation * correlation;
                double third = moments[2 * i * count + j], fourth = j > i ? 0 : moments[(2 * i + 1) * count + j] - 1 - 2 * square;
                double surprise = Math.Max(third * third / (2 + 4 * square), fourth * fourth / (4 + 16 * square + 4 * square * square));
                (best, threshold) = surprise > threshold * (1 + 1e-9) ? ((i, j), surprise) : (best, threshold);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> values = scratch.Rows(0, count), squares = scratch.Rows(count, count), weighted = scratch.Rows(2 * count, count);
        Block.Transform(scaled, cloud!.Particles.Block(block), values);
        Block.Subtract(values, centres.AsSpan(0, count), values);
        for (int i = 0; i < count; i++)
        {
            Block.Scale(values.Row(i), values.Row(i), squares.Row(i));
        }

        Block.Scale(squares, cloud.Weights.Row(block), weighted);
        CrossSums.Add(weighted, scratch.Rows(0, 2 * count), sums, symmetric: true);
    }
}
