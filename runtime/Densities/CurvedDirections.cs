using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Finds the few directions in which a cloud is not Gaussian. The candidates are each state, what is left of each state given
/// all others, and any that the caller knows. They are tested for third and fourth moments that chance does not explain. A curve
/// shows as a thin direction that follows the square of a long one; the thin one need not be a candidate.
/// </summary>
internal sealed class CurvedDirections
{
    // A candidate that is this close to another, or to the directions found, adds nothing.
    private const double SameDirection = 0.995, LeastNovelty = 1e-4;

    private readonly Passes passes;
    private readonly BlockWork sum;
    private readonly double[] offered;
    private readonly double[] candidates;
    private readonly double[] scaled;
    private readonly double[] spread;
    private Cloud? cloud;
    private double falseAlarms;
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
    }

    private int Rank => cloud!.States;

    /// <summary>Writes the directions, in terms of the frame's coordinates.</summary>
    /// <param name="points">A cloud in the frame's coordinates, with its moments.</param>
    /// <param name="frame">Relates those to the states.</param>
    /// <param name="forms">Further candidates, as rows of factors for the states: at most two for each state of the model.</param>
    /// <param name="search">When to stop, and how readily to find a direction.</param>
    /// <param name="found">Receives the directions.</param>
    public void Find(Cloud points, Frame frame, ReadOnlySpan<double> forms, Search search, Basis found)
    {
        falseAlarms = search.FalseAlarms;
        cloud = points;
        found.Clear(Rank);
        Offer(frame, forms);
        for (int before = -1; found.Count > before && found.Count < Math.Min(search.Directions, Rank);)
        {
            before = found.Count;
            ChooseCandidates(found);
            Span<double> moments = passes.Run(sum, cloud.Particles.Blocks, Rank + 2 * count, count * (Rank + count));
            (int first, int second, double pairEvidence) = FindPair(moments, found.Count);
            (int along, double curveEvidence) = FindCurve(moments, found);
            if (Math.Max(pairEvidence, curveEvidence) > 1)
            {
                bool isPair = pairEvidence >= curveEvidence;
                found.Add(Candidate(isPair ? first : along), LeastNovelty);
                if (found.Count < search.Directions)
                {
                    found.Add(isPair ? Candidate(second) : moments[(along * (Rank + count))..], LeastNovelty);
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
        }
    }

    // The pair with the least likely moment, and its evidence, which is above 1 if chance does not explain it. Under a Gaussian of
    // correlation ρ, a²·b has the mean 0 and the variance 2 + 4ρ², and a²·b² the mean 1 + 2ρ² and the variance 4 + 16ρ² + 4ρ⁴.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int Second, double Evidence) FindPair(ReadOnlySpan<double> moments, int known)
    {
        (int First, int Second, double Surprise) best = default;
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> row = moments[(i * (Rank + count))..];
            for (int j = i < known ? known : 0; j < count; j++)
            {
                ReadOnlySpan<double> other = scaled.AsSpan(j * Rank, Rank);
                double correlation = Vectors.Dot(other, spread.AsSpan(i * Rank)), square = correlation * correlation;
                double third = Vectors.Dot(other, row), fourth = j > i ? 0 : row[Rank + j] - 1 - 2 * square;
                double surprise = Math.Max(third * third / (2 + 4 * square), fourth * fourth / (4 + 16 * square + 4 * square * square));
                best = surprise > best.Surprise * (1 + 1e-9) ? (i, j, surprise) : best;
            }
        }

        double bound = 2 * Math.Log(1.5 * count * count / falseAlarms);
        return (best.First, best.Second, best.Surprise * cloud!.Weights.Effective / bound);
    }

    // The candidate whose square some direction follows most. Across the candidate, the third moments make a chi-square,
    // whose tail is bounded as by Laurent and Massart (2000).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Along, double Evidence) FindCurve(ReadOnlySpan<double> moments, Basis found)
    {
        (int Along, double Surprise) best = default;
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> thirds = moments.Slice(i * (Rank + count), Rank);
            double surprise = Vectors.Dot(thirds, thirds);

            // Two directions that have both been found are not news.
            for (int other = i < found.Count ? 0 : i; other < (i < found.Count ? found.Count : i + 1); other++)
            {
                surprise -= Math.Pow(Vectors.Dot(thirds, Candidate(other)), 2);
            }

            best = surprise > best.Surprise * (1 + 1e-9) ? (i, surprise) : best;
        }

        double rarity = Math.Log(count / falseAlarms), bound = Rank + 2 * Math.Sqrt(Rank * rarity) + 2 * rarity;
        return (best.Along, best.Surprise / 2 * cloud!.Weights.Effective / bound);
    }

    // For each candidate, the means of its square times each coordinate, and times the squares of the candidates up to itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> y = scratch.Rows(0, Rank), squares = scratch.Rows(Rank, count), weighted = scratch.Rows(Rank + count, count);
        Block.Subtract(cloud!.Particles.Block(block), cloud.Mean, y);
        Block.Transform(scaled, y, squares);
        for (int i = 0; i < count; i++)
        {
            RowOperations.Multiply(ref squares.Row(i)[0], ref squares.Row(i)[0], ref squares.Row(i)[0]);
        }

        Block.Scale(squares, cloud.Weights.Row(block), weighted);
        CrossSums.Add(weighted, scratch.Rows(0, Rank + count), sums, symmetric: true);
    }
}
