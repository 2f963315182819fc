namespace DaruffGen;

/// <summary>
/// The way from one component of a mixture to another, seen in their own particles along the line that best parts them. The
/// pieces of one curve show no gap there, however badly their Gaussians meet.
/// </summary>
/// <param name="First">The one component.</param>
/// <param name="Second">The other.</param>
/// <param name="FirstDrop">How far the log density falls from the first to the lowest point between them, beyond what chance explains.</param>
/// <param name="SecondDrop">The same from the second.</param>
internal sealed record Saddle(int First, int Second, double FirstDrop, double SecondDrop)
{
    private const int LeastWindow = 2, LargestWindow = 400;

    // The most that chance lowers the least of several windows, in their standard error and in log density.
    private const double Chance = 3.5, MostDoubt = 1.7;

    /// <summary>Null if either component has too few particles to tell.</summary>
    public static Saddle? Between(Mixture mixture, int first, int second, ILookup<int, ModePoint> members)
    {
        double[] direction = Discriminant(mixture, first, second);
        double[] Project(int component) => [.. members[component].Select(point => Vectors.Dot(direction, point.Place)).Order()];
        double[] one = Project(first), other = Project(second), both = [.. one.Concat(other).Order()];
        if (one.Length == 0 || other.Length == 0 || both.Length <= LeastWindow)
        {
            return null;
        }

        int window = Math.Clamp(Math.Min(one.Length, other.Length) / 3, LeastWindow, LargestWindow);
        int WindowAt(double[] own) => Math.Clamp(Array.BinarySearch(both, own[own.Length / 2]) - window / 2, 0, both.Length - 1 - window);
        double Height(int start) => -Math.Log(both[start + window] - both[start] + 1e-300);

        (int from, int to) = (WindowAt(one), WindowAt(other));
        double lowest = Enumerable.Range(Math.Min(from, to), Math.Abs(to - from) + 1).Min(Height);
        double doubt = Math.Min(MostDoubt, Chance / Math.Sqrt(window));
        return new Saddle(first, second, Math.Max(0, Height(from) - lowest - doubt), Math.Max(0, Height(to) - lowest - doubt));
    }

    // Fisher's: the difference of the means, divided by the sum of the covariances.
    private static double[] Discriminant(Mixture mixture, int first, int second)
    {
        int c = mixture.Dimensions;
        double[] covariance = new double[c * c], whitener = new double[c * c], difference = new double[c], whitened = new double[c], direction = new double[c];
        Roots.AddSquare(covariance, mixture.Root(first), c);
        Roots.AddSquare(covariance, mixture.Root(second), c);
        Matrices.Whiten(covariance, c, whitener);
        Vectors.Combine(difference, 1, mixture.Mean(second), -1, mixture.Mean(first));
        Matrices.MultiplyTransposed(whitener, difference, c, whitened);
        Matrices.Multiply(whitened, whitener, c, direction);
        return direction;
    }
}

/// <summary>A particle as the search for modes sees it.</summary>
/// <param name="Place">Its coordinates in a mixture.</param>
/// <param name="Component">The component that has the largest share of it.</param>
/// <param name="Height">The mixture's log density there.</param>
internal sealed record ModePoint(double[] Place, int Component, double Height);
