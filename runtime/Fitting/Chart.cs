using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The unknowns p of a fit, and the state that they stand for: an origin, moved by B·p. First come the free states in their own
/// units. The rest are the columns of the prior's square root, so the prior is their squared length, and what it holds fixed has no
/// unknown at all. A quaternion moves along an arc of its sphere, by three coordinates.
/// </summary>
internal sealed class Chart
{
    private readonly ModelDescription model;
    private readonly int n;
    private readonly double[] origin;
    private readonly int[] freeStates;
    private readonly double[] root;
    private readonly int[] pivots;

    private Chart(ModelDescription model, double[] origin, int[] freeStates, double[] covariance)
    {
        this.model = model;
        this.origin = origin;
        n = model.States;
        Manifold.Normalize(model, origin);
        foreach (int first in model.Quaternions)
        {
            ProjectOnSphere(first, covariance);
        }

        this.freeStates = [.. freeStates.Where(state => !model.Quaternions.Contains(state - 3))];
        root = new double[n * n];
        int[] order = new int[n];
        pivots = order[..Matrices.Factor(covariance, n, root, order)];
    }

    /// <summary>The number of unknowns that have no prior.</summary>
    public int Free => freeStates.Length;

    public int Unknowns => Free + pivots.Length;

    public static Chart WithoutPrior(ModelDescription model, ReadOnlySpan<double> guess) =>
        WithPrior(model, guess, [.. Enumerable.Repeat(double.NaN, model.States)], new double[model.States * model.States]);

    public static Chart WithPrior(
        ModelDescription model, ReadOnlySpan<double> guess, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        int n = model.States;
        Vectors.RequireLength(mean, n, nameof(mean));
        Vectors.RequireLength(covariance, n * n, nameof(covariance));
        RequireQuaternions(model, mean, nameof(mean));

        double[] origin = [.. mean], known = [.. covariance];
        int[] free = [.. Enumerable.Range(0, n).Where(state => double.IsNaN(origin[state]))];
        foreach (int state in free)
        {
            origin[state] = model.IsOnManifold(state) ? guess[state] : 0;
            for (int other = 0; other < n; other++)
            {
                known[state * n + other] = known[other * n + state] = 0;
            }
        }

        Vectors.RequireFinite(origin, n, nameof(mean));
        Matrices.RequireCovariance(known, n, nameof(covariance));
        Matrices.Symmetrize(known, n);
        return new Chart(model, origin, free, known);
    }

    public static void RequireQuaternions(ModelDescription model, ReadOnlySpan<double> state, string name)
    {
        foreach (int first in model.Quaternions)
        {
            ReadOnlySpan<double> q = state.Slice(first, 4);
            if (!q.ContainsAnyExcept(0.0) || q.Count(double.NaN) is not (0 or 4))
            {
                throw new ArgumentException($"States {first} to {first + 3} are a unit quaternion, but '{name}' has none there.", name);
            }
        }
    }

    /// <summary>The unknowns of a state, leaving out what the prior holds fixed.</summary>
    public double[] ParametersOf(ReadOnlySpan<double> state)
    {
        double[] offset = OffsetOf(state), unknowns = new double[Unknowns];
        for (int j = 0; j < Free; j++)
        {
            unknowns[j] = offset[freeStates[j]];
        }

        Span<double> spread = unknowns.AsSpan(Free);
        foreach ((int column, int row) in pivots.Index())
        {
            spread[column] = (offset[row] - Vectors.Dot(spread[..column], root.AsSpan(row * n))) / root[row * n + column];
        }

        return unknowns;
    }

    /// <summary>Writes the state of some unknowns, and its slopes in them as the first columns of an n × n matrix.</summary>
    public void Place(ReadOnlySpan<double> unknowns, Span<double> state, Span<double> slopes)
    {
        slopes.Clear();
        for (int j = 0; j < Free; j++)
        {
            slopes[freeStates[j] * n + j] = 1;
        }

        for (int i = 0; i < n; i++)
        {
            root.AsSpan(i * n, pivots.Length).CopyTo(slopes[(i * n + Free)..]);
            bool isQuaternion = model.Quaternions.AsSpan().ContainsAnyInRange(i - 3, i);
            state[i] = (isQuaternion ? 0 : origin[i]) + Vectors.Dot(unknowns, slopes[(i * n)..]);
        }

        foreach (int first in model.Quaternions)
        {
            FollowArc(origin.AsSpan(first, 4), state.Slice(first, 4), slopes.Slice(first * n, 4 * n));
        }

        Manifold.Normalize(model, state);
    }

    // The variance along the quaternion itself is dropped, and with it the rounding that it leaves on the sphere.
    private void ProjectOnSphere(int first, Span<double> covariance)
    {
        const double Rounding = 1e-14;
        double total = 0;
        for (int i = first; i < first + 4; i++)
        {
            total += covariance[i * (n + 1)];
        }

        Tangent.Project(origin.AsSpan(first, 4), first, covariance, n);
        for (int i = first; i < first + 4; i++)
        {
            covariance[i * (n + 1)] = covariance[i * (n + 1)] > Rounding * total ? covariance[i * (n + 1)] : 0;
        }
    }

    private double[] OffsetOf(ReadOnlySpan<double> state)
    {
        double[] normal = [.. state], offset = new double[n];
        Manifold.Normalize(model, normal);
        Vectors.Combine(offset, 1, normal, -1, origin);
        foreach (int angle in model.Angles)
        {
            offset[angle] = DaMath.WrapAngle(offset[angle]);
        }

        foreach (int first in model.Quaternions)
        {
            ReadOnlySpan<double> centre = origin.AsSpan(first, 4), q = normal.AsSpan(first, 4);
            Vectors.Scale(offset.AsSpan(first, 4), Vectors.Dot(centre, q) < 0 ? -1 : 1, q);
            Tangent.TakeArc(centre, offset.AsSpan(first, 4));
        }

        return offset;
    }

    // Replaces the coordinates v by q = centre·cos θ + v·sin θ / θ, where θ = |v|, and their slopes by those of q.
    private void FollowArc(ReadOnlySpan<double> centre, Span<double> v, Span<double> rows)
    {
        Tangent.Embed(centre, v);
        double square = Vectors.Dot(v, v), angle = Math.Sqrt(square);
        double cos = Math.Cos(angle), sinc = DaMath.Sinc(angle);
        double bend = square < 1e-6 ? -1.0 / 3 + square / 30 : (cos - sinc) / square;

        Span<double> column = stackalloc double[4];
        for (int j = 0; j < Unknowns; j++)
        {
            for (int i = 0; i < 4; i++)
            {
                column[i] = rows[i * n + j];
            }

            Tangent.Embed(centre, column);
            double along = Vectors.Dot(v, column);
            for (int i = 0; i < 4; i++)
            {
                rows[i * n + j] = sinc * column[i] + along * (bend * v[i] - sinc * centre[i]);
            }
        }

        Vectors.Combine(v, sinc, v, cos, centre);
    }
}
