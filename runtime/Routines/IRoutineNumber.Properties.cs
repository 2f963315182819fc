using System.Numerics;

namespace DaruffGen.CompilerServices;

// The constants, and the questions that the value at the expansion point answers.
public partial interface IRoutineNumber<TSelf>
{
    static int INumberBase<TSelf>.Radix => 2;

    static TSelf IAdditiveIdentity<TSelf, TSelf>.AdditiveIdentity => From(0);

    static TSelf IMultiplicativeIdentity<TSelf, TSelf>.MultiplicativeIdentity => From(1);

    static TSelf INumberBase<TSelf>.One => From(1);

    static TSelf INumberBase<TSelf>.Zero => From(0);

    static TSelf ISignedNumber<TSelf>.NegativeOne => From(-1);

    static TSelf IFloatingPointConstants<TSelf>.E => From(double.E);

    static TSelf IFloatingPointConstants<TSelf>.Pi => From(double.Pi);

    static TSelf IFloatingPointConstants<TSelf>.Tau => From(double.Tau);

    static TSelf IMinMaxValue<TSelf>.MinValue => From(double.MinValue);

    static TSelf IMinMaxValue<TSelf>.MaxValue => From(double.MaxValue);

    static TSelf IFloatingPointIeee754<TSelf>.Epsilon => From(double.Epsilon);

    static TSelf IFloatingPointIeee754<TSelf>.NaN => From(double.NaN);

    static TSelf IFloatingPointIeee754<TSelf>.NegativeInfinity => From(double.NegativeInfinity);

    static TSelf IFloatingPointIeee754<TSelf>.NegativeZero => From(double.NegativeZero);

    static TSelf IFloatingPointIeee754<TSelf>.PositiveInfinity => From(double.PositiveInfinity);

    private IFloatingPoint<double> Bits => Run.Current.Rounded(Value);

    static bool INumberBase<TSelf>.IsCanonical(TSelf value) => true;

    static bool INumberBase<TSelf>.IsComplexNumber(TSelf value) => false;

    static bool INumberBase<TSelf>.IsImaginaryNumber(TSelf value) => false;

    static bool INumberBase<TSelf>.IsZero(TSelf value) => Run.Current.Tested(value.Value, 0) == 0;

    static bool INumberBase<TSelf>.IsNegative(TSelf value) => double.IsNegative(Run.Current.Tested(value.Value, 0));

    static bool INumberBase<TSelf>.IsPositive(TSelf value) => double.IsPositive(Run.Current.Tested(value.Value, 0));

    static bool INumberBase<TSelf>.IsInteger(TSelf value) => double.IsInteger(Run.Current.Whole(value.Value));

    static bool INumberBase<TSelf>.IsEvenInteger(TSelf value) => double.IsEvenInteger(Run.Current.Whole(value.Value));

    static bool INumberBase<TSelf>.IsOddInteger(TSelf value) => double.IsOddInteger(Run.Current.Whole(value.Value));

    static bool INumberBase<TSelf>.IsFinite(TSelf value) => double.IsFinite(At(value));

    static bool INumberBase<TSelf>.IsInfinity(TSelf value) => double.IsInfinity(At(value));

    static bool INumberBase<TSelf>.IsNaN(TSelf value) => double.IsNaN(At(value));

    static bool INumberBase<TSelf>.IsNegativeInfinity(TSelf value) => double.IsNegativeInfinity(At(value));

    static bool INumberBase<TSelf>.IsPositiveInfinity(TSelf value) => double.IsPositiveInfinity(At(value));

    static bool INumberBase<TSelf>.IsNormal(TSelf value) => double.IsNormal(At(value));

    static bool INumberBase<TSelf>.IsSubnormal(TSelf value) => double.IsSubnormal(At(value));

    static bool INumberBase<TSelf>.IsRealNumber(TSelf value) => double.IsRealNumber(At(value));

    int IFloatingPoint<TSelf>.GetExponentByteCount() => Bits.GetExponentByteCount();

    int IFloatingPoint<TSelf>.GetExponentShortestBitLength() => Bits.GetExponentShortestBitLength();

    int IFloatingPoint<TSelf>.GetSignificandBitLength() => Bits.GetSignificandBitLength();

    int IFloatingPoint<TSelf>.GetSignificandByteCount() => Bits.GetSignificandByteCount();

    bool IFloatingPoint<TSelf>.TryWriteExponentBigEndian(Span<byte> destination, out int bytesWritten) =>
        Bits.TryWriteExponentBigEndian(destination, out bytesWritten);

    bool IFloatingPoint<TSelf>.TryWriteExponentLittleEndian(Span<byte> destination, out int bytesWritten) =>
        Bits.TryWriteExponentLittleEndian(destination, out bytesWritten);

    bool IFloatingPoint<TSelf>.TryWriteSignificandBigEndian(Span<byte> destination, out int bytesWritten) =>
        Bits.TryWriteSignificandBigEndian(destination, out bytesWritten);

    bool IFloatingPoint<TSelf>.TryWriteSignificandLittleEndian(Span<byte> destination, out int bytesWritten) =>
        Bits.TryWriteSignificandLittleEndian(destination, out bytesWritten);
}
