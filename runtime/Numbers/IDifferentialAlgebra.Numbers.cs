using System.Numerics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

// The members of the generic math interfaces that a DA struct does not declare itself. Its own operators take
// their operands by reference, which the interfaces do not allow.
public partial interface IDifferentialAlgebra<TSelf>
{
    static int INumberBase<TSelf>.Radix => 2;

    static TSelf IAdditiveIdentity<TSelf, TSelf>.AdditiveIdentity => 0.0;

    static TSelf IMultiplicativeIdentity<TSelf, TSelf>.MultiplicativeIdentity => 1.0;

    static TSelf ISignedNumber<TSelf>.NegativeOne => -1.0;

    static TSelf IFloatingPointConstants<TSelf>.E => double.E;

    static TSelf IFloatingPointConstants<TSelf>.Pi => double.Pi;

    static TSelf IFloatingPointConstants<TSelf>.Tau => double.Tau;

    static TSelf IFloatingPointIeee754<TSelf>.Epsilon => double.Epsilon;

    static TSelf IFloatingPointIeee754<TSelf>.NaN => double.NaN;

    static TSelf IFloatingPointIeee754<TSelf>.NegativeInfinity => double.NegativeInfinity;

    static TSelf IFloatingPointIeee754<TSelf>.NegativeZero => double.NegativeZero;

    static TSelf IFloatingPointIeee754<TSelf>.PositiveInfinity => double.PositiveInfinity;

    private IFloatingPoint<double> Number => ConstantPart;

    static TSelf IAdditionOperators<TSelf, TSelf, TSelf>.operator +(TSelf left, TSelf right) => DaOperations.Add(in left, 1, in right);

    static TSelf ISubtractionOperators<TSelf, TSelf, TSelf>.operator -(TSelf left, TSelf right) => DaOperations.Add(in left, -1, in right);

    static TSelf IMultiplyOperators<TSelf, TSelf, TSelf>.operator *(TSelf left, TSelf right) => DaOperations.Multiply(in left, in right);

    static TSelf IDivisionOperators<TSelf, TSelf, TSelf>.operator /(TSelf left, TSelf right) => DaOperations.Divide(in left, in right);

    static TSelf IModulusOperators<TSelf, TSelf, TSelf>.operator %(TSelf left, TSelf right) =>
        DaOperations.Apply(Elementary.Remainder, "Remainder", in left, in right);

    static TSelf IUnaryNegationOperators<TSelf, TSelf>.operator -(TSelf value) => DaOperations.Scale(-1, in value);

    static bool IComparisonOperators<TSelf, TSelf, bool>.operator <(TSelf left, TSelf right) => left.ConstantPart < right.ConstantPart;

    static bool IComparisonOperators<TSelf, TSelf, bool>.operator <=(TSelf left, TSelf right) => left.ConstantPart <= right.ConstantPart;

    static bool IComparisonOperators<TSelf, TSelf, bool>.operator >(TSelf left, TSelf right) => left.ConstantPart > right.ConstantPart;

    static bool IComparisonOperators<TSelf, TSelf, bool>.operator >=(TSelf left, TSelf right) => left.ConstantPart >= right.ConstantPart;

    int IComparable<TSelf>.CompareTo(TSelf other) => ConstantPart.CompareTo(other.ConstantPart);

    int IComparable.CompareTo(object? obj) => ConstantPart.CompareTo(obj is TSelf other ? other.ConstantPart : obj);

    static bool INumberBase<TSelf>.IsCanonical(TSelf value) => true;

    static bool INumberBase<TSelf>.IsComplexNumber(TSelf value) => false;

    static bool INumberBase<TSelf>.IsImaginaryNumber(TSelf value) => false;

    static bool INumberBase<TSelf>.IsRealNumber(TSelf value) => !TSelf.IsNaN(value);

    static bool INumberBase<TSelf>.IsZero(TSelf value) => value == TSelf.Zero;

    static bool INumberBase<TSelf>.IsInteger(TSelf value) => double.IsInteger(value.ConstantPart) && IsConstant(value);

    static bool INumberBase<TSelf>.IsEvenInteger(TSelf value) => double.IsEvenInteger(value.ConstantPart) && IsConstant(value);

    static bool INumberBase<TSelf>.IsOddInteger(TSelf value) => double.IsOddInteger(value.ConstantPart) && IsConstant(value);

