using DaruffGen.CompilerServices;

namespace DaruffGen;

public static partial class DaMath
{
    /// <inheritdoc cref="Erf(double)"/>
    public static T Erf<T>(T x)
        where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.Erf, nameof(Erf), in x);

    /// <inheritdoc cref="Erfc(double)"/>
    public static T Erfc<T>(T x)
        where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.Erfc, nameof(Erfc), in x);

    /// <inheritdoc cref="Sinc(double)"/>
    public static T Sinc<T>(T x)
        where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.Sinc, nameof(Sinc), in x);

    /// <inheritdoc cref="WrapAngle(double)"/>
    public static T WrapAngle<T>(T angle)
        where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.WithConstantPart(angle, WrapAngle(angle.ConstantPart));

    /// <inheritdoc cref="RotationExp(double, double, double)"/>
    public static (T X, T Y, T Z, T W) RotationExp<T>(T x, T y, T z)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        T s = DaOperations.Scale(0.25, x * x + y * y + z * z);
        T scale = DaOperations.Scale(0.5, DaOperations.Apply((at, terms) => Series.Stumpff(at, 1, terms), nameof(RotationExp), in s));
        return (scale * x, scale * y, scale * z, DaOperations.Apply((at, terms) => Series.Stumpff(at, 0, terms), nameof(RotationExp), in s));
    }
}
