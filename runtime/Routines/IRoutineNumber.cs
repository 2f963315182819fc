using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

/// <summary>
/// A double of a routine as a number type of its own, with which generic math of any assembly is called. The generator implements
/// this on a struct that holds one double, and gives it the functions.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public partial interface IRoutineNumber<TSelf> : IFloatingPointIeee754<TSelf>, IMinMaxValue<TSelf>
    where TSelf : unmanaged, IRoutineNumber<TSelf>
{
    /// <summary>The double.</summary>
    double Value { get; }

    static TSelf IAdditionOperators<TSelf, TSelf, TSelf>.operator +(TSelf left, TSelf right) => Keep(Of(left) + Of(right));

    static TSelf ISubtractionOperators<TSelf, TSelf, TSelf>.operator -(TSelf left, TSelf right) => Keep(Of(left) - Of(right));

    static TSelf IMultiplyOperators<TSelf, TSelf, TSelf>.operator *(TSelf left, TSelf right) => Keep(Of(left) * Of(right));

    static TSelf IDivisionOperators<TSelf, TSelf, TSelf>.operator /(TSelf left, TSelf right) =>
        Keep(Run.Current.Divide(Of(left), Of(right), Run.Current.GenericSite));

    static TSelf IUnaryNegationOperators<TSelf, TSelf>.operator -(TSelf value) => Keep(-Of(value));

    static TSelf IUnaryPlusOperators<TSelf, TSelf>.operator +(TSelf value) => value;

    static TSelf IIncrementOperators<TSelf>.operator ++(TSelf value) => Keep(Of(value) + 1);

    static TSelf IDecrementOperators<TSelf>.operator --(TSelf value) => Keep(Of(value) - 1);

    static bool IComparisonOperators<TSelf, TSelf, bool>.operator <(TSelf left, TSelf right) => Compare(left, right).IsLess;

    static bool IComparisonOperators<TSelf, TSelf, bool>.operator <=(TSelf left, TSelf right) => Compare(left, right).IsAtMost;

    static bool IComparisonOperators<TSelf, TSelf, bool>.operator >(TSelf left, TSelf right) => Compare(left, right).IsGreater;

    static bool IComparisonOperators<TSelf, TSelf, bool>.operator >=(TSelf left, TSelf right) => Compare(left, right).IsAtLeast;

    static bool IEqualityOperators<TSelf, TSelf, bool>.operator ==(TSelf left, TSelf right) => Compare(left, right).AreEqual;

    static bool IEqualityOperators<TSelf, TSelf, bool>.operator !=(TSelf left, TSelf right) => Compare(left, right).Differ;

    bool IEquatable<TSelf>.Equals(TSelf other) => CompareTo(other) == 0;

    int IComparable<TSelf>.CompareTo(TSelf other) => Run.Current.Order(Value, other.Value);

    int IComparable.CompareTo(object? obj) => obj is TSelf other ? CompareTo(other) : Run.Current.Value(Value).CompareTo(obj);

    static TSelf IFloatingPointIeee754<TSelf>.BitDecrement(TSelf x) => Keep(Run.Current.WithValue(Of(x), Math.BitDecrement(At(x))));

    static TSelf IFloatingPointIeee754<TSelf>.BitIncrement(TSelf x) => Keep(Run.Current.WithValue(Of(x), Math.BitIncrement(At(x))));

    static int IFloatingPointIeee754<TSelf>.ILogB(TSelf x) => Math.ILogB(Run.Current.Rounded(x.Value));

    static TSelf IFloatingPoint<TSelf>.Round(TSelf x, int digits, MidpointRounding mode) => From(Math.Round(Run.Current.Rounded(x.Value), digits, mode));

    static bool INumberBase<TSelf>.TryConvertFromChecked<TOther>(TOther value, out TSelf result) => Convert(double.CreateChecked(value), out result);

    static bool INumberBase<TSelf>.TryConvertFromSaturating<TOther>(TOther value, out TSelf result) => Convert(double.CreateSaturating(value), out result);

    static bool INumberBase<TSelf>.TryConvertFromTruncating<TOther>(TOther value, out TSelf result) => Convert(double.CreateTruncating(value), out result);

    static bool INumberBase<TSelf>.TryConvertToChecked<TOther>(TSelf value, [MaybeNullWhen(false)] out TOther result)
    {
        result = TOther.CreateChecked(Leaving<TOther>(value));
        return true;
    }

    static bool INumberBase<TSelf>.TryConvertToSaturating<TOther>(TSelf value, [MaybeNullWhen(false)] out TOther result)
    {
        result = TOther.CreateSaturating(Leaving<TOther>(value));
        return true;
    }

    static bool INumberBase<TSelf>.TryConvertToTruncating<TOther>(TSelf value, [MaybeNullWhen(false)] out TOther result)
    {
        result = TOther.CreateTruncating(Leaving<TOther>(value));
        return true;
    }

    static TSelf IParsable<TSelf>.Parse(string s, IFormatProvider? provider) => From(double.Parse(s, provider));

    static TSelf ISpanParsable<TSelf>.Parse(ReadOnlySpan<char> s, IFormatProvider? provider) => From(double.Parse(s, provider));

    static TSelf INumberBase<TSelf>.Parse(string s, NumberStyles style, IFormatProvider? provider) => From(double.Parse(s, style, provider));

    static TSelf INumberBase<TSelf>.Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider) => From(double.Parse(s, style, provider));

    static bool IParsable<TSelf>.TryParse(string? s, IFormatProvider? provider, out TSelf result) =>
        double.TryParse(s, provider, out double value) & Convert(value, out result);

    static bool ISpanParsable<TSelf>.TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out TSelf result) =>
        double.TryParse(s, provider, out double value) & Convert(value, out result);

    static bool INumberBase<TSelf>.TryParse(string? s, NumberStyles style, IFormatProvider? provider, out TSelf result) =>
        double.TryParse(s, style, provider, out double value) & Convert(value, out result);

    static bool INumberBase<TSelf>.TryParse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider, out TSelf result) =>
        double.TryParse(s, style, provider, out double value) & Convert(value, out result);

    string IFormattable.ToString(string? format, IFormatProvider? formatProvider) => Run.Current.Value(Value).ToString(format, formatProvider);

    bool ISpanFormattable.TryFormat(Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider) =>
        Run.Current.Value(Value).TryFormat(destination, out charsWritten, format, provider);

    private static TSelf From(double value) => Unsafe.BitCast<double, TSelf>(value);

    private static Term Of(TSelf x) => Run.Current.Of(x.Value);

    private static double At(TSelf x) => Of(x).Value;

    private static TSelf Keep(Term term) => From(term.Run.Keep(term));

    private static Sides Compare(TSelf left, TSelf right) => Run.Current.CompareUnseen(Of(left), Of(right));

    private static bool Convert(double value, out TSelf result)
    {
        result = From(value);
        return true;
    }

    // An integer has no derivatives to lose.
    private static double Leaving<TOther>(TSelf value)
        where TOther : INumberBase<TOther> => Of(value).IsPlain || TOther.IsZero(TOther.CreateTruncating(0.5))
            ? Run.Current.Whole(value.Value)
            : throw new ModelLimitException(
                $"{Run.Current.GenericSite} converts the state to {typeof(TOther).Name}, which loses its derivatives. Keep it in the generic type.");
}
