namespace DaruffGen;

/// <summary>How far the argument of a function must move for the function to change its course, as its series tells.</summary>
/// <param name="Distance">To the singular point, or 1 for a function without one, such as the sine.</param>
/// <param name="IsSingular">Whether the distance may be that to a singular point.</param>
/// <param name="IsEntire">Whether the function may have none. A short series can leave both open, and a straight one is neither.</param>
internal readonly record struct Reach(double Distance, bool IsSingular, bool IsEntire)
{
    public static Reach Entire => new(1, IsSingular: false, IsEntire: true);

    /// <summary>That of a function that is singular at zero.</summary>
    public static Reach ToZero(double at) => new(Math.Abs(at), IsSingular: true, IsEntire: false);

    public static Reach Of(ReadOnlySpan<double> terms, double unit, double at)
    {
        // Powers and logarithms are the series that take their unit from the argument.
        double size = Math.Abs(at);
        if (unit != 1)
        {
            return ToZero(at);
        }

        if (terms.Length > 3 && terms[1] != 0 && terms[2] == 0 && terms[3] == 0)
        {
            return new(1, IsSingular: false, IsEntire: false);
        }

        // Such as the arc cosine beside 1, or the tangent beside a pole.
        if (terms.Length > 2 && Math.Abs(terms[1]) > 1 && Math.Abs(terms[2]) > 2 * Math.Abs(terms[1]))
        {
            return ToZero(terms[1] / terms[2]);
        }

        if (size is >= 1 and < 2)
        {
            bool power = terms.Length <= 3 || Math.Abs((2 * terms[2] / terms[1] - 3 * terms[3] / terms[2]) * at - 1) < 1e-9;
            return new(size, power, IsEntire: terms.Length <= 3 || !power);
        }

        return Entire;
    }
}
