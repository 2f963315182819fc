using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Functions that models may call beside those of <see cref="Math"/>, on doubles and on DA types.</summary>
public static partial class DaMath
{
    /// <summary>The same angle in radians, from −π to π.</summary>
    public static double WrapAngle(double angle) => double.Ieee754Remainder(angle, 2 * Math.PI);

    /// <inheritdoc cref="WrapAngle(double)"/>
    public static T WrapAngle<T>(T angle)
        where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.WithConstantPart(angle, WrapAngle(angle.ConstantPart));

    /// <summary>The unit quaternion, scalar last, of a rotation vector in radians. It is smooth at zero.</summary>
    public static (double X, double Y, double Z, double W) RotationExp(double x, double y, double z)
    {
        double s = 0.25 * (x * x + y * y + z * z), scale = 0.5 * Series.Stumpff(s, 1);
        return (scale * x, scale * y, scale * z, Series.Stumpff(s, 0));
    }

    /// <inheritdoc cref="RotationExp(double, double, double)"/>
    public static (T X, T Y, T Z, T W) RotationExp<T>(T x, T y, T z)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        T s = DaOperations.Scale(0.25, x * x + y * y + z * z);
        T scale = DaOperations.Scale(0.5, DaOperations.Apply(Series.Stumpff, nameof(RotationExp), in s, 1));
        return (scale * x, scale * y, scale * z, DaOperations.Apply(Series.Stumpff, nameof(RotationExp), in s, 0));
    }
}
