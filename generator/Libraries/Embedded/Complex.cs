// This file is not compiled into the generator. Models read it as the source of the real type, whose other members Stubs declares.
// Generated code calls the real type on values that do not depend on the state, so every member here must be a public one of it.
// Each formula holds in a whole neighbourhood of the points that take it: a special case for a real argument would lose derivatives.
// Where .NET gives 0 at a singular point, the 0 is written as a magnitude, which has that value and no expansion.
// No test uses Math.Abs, whose kink would make a filter treat the axes as the edges of a branch.
namespace System.Numerics;

public readonly partial struct Complex
{
    public static readonly Complex Zero = new(0, 0);
    public static readonly Complex One = new(1, 0);
    public static readonly Complex ImaginaryOne = new(0, 1);

    public Complex(double real, double imaginary)
    {
        Real = real;
        Imaginary = imaginary;
    }

    public double Real { get; }

    public double Imaginary { get; }

    public double Magnitude => double.Hypot(Real, Imaginary);

    public double Phase => Math.Atan2(Imaginary, Real);

    static Complex INumberBase<Complex>.Zero => new(0, 0);

    static Complex INumberBase<Complex>.One => new(1, 0);

    static Complex ISignedNumber<Complex>.NegativeOne => new(-1, 0);

    static Complex IAdditiveIdentity<Complex, Complex>.AdditiveIdentity => new(0, 0);

    static Complex IMultiplicativeIdentity<Complex, Complex>.MultiplicativeIdentity => new(1, 0);

    public static implicit operator Complex(double value) => new(value, 0);

    public static implicit operator Complex(float value) => new(value, 0);

    public static implicit operator Complex(sbyte value) => new(value, 0);

    public static implicit operator Complex(byte value) => new(value, 0);

    public static implicit operator Complex(short value) => new(value, 0);

    public static implicit operator Complex(ushort value) => new(value, 0);

    public static implicit operator Complex(int value) => new(value, 0);

    public static implicit operator Complex(uint value) => new(value, 0);

    public static implicit operator Complex(long value) => new(value, 0);

    public static implicit operator Complex(ulong value) => new(value, 0);

    public static Complex operator +(Complex value) => value;

    public static Complex operator -(Complex value) => new(-value.Real, -value.Imaginary);

    public static Complex operator ++(Complex value) => value + 1.0;

    public static Complex operator --(Complex value) => value - 1.0;

    public static Complex operator +(Complex left, Complex right) => new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    public static Complex operator +(Complex left, double right) => new(left.Real + right, left.Imaginary);

    public static Complex operator +(double left, Complex right) => new(left + right.Real, right.Imaginary);

    public static Complex operator -(Complex left, Complex right) => new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    public static Complex operator -(Complex left, double right) => new(left.Real - right, left.Imaginary);

    public static Complex operator -(double left, Complex right) => new(left - right.Real, -right.Imaginary);

    public static Complex operator *(Complex left, Complex right) => new(
        left.Real * right.Real - left.Imaginary * right.Imaginary,
        left.Imaginary * right.Real + left.Real * right.Imaginary);

    public static Complex operator *(Complex left, double right) => new(left.Real * right, left.Imaginary * right);

    public static Complex operator *(double left, Complex right) => new(left * right.Real, left * right.Imaginary);

    // Dividing through by the larger part of the divisor keeps its square from overflowing.
    public static Complex operator /(Complex left, Complex right)
    {
        double slope = right.Imaginary / right.Real;
        if (slope * slope < 1)
        {
            return left * new Complex(1, -slope) / (right.Real + right.Imaginary * slope);
        }

        double ratio = right.Real / right.Imaginary;
        return left * new Complex(ratio, -1) / (right.Imaginary + right.Real * ratio);
    }

    public static Complex operator /(Complex left, double right) => new(left.Real / right, left.Imaginary / right);

    public static Complex operator /(double left, Complex right) => new Complex(left, 0) / right;

    static Complex IAdditionOperators<Complex, Complex, Complex>.operator checked +(Complex left, Complex right) => left + right;

    static Complex ISubtractionOperators<Complex, Complex, Complex>.operator checked -(Complex left, Complex right) => left - right;

    static Complex IMultiplyOperators<Complex, Complex, Complex>.operator checked *(Complex left, Complex right) => left * right;

    static Complex IDivisionOperators<Complex, Complex, Complex>.operator checked /(Complex left, Complex right) => left / right;

    static Complex IUnaryNegationOperators<Complex, Complex>.operator checked -(Complex value) => -value;

    public static bool operator ==(Complex left, Complex right) => left.Real == right.Real && left.Imaginary == right.Imaginary;

    public static bool operator !=(Complex left, Complex right) => !(left == right);

    public bool Equals(Complex value) => Real.Equals(value.Real) && Imaginary.Equals(value.Imaginary);

    public static Complex Negate(Complex value) => -value;

    public static Complex Add(Complex left, Complex right) => left + right;

    public static Complex Add(Complex left, double right) => left + right;

    public static Complex Add(double left, Complex right) => left + right;

    public static Complex Subtract(Complex left, Complex right) => left - right;

    public static Complex Subtract(Complex left, double right) => left - right;

    public static Complex Subtract(double left, Complex right) => left - right;

    public static Complex Multiply(Complex left, Complex right) => left * right;

    public static Complex Multiply(Complex left, double right) => left * right;

    public static Complex Multiply(double left, Complex right) => left * right;

    public static Complex Divide(Complex dividend, Complex divisor) => dividend / divisor;

    public static Complex Divide(Complex dividend, double divisor) => dividend / divisor;

    public static Complex Divide(double dividend, Complex divisor) => dividend / divisor;

    public static Complex CreateChecked<TOther>(TOther value)
        where TOther : INumberBase<TOther> => value is Complex same ? same : new Complex(double.CreateChecked(value), 0);

    public static Complex CreateSaturating<TOther>(TOther value)
        where TOther : INumberBase<TOther> => value is Complex same ? same : new Complex(double.CreateSaturating(value), 0);

    public static Complex CreateTruncating<TOther>(TOther value)
        where TOther : INumberBase<TOther> => value is Complex same ? same : new Complex(double.CreateTruncating(value), 0);

    public static bool IsFinite(Complex value) => double.IsFinite(value.Real) && double.IsFinite(value.Imaginary);

    public static bool IsInfinity(Complex value) => double.IsInfinity(value.Real) || double.IsInfinity(value.Imaginary);

    public static bool IsNaN(Complex value) => !IsInfinity(value) && !IsFinite(value);

    public static double Abs(Complex value) => value.Magnitude;

    static Complex INumberBase<Complex>.Abs(Complex value) => value.Magnitude;

    static Complex INumberBase<Complex>.MultiplyAddEstimate(Complex left, Complex right, Complex addend) => left * right + addend;

    public static Complex Conjugate(Complex value) => new(value.Real, -value.Imaginary);

    public static Complex Reciprocal(Complex value) =>
        value.Magnitude <= 0 ? new Complex(value.Magnitude, value.Magnitude) : 1.0 / value;

    public static Complex FromPolarCoordinates(double magnitude, double phase) =>
        new(magnitude * Math.Cos(phase), magnitude * Math.Sin(phase));

    public static Complex Exp(Complex value) => FromPolarCoordinates(Math.Exp(value.Real), value.Imaginary);

    public static Complex Log(Complex value) => new(Math.Log(value.Magnitude), value.Phase);

    public static Complex Log(Complex value, double baseValue) => Log(value) / Log(new Complex(baseValue, 0));

    public static Complex Log10(Complex value) => Log(value) / 2.302585092994046;

    public static Complex Pow(Complex value, double power) => Pow(value, new Complex(power, 0));

    // The whole part of the power is taken by products, which stay exact at and near zero, where the logarithm does not.
    public static Complex Pow(Complex value, Complex power)
    {
        const double HighestProduct = 31; // Above the highest order, so that a greater power has no terms at zero.
        double whole = Math.Floor(Math.Min(Math.Max(power.Real, 0), HighestProduct));
        Complex product = new(1, 0), square = value;
        double bits = whole;
        for (int turn = 0; turn < 5; turn++)
        {
            double higher = Math.Floor(bits / 2);
            if (bits > 2 * higher)
            {
                product *= square;
            }

            square *= square;
            bits = higher;
        }

        Complex rest = power - whole;
        if (value.Magnitude <= 0)
        {
            bool isSmooth = rest.Magnitude <= 0 || whole >= HighestProduct;
            return isSmooth ? product : new Complex(value.Magnitude, value.Magnitude);
        }

        return product * Exp(rest * Log(value));
    }

    // The larger part comes from a sum that does not cancel. The negative axis belongs to the upper side.
    public static Complex Sqrt(Complex value)
    {
        if (value.Magnitude <= 0)
        {
            return new Complex(value.Magnitude, value.Magnitude);
        }

        if (value.Real >= 0)
        {
            double real = Math.Sqrt(0.5 * value.Magnitude + 0.5 * value.Real);
            return new Complex(real, value.Imaginary / (2 * real));
        }

        double size = Math.Sqrt(0.5 * value.Magnitude - 0.5 * value.Real);
        double imaginary = value.Imaginary < 0 ? -size : size;
        return new Complex(value.Imaginary / (2 * imaginary), imaginary);
    }

    public static Complex Sin(Complex value) =>
        new(Math.Sin(value.Real) * Math.Cosh(value.Imaginary), Math.Cos(value.Real) * Math.Sinh(value.Imaginary));

    public static Complex Cos(Complex value) =>
        new(Math.Cos(value.Real) * Math.Cosh(value.Imaginary), -Math.Sin(value.Real) * Math.Sinh(value.Imaginary));

    public static Complex Sinh(Complex value) =>
        new(Math.Sinh(value.Real) * Math.Cos(value.Imaginary), Math.Cosh(value.Real) * Math.Sin(value.Imaginary));

    public static Complex Cosh(Complex value) =>
        new(Math.Cosh(value.Real) * Math.Cos(value.Imaginary), Math.Sinh(value.Real) * Math.Sin(value.Imaginary));

    public static Complex Tan(Complex value)
    {
        (double x, double y) = (value.Real, value.Imaginary);
        if (y * y < 1)
        {
            (double cos, double sinh) = (Math.Cos(x), Math.Sinh(y));
            return new Complex(Math.Sin(x) * cos, sinh * Math.Cosh(y)) / (cos * cos + sinh * sinh);
        }

        // Away from the real axis, tan z = ±i (1 − 2w / (1 + w)) with w = exp(±2iz), which is small and cannot overflow.
        double side = y < 0 ? -1 : 1;
        Complex w = Exp(new Complex(-2 * side * y, 2 * side * x));
        return new Complex(0, side) * (1.0 - 2.0 * w / (1.0 + w));
    }

    public static Complex Tanh(Complex value)
    {
        Complex turned = Tan(new Complex(-value.Imaginary, value.Real));
        return new Complex(turned.Imaginary, -turned.Real);
    }

    // Kahan's forms in √(1 − z) and √(1 + z). The cuts belong to the upper side for Asin, and to the lower for Acos.
    public static Complex Asin(Complex value)
    {
        Complex minus = Conjugate(Sqrt(new Complex(1 - value.Real, value.Imaginary)));
        Complex plus = Sqrt(1.0 + value);
        return new Complex(Math.Atan2(value.Real, (minus * plus).Real), Math.Asinh((Conjugate(minus) * plus).Imaginary));
    }

    public static Complex Acos(Complex value)
    {
        Complex minus = Sqrt(1.0 - value);
        Complex plus = Conjugate(Sqrt(new Complex(1 + value.Real, -value.Imaginary)));
        return new Complex(2 * Math.Atan2(minus.Real, plus.Real), Math.Asinh((Conjugate(plus) * minus).Imaginary));
    }

    // The upper cut belongs to the right side, and the lower to the left.
    public static Complex Atan(Complex value)
    {
        (double x, double y) = (value.Real, value.Imaginary);
        double inside = (1 - y) * (1 + y) - x * x;
        double halfTurn = x > 0 || (x >= 0 && y > 0) ? Math.PI : -Math.PI;
        double angle = inside < 0 ? halfTurn + Math.Atan(2 * x / inside) : Math.Atan2(2 * x, inside);
        return new Complex(0.5 * angle, 0.5 * Math.Log(double.Hypot(x, 1 + y) / double.Hypot(x, 1 - y)));
    }
}
