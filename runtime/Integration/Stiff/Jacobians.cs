using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>The Jacobian of each trajectory of a system, and what it tells of stiffness.</summary>
internal sealed class Jacobians
{
    // The power iteration first turns its vector towards the fastest mode, and then averages its growth.
    private const int Turning = 4, Averaging = 12;

    private const double Nudge = 1e-7;

    // The nudge of a smaller value would underflow.
    private const double LeastSize = 1e-280;

    private readonly Course course;
    private readonly IStiffSystem system;
    private readonly int n;
    private readonly int[] places;
    private readonly double[] matrices;
    private readonly double[] vector;
    private readonly double[] image;
    private readonly double[] centre;
    private readonly double[] centreRates;

    public Jacobians(Course course, IStiffSystem system, StiffLayout layout)
    {
        this.course = course;
        this.system = system;
        Layout = layout;
        n = layout.Rows;
        places = [.. Enumerable.Range(0, layout.Trajectories * n).Select(i => layout.IndexOf(i / n, i % n))];
        matrices = new double[places.Length * n];
        vector = new double[n];
        image = new double[n];
        centre = new double[places.Length];
        centreRates = new double[places.Length];
    }

    public StiffLayout Layout { get; }

    /// <summary>The Jacobian of one trajectory, by rows.</summary>
    public Span<double> Of(int trajectory) => matrices.AsSpan(trajectory * n * n, n * n);

    /// <summary>Takes the system's own Jacobians at its point, an offset after the start of the step. A kink has no slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(double offset)
    {
        if (course.System.Lookout is { IsSliding: true })
        {
            Difference(offset);
            return;
        }

        ReadOnlySpan<double> point = course.System.Point;
        double time = course.TimeAt(offset);
        for (int trajectory = 0; trajectory < Layout.Trajectories; trajectory++)
        {
            for (int row = 0; row < n; row++)
            {
                vector[row] = point[places[(trajectory * n) + row]];
            }

            system.Differentiate(time, vector, Of(trajectory));
        }

        DropNonFinite();
    }

    /// <summary>Takes them from differences of the rates, which also see what the system does beyond its equations.</summary>
    public void Difference(double offset)
    {
        Span<double> point = course.System.Point, rate = course.System.Rate;
        course.Evaluate(offset);
        for (int i = 0; i < places.Length; i++)
        {
            centre[i] = point[places[i]];
            centreRates[i] = rate[places[i]];
        }

        for (int column = 0; column < n; column++)
        {
            for (int i = column; i < places.Length; i += n)
            {
                double size = Math.Abs(centre[i]) + Math.Abs(offset * centreRates[i]);
                point[places[i]] += Nudge * (size > 0 ? Math.Max(size, LeastSize) : 1);
            }

            course.Evaluate(offset);
            for (int i = 0; i < places.Length; i++)
            {
                int moved = (i / n * n) + column;
                matrices[(i * n) + column] = (rate[places[i]] - centreRates[i]) / (point[places[moved]] - centre[moved]);
            }

            for (int i = column; i < places.Length; i += n)
            {
                point[places[i]] = centre[i];
            }
        }

        DropNonFinite();
    }

    /// <summary>Writes the diagonal of each Jacobian, one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyDiagonals(Span<double> diagonals)
    {
        for (int first = 0; first < places.Length; first += n)
        {
            for (int row = 0; row < n; row++)
            {
                diagonals[first + row] = matrices[((first + row) * n) + row];
            }
        }
    }

    /// <summary>The sum of the rates at which a trajectory's modes decay along the course.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Damping(int trajectory)
    {
        ReadOnlySpan<double> jacobian = Of(trajectory);
        double trace = 0;
        for (int i = 0; i < jacobian.Length; i += n + 1)
        {
            trace += jacobian[i];
        }

        return -course.Direction * trace;
    }

    /// <summary>Roughly the size of a Jacobian's largest eigenvalue, by power iteration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Radius(int trajectory)
    {
        for (int row = 0; row < n; row++)
        {
            // Uneven and alternating, as the fastest mode of a chain of cells is.
            vector[row] = (row % 2 == 0 ? 1 : -1) * (1 + (1.0 / (row + 2)));
        }

        double growth = 1;
        for (int turn = 0; turn < Turning + Averaging; turn++)
        {
            double size = Apply(Of(trajectory));
            if (!double.IsNormal(size))
            {
                return 0;
            }

            growth *= turn < Turning ? 1 : Math.Sqrt(size);
        }

        return Math.Pow(growth, 2.0 / Averaging);
    }

    // Multiplies the vector by a matrix, and returns the size by which it is then divided.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Apply(ReadOnlySpan<double> matrix)
    {
        double size = 0;
        for (int row = 0; row < n; row++)
        {
            image[row] = Vectors.Dot(vector, matrix[(row * n)..]);
            size += Math.Abs(image[row]);
        }

        Vectors.Scale(vector, 1 / size, image);
        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropNonFinite()
    {
        foreach (ref double slope in matrices.AsSpan())
        {
            slope = double.IsFinite(slope) ? slope : 0;
        }
    }
}
