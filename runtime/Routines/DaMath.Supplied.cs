namespace DaruffGen;

public static partial class DaMath
{
    /// <summary>A partial derivative of a function at a point.</summary>
    /// <param name="point">The value of each argument.</param>
    /// <param name="orders">How often it is differentiated by each argument. With all zero, the result is the function itself.</param>
    public delegate double Derivative(ReadOnlySpan<double> point, ReadOnlySpan<int> orders);

    /// <summary>Lets a model call a function whose source is out of reach, such as a spline of another library.</summary>
    /// <param name="x">The argument.</param>
    /// <param name="derivatives">The function, its first derivative, its second, and so on. They get plain numbers.</param>
    public static double Supplied(double x, params ReadOnlySpan<Func<double, double>> derivatives) =>
        derivatives.IsEmpty ? throw new ArgumentException("Give the function, and then its derivatives.", nameof(derivatives)) : derivatives[0](x);

    /// <summary>The same for a function of several arguments, or for one whose derivatives are known to any order.</summary>
    /// <param name="x">The arguments.</param>
    /// <param name="derivative">Gives each derivative that is needed, or NaN if it cannot.</param>
    public static double Supplied(ReadOnlySpan<double> x, Derivative derivative)
    {
        ArgumentNullException.ThrowIfNull(derivative);
        return derivative(x, stackalloc int[x.Length]);
    }

    /// <summary>
    /// In a model, the value of x with its derivatives dropped, which may then be passed to any code. It suits the first guess of an
    /// iteration, or the choice of a cell in a table.
    /// </summary>
    public static double Frozen(double x) => x;
}
