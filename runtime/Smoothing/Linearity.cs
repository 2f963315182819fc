using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Tells whether lines can stand for the dynamics and the sensors across a smoothed estimate.</summary>
internal sealed class Linearity(PastDynamics dynamics)
{
    // As a share of the σ at the end of a passage, and of a sensor's noise.
    private const double LargestBend = 0.1, LargestDeparture = 0.2;

    // How much a variance of process noise may vary, and the share of a state's variance below which that is no matter.
    private const double LargestVariation = 0.25, Trifle = 1e-3;

    private const int FoldSamples = 16;

    private readonly ModelDescription model = dynamics.Model;
    private readonly int n = dynamics.Model.States;
    private readonly Dictionary<Reading, SigmaReading> sensors = [];

    public bool Holds(Reading reading, Belief belief)
    {
        SigmaReading sensed = sensors.TryGetValue(reading, out SigmaReading? known) ? known : sensors[reading] = new SigmaReading(n, reading);
        if (!sensed.TryCompare(belief.Mean, belief.Root))
        {
            return false;
        }

        double[] bends = new double[sensed.Points.Bends.Length];
        sensed.Whiten(sensed.Points.Bends, bends);
        return bends.Chunk(n).All(row => Vectors.Dot(row, row) <= LargestDeparture * LargestDeparture);
    }

    /// <summary>For a passage whose parameters are chosen, between its smoothed ends.</summary>
    public bool Holds(Passage passage, Belief start, Belief end)
    {
        if (dynamics.IsLinear)
        {
            return true;
        }

        SigmaPoints points = dynamics.Sigma.Points;
        dynamics.Sigma.Move(start.Mean, start.Root, passage.From, passage.To);
        for (int i = 0; i < n; i++)
        {
            // A quaternion's length is not part of the estimate.
            bool isQuaternion = model.Quaternions.AsSpan().ContainsAnyInRange(i - 3, i);
            double sigma = isQuaternion ? end.Sigma(i) + 0.01 : end.Sigma(i);
            if (!(points.BendOf(i) <= (LargestBend * sigma) + (1e-14 * Math.Abs(points.Mean[i]))))
            {
                return false;
            }
        }

        return (!dynamics.HasUnevenNoise || IsEven(passage, points.Points, end)) && !(model.Discrete && Folds(passage, start));
    }

    private static int Orientation(double[] matrix, int n)
    {
        double[][] rows = [.. matrix.Chunk(n)];
        int sign = 1;
        for (int k = 0; k < n && sign != 0; k++)
        {
            int pivot = Enumerable.Range(k, n - k).MaxBy(i => Math.Abs(rows[i][k]));
            (rows[k], rows[pivot]) = (rows[pivot], rows[k]);
            sign *= Math.Sign(rows[k][k]) * (pivot == k ? 1 : -1);
            for (int i = k + 1; i < n && sign != 0; i++)
            {
                Vectors.AddScaled(rows[i], -rows[i][k] / rows[k][k], rows[k]);
            }
        }

        return sign;
    }

    private bool IsEven(Passage passage, Ensemble points, Belief end)
    {
        double length = passage.To - passage.From, duration = model.Discrete ? 1 : length;
        double[] state = new double[n], central = new double[n * n], density = new double[n * n];
        points.Get(0, state);
        model.ProcessNoise!(passage.From, length, state, central);
        for (int point = 1; point < points.Count; point++)
        {
            points.Get(point, state);
            Array.Clear(density);
            model.ProcessNoise(passage.From, length, state, density);
            for (int i = 0, entry = 0; i < n; i++, entry += n + 1)
            {
                double allowed = (LargestVariation * central[entry]) + (Trifle * end.Sigma(i) * end.Sigma(i) / duration);
                if (!(Math.Abs(density[entry] - central[entry]) <= allowed))
                {
                    return false;
                }
            }
        }

        return true;
    }

    // A step that turns over somewhere within the filter's estimate can reach one end from several starts.
    private bool Folds(Passage passage, Belief start)
    {
        if (model.Dynamics is null or { IsLinear: true })
        {
            return false;
        }

        SigmaPoints points = dynamics.Sigma.Points;
        points.Place(passage.Start.Moments.Mean, passage.Start.Moments.Root);
        Ensemble states = passage.Start.Particles ?? points.Points;
        int orientation = OrientationAt(start.Mean, passage);
        for (int p = 0; p < states.Count; p += Math.Max(1, states.Count / FoldSamples))
        {
            double[] state = new double[n];
            states.Get(p, state);
            if (OrientationAt(state, passage) != orientation)
            {
                return true;
            }
        }

        return false;
    }

    private int OrientationAt(double[] state, Passage passage)
    {
        double[] slopes = dynamics.Linearize(state, passage.Start.Moments, passage.From, passage.To).Slopes;
        for (int i = 0; i < n; i++)
        {
            // A state without spread has no slopes, and those of a quaternion lack one direction.
            bool isLeftOut = passage.Start.Moments.Sigma(i) == 0 || model.Quaternions.AsSpan().ContainsAnyInRange(i - 3, i);
            for (int j = 0; j < n && isLeftOut; j++)
            {
                slopes[(i * n) + j] = slopes[(j * n) + i] = i == j ? 1 : 0;
            }
        }

        return Orientation(slopes, n);
    }
}
