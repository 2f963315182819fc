using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Functions that models may call beside those of <see cref="Math"/>, on doubles and on DA types.</summary>
public static partial class DaMath
{
    /// <summary>The error function.</summary>
    public static double Erf(double x) => ErrorFunction.Erf(x);

    /// <summary>1 − erf x, accurate where it is small.</summary>
    public static double Erfc(double x) => ErrorFunction.Erfc(x);

    /// <summary>sin(x)/x, and 1 at zero.</summary>
    public static double Sinc(double x) => Series.SincAt(x);

    /// <summary>The same angle in radians, from −π to π.</summary>
    public static double WrapAngle(double angle) => double.Ieee754Remainder(angle, 2 * Math.PI);

    /// <summary>The unit quaternion, scalar last, of a rotation vector in radians. It is smooth at zero.</summary>
    public static (double X, double Y, double Z, double W) RotationExp(double x, double y, double z)
    {
        double s = 0.25 * (x * x + y * y + z * z), scale = 0.5 * Series.Stumpff(s, 1);
        return (scale * x, scale * y, scale * z, Series.Stumpff(s, 0));
    }
}
