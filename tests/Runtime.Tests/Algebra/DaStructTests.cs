using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

public partial class DaStructTests
{
    private static readonly Da2x4 X = Da2x4.Variable(0, 3), Y = Da2x4.Variable(1, 4);

    [Fact]
    public void ARangeHasItsClosedFormCoefficients()
    {
        Da2x4 range = Da2x4.Sqrt(X * X + Y * Y);
        Assert.Equal(5, range.ConstantPart);
        Relative(-12.0 / 125, range.Coefficient(1, 1));
        Relative([0.6, 0.8], range.Gradient());
        Relative([16.0 / 125, -12.0 / 125, -12.0 / 125, 9.0 / 125], range.Hessian());
    }

    [Fact]
    public void NumbersMixWithPolynomialsOnEitherSide()
    {
        Da2x4 two = 2, p = X * Y, counter = p;
        Assert.Equal([p + two, p + two, p - two, two - p, p * two, p * two, p * 0.5], [p + 2, 2 + p, p - 2, 2 - p, p * 2, 2 * p, p / 2]);
        Close(two, 2 / p * p);
        Assert.Equal(p + 1, ++counter);
        Assert.Equal(+p, --counter);
        Assert.Equal(12, (double)p);
    }

    [Fact]
    public void AnOperandMayBeTheTarget()
    {
        Da2x4[] values = [X + Y];
        values[0] *= values[0];
        Assert.Equal(X * X + 2 * X * Y + Y * Y, values[0]);
    }

    [Fact]
    public void EqualityTakesAllTermsAndOrderTheConstantPart()
    {
        Assert.True(X != 3 && X - X == 0 && X <= 3 && X >= 3 && X < Y && Y > X);
        Assert.False(X < 3 || X.Equals((object)Y));
        Assert.Equal((X * Y).GetHashCode(), (Y * X).GetHashCode());
        Assert.Equal(Da2x4.Zero.GetHashCode(), (-Da2x4.Zero).GetHashCode());
        Assert.Equal([X, Y], new[] { Y, X }.Order());
        Da2x4 nan = double.NaN, same = nan;
        Assert.True(nan != same && nan.Equals(same) && Da2x4.IsNaN(nan) && !Da2x4.IsFinite(nan));
    }

    [Fact]
    public void GenericConversionsGoThroughTheConstantPart()
    {
        static void Check<T>(T x)
            where T : IFloatingPointIeee754<T>
        {
            Assert.Equal(T.CreateSaturating(1.5m), T.Parse("1.5", null));
            Assert.False(T.TryParse("1 + dx0", null, out _));
            Assert.Equal((3.0, 3, (byte)255), (double.CreateChecked(x), int.CreateChecked(x), byte.CreateSaturating(x * x * x * x * x * x)));
            Assert.Throws<NotSupportedException>(() => T.CreateChecked(Da3x3.Variable(0)));
            Assert.True(T.IsPositive(x) && !T.IsInteger(x) && T.IsOddInteger(T.Floor(x)) && T.IsZero(x - x));
            Assert.Equal(x, T.MaxNumber(T.NaN, x));
            Assert.Equal(0, T.Sign(x - T.Round(x, 1)));
        }

        Check(X);
    }

    [Fact]
    public void TextReadsAsASumInAnyCulture()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        Da2x4 dx = X - 3, dy = Y - 4, p = -1.5 + dx - 0.25 * dx * dy * dy;
        Assert.Equal("-1.5 + dx0 - 0.25 dx0 dx1^2", p.ToString());
        Assert.Equal("-1,50 + 1,00 dx0 - 0,25 dx0 dx1^2", string.Create(commas, $"{p:F2}"));
        Assert.Equal(["0", "-dx1"], [Da2x4.Zero.ToString(), (-dy).ToString()]);
        Assert.Equal([new("1", -1.5), new("dx0", 1), new("dx0 dx1^2", -0.25)], CompilerServices.DaOperations.Terms(p));
    }

    [Fact]
    public void BadIndicesAreRefusedByName()
    {
        Assert.Throws<ArgumentOutOfRangeException>("index", () => Da2x4.Variable(2));
        Assert.Throws<ArgumentException>("exponents", () => X.Coefficient(1));
        Assert.Throws<ArgumentOutOfRangeException>("exponents", () => X.Coefficient(3, 2));
        Assert.Throws<ArgumentOutOfRangeException>("exponents", () => X.Coefficient(-1, 2));
        Assert.Throws<ArgumentOutOfRangeException>("variable", () => X.Derivative(-1));
        Assert.Throws<ArgumentOutOfRangeException>("order", () => X.Truncated(-1));
        Assert.Throws<ArgumentException>("deviation", () => X.Evaluate(1, 2, 3));
    }

    [Fact]
    public void ArithmeticAllocatesNothing()
    {
        static double Work(Da6x8 x, Da6x8 y) => (Da6x8.Atan2(x, y) / Da6x8.Pow(x, y) + Da6x8.Sin(x * y)).Derivative(0).Evaluate(0, 0, 0, 0, 0, 0);

        double first = Work(Da6x8.Variable(0, 1), Da6x8.Variable(5, 2));
        long before = GC.GetAllocatedBytesForCurrentThread();
        double second = Work(Da6x8.Variable(0, 1), Da6x8.Variable(5, 2));
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(first, second);
    }

    [Fact]
    public void AnyKindOfStructWorks()
    {
        static void Check<T>()
            where T : unmanaged, IDifferentialAlgebra<T>
        {
            T x = T.Variable(0, 2);
            Assert.Equal(3 * sizeof(double), Unsafe.SizeOf<T>());
            Assert.Equal([4, 4, 1], Coefficients(x * x));
            Assert.True(T.Sin(x) == T.Sin(x + T.Zero) && x != T.One && x.ConstantPart == 2);
            Relative(Math.Cos(2), T.Sin(x).Coefficient(1));
        }

        Check<Record>();
        Check<Outer<string>.Inner>();
        Check<Sin>();
        Check<Num>();
        Assert.Equal(["1 + dx0", "mine"], [Record.Variable(0, 1).ToString(), default(Sin).ToString()]);
    }

    [DifferentialAlgebra(Variables = 1, Order = 2)]
    private readonly partial record struct Record;

    // Its name and its members are ones that the generator would use.
    [DifferentialAlgebra(Variables = 1, Order = 2)]
    private partial struct Sin
    {
        public const string Zero = "", Storage = "", Product = "", ConstantPart = "";

        public override readonly string ToString() => "mine";
    }

    private static partial class Outer<T>
    {
        [DifferentialAlgebra(Variables = 1, Order = 2)]
        public readonly partial struct Inner;
    }
}
