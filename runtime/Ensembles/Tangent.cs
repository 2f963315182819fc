using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The plane that touches the sphere of unit quaternions at the direction of q. Its three axes are q·i, q·j and q·k, and a
/// fourth coordinate, along q, is held at zero.
/// </summary>
internal static class Tangent
{
    /// <summary>Takes the rows and columns of one quaternion in a covariance to the plane's coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Project(ReadOnlySpan<double> q, int first, Span<double> covariance, int n)
    {
        for (int i = 0; i < n; i++)
        {
            Project(q, covariance[(i * n + first)..], 1);
        }

        for (int i = 0; i < n; i++)
        {
            Project(q, covariance[(first * n + i)..], n);
        }
    }

    /// <summary>Takes a vector from the plane's coordinates back to the quaternion's four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Embed(ReadOnlySpan<double> q, Span<double> vector)
    {
        double scale = 1 / Math.Sqrt(Vectors.Dot(q, q));
        double a = scale * vector[0], b = scale * vector[1], c = scale * vector[2];
        vector[0] = -a * q[1] - b * q[2] - c * q[3];
        vector[1] = a * q[0] - b * q[3] + c * q[2];
        vector[2] = a * q[3] + b * q[0] - c * q[1];
        vector[3] = -a * q[2] + b * q[1] + c * q[0];
    }

    /// <summary>Replaces a unit quaternion on the side of q by the plane's coordinates of the arc from q to it.</summary>
    public static void TakeArc(ReadOnlySpan<double> q, Span<double> point)
    {
        Project(q, point, 1);
        double sine = Math.Min(1, Math.Sqrt(Vectors.Dot(point, point)));
        Vectors.Scale(point, sine > 0 ? Math.Asin(sine) / sine : 1, point);
    }

    /// <summary>Moves a block of points along q onto the sphere. A point that misses the sphere becomes NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Lift(ReadOnlySpan<double> q, Span<double> rows)
    {
        double scale = 1 / Math.Sqrt(Vectors.Dot(q, q));
        Span<Vector<double>> x = rows.AsVectors();
        for (int lane = 0, perRow = x.Length / 4; lane < perRow; lane++)
        {
            Vector<double> along = default, square = default;
            for (int i = 0; i < 4; i++)
            {
                along += x[i * perRow + lane] * (scale * q[i]);
                square += x[i * perRow + lane] * x[i * perRow + lane];
            }

            Vector<double> rise = Vector.SquareRoot(Vector<double>.One - square + along * along) - along;
            for (int i = 0; i < 4; i++)
            {
                x[i * perRow + lane] += rise * (scale * q[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Project(ReadOnlySpan<double> q, Span<double> vector, int stride)
    {
        double scale = 1 / Math.Sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
        double a = scale * vector[0], b = scale * vector[stride], c = scale * vector[2 * stride], d = scale * vector[3 * stride];
        vector[0] = -a * q[1] + b * q[0] + c * q[3] - d * q[2];
        vector[stride] = -a * q[2] - b * q[3] + c * q[0] + d * q[1];
        vector[2 * stride] = -a * q[3] + b * q[2] - c * q[1] + d * q[0];
        vector[3 * stride] = 0;
    }
}
