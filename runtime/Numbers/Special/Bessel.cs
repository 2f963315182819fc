using DaruffGen.CompilerServices;

namespace DaruffGen
{
    public static partial class DaMath
    {
        /// <summary>The Bessel function of the first kind, of order n.</summary>
        public static double BesselJ(int n, double x) => Series.BesselJ(x, n);

        /// <inheritdoc cref="BesselJ(int, double)"/>
        public static T BesselJ<T>(int n, T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.BesselJ, nameof(BesselJ), in x, n);

        /// <summary>The Bessel function of the second kind, of order n. It is NaN for x below 0.</summary>
        public static double BesselY(int n, double x) => Series.BesselY(x, n);

        /// <inheritdoc cref="BesselY(int, double)"/>
        public static T BesselY<T>(int n, T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.BesselY, nameof(BesselY), in x, n);

        /// <summary>The modified Bessel function of the first kind, of order n.</summary>
        public static double BesselI(int n, double x) => Series.BesselI(x, n);

        /// <inheritdoc cref="BesselI(int, double)"/>
        public static T BesselI<T>(int n, T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.BesselI, nameof(BesselI), in x, n);

        /// <summary>The modified Bessel function of the second kind, of order n. It is NaN for x below 0.</summary>
        public static double BesselK(int n, double x) => Series.BesselK(x, n);

        /// <inheritdoc cref="BesselK(int, double)"/>
        public static T BesselK<T>(int n, T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.BesselK, nameof(BesselK), in x, n);
    }
}

namespace DaruffGen.CompilerServices
{
    public static partial class Series
    {
        /// <summary>Jₙ(x), for a whole <paramref name="n"/> held in a double.</summary>
        public static double BesselJ(double x, double n) => RegularBessel.Value(BesselFamily.Ordinary, n, x);

        /// <summary>Expands Jₙ(x).</summary>
        public static double BesselJ(double at, double n, Span<double> terms) => RegularBessel.Expand(BesselFamily.Ordinary, n, at, terms);

        /// <summary>Yₙ(x), for a whole <paramref name="n"/> held in a double.</summary>
        public static double BesselY(double x, double n) => SingularBessel.Value(BesselFamily.Ordinary, n, x);

        /// <summary>Expands Yₙ(x).</summary>
        public static double BesselY(double at, double n, Span<double> terms) => SingularBessel.Expand(BesselFamily.Ordinary, n, at, terms);

        /// <summary>Iₙ(x), for a whole <paramref name="n"/> held in a double.</summary>
        public static double BesselI(double x, double n) => RegularBessel.Value(BesselFamily.Modified, n, x);

        /// <summary>Expands Iₙ(x).</summary>
        public static double BesselI(double at, double n, Span<double> terms) => RegularBessel.Expand(BesselFamily.Modified, n, at, terms);

        /// <summary>Kₙ(x), for a whole <paramref name="n"/> held in a double.</summary>
        public static double BesselK(double x, double n) => SingularBessel.Value(BesselFamily.Modified, n, x);

        /// <summary>Expands Kₙ(x).</summary>
        public static double BesselK(double at, double n, Span<double> terms) => SingularBessel.Expand(BesselFamily.Modified, n, at, terms);
    }
}