    static bool INumberBase<TSelf>.IsNegative(TSelf value) => double.IsNegative(value.ConstantPart);

    static bool INumberBase<TSelf>.IsPositive(TSelf value) => double.IsPositive(value.ConstantPart);

    static bool INumberBase<TSelf>.IsNormal(TSelf value) => double.IsNormal(value.ConstantPart);

    static bool INumberBase<TSelf>.IsSubnormal(TSelf value) => double.IsSubnormal(value.ConstantPart);

    static bool INumberBase<TSelf>.IsInfinity(TSelf value) => double.IsInfinity(value.ConstantPart);

    static bool INumberBase<TSelf>.IsNegativeInfinity(TSelf value) => double.IsNegativeInfinity(value.ConstantPart);

    static bool INumberBase<TSelf>.IsPositiveInfinity(TSelf value) => double.IsPositiveInfinity(value.ConstantPart);

    static int IFloatingPointIeee754<TSelf>.ILogB(TSelf x) => Math.ILogB(x.ConstantPart);

    static TSelf IFloatingPointIeee754<TSelf>.BitDecrement(TSelf x) => DaOperations.WithConstantPart(x, Math.BitDecrement(x.ConstantPart));

    static TSelf IFloatingPointIeee754<TSelf>.BitIncrement(TSelf x) => DaOperations.WithConstantPart(x, Math.BitIncrement(x.ConstantPart));

    static TSelf IFloatingPoint<TSelf>.Round(TSelf x, int digits, MidpointRounding mode) => Math.Round(x.ConstantPart, digits, mode);

    // The inherited forms of these would pick a side in silence where two polynomials cross.
    static TSelf INumber<TSelf>.MaxNative(TSelf x, TSelf y) => TSelf.Max(x, y);

    static TSelf INumber<TSelf>.MaxNumber(TSelf x, TSelf y) => TSelf.IsNaN(x) ? y : TSelf.IsNaN(y) ? x : TSelf.Max(x, y);

    static TSelf INumberBase<TSelf>.MaxMagnitudeNumber(TSelf x, TSelf y) => TSelf.IsNaN(x) ? y : TSelf.IsNaN(y) ? x : TSelf.MaxMagnitude(x, y);

    static TSelf INumber<TSelf>.MinNative(TSelf x, TSelf y) => TSelf.Min(x, y);

    static TSelf INumber<TSelf>.MinNumber(TSelf x, TSelf y) => TSelf.IsNaN(x) ? y : TSelf.IsNaN(y) ? x : TSelf.Min(x, y);

    static TSelf INumberBase<TSelf>.MinMagnitudeNumber(TSelf x, TSelf y) => TSelf.IsNaN(x) ? y : TSelf.IsNaN(y) ? x : TSelf.MinMagnitude(x, y);

    static TSelf INumber<TSelf>.ClampNative(TSelf value, TSelf min, TSelf max) => TSelf.Clamp(value, min, max);

    int IFloatingPoint<TSelf>.GetExponentByteCount() => Number.GetExponentByteCount();

    int IFloatingPoint<TSelf>.GetExponentShortestBitLength() => Number.GetExponentShortestBitLength();

    int IFloatingPoint<TSelf>.GetSignificandBitLength() => Number.GetSignificandBitLength();

    int IFloatingPoint<TSelf>.GetSignificandByteCount() => Number.GetSignificandByteCount();

    bool IFloatingPoint<TSelf>.TryWriteExponentBigEndian(Span<byte> destination, out int bytesWritten) =>
        Number.TryWriteExponentBigEndian(destination, out bytesWritten);

    bool IFloatingPoint<TSelf>.TryWriteExponentLittleEndian(Span<byte> destination, out int bytesWritten) =>
        Number.TryWriteExponentLittleEndian(destination, out bytesWritten);

    bool IFloatingPoint<TSelf>.TryWriteSignificandBigEndian(Span<byte> destination, out int bytesWritten) =>
        Number.TryWriteSignificandBigEndian(destination, out bytesWritten);

    bool IFloatingPoint<TSelf>.TryWriteSignificandLittleEndian(Span<byte> destination, out int bytesWritten) =>
        Number.TryWriteSignificandLittleEndian(destination, out bytesWritten);

    private static bool IsConstant(in TSelf value) => Polynomials.IsConstant(DaOperations.Read(in value));
}
