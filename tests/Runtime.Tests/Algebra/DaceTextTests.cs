using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

public class DaceTextTests
{
    // Printed by DACE 2.1 at order 3, for the vector (sin(0.5 + x)·exp(y − z), 0, 0.1 + 1e-120·xz − 3e200·y²z).
    private const string FromDace = """
        [[[ 3 vector
             I  COEFFICIENT              ORDER EXPONENTS
             1    4.7942553860420301e-01   0   0  0  0
             2   -4.7942553860420301e-01   1   0  0  1
             3    8.7758256189037276e-01   1   1  0  0
             4    4.7942553860420301e-01   1   0  1  0
             5    2.3971276930210150e-01   2   0  0  2
             6   -8.7758256189037276e-01   2   1  0  1
             7   -4.7942553860420301e-01   2   0  1  1
             8   -2.3971276930210150e-01   2   2  0  0
             9    8.7758256189037276e-01   2   1  1  0
            10    2.3971276930210150e-01   2   0  2  0
            11   -7.9904256434033830e-02   3   0  0  3
            12    4.3879128094518638e-01   3   1  0  2
            13    2.3971276930210150e-01   3   0  1  2
            14    2.3971276930210150e-01   3   2  0  1
            15   -8.7758256189037276e-01   3   1  1  1
            16   -2.3971276930210150e-01   3   0  2  1
            17   -1.4626376031506214e-01   3   3  0  0
            18   -2.3971276930210150e-01   3   2  1  0
            19    4.3879128094518638e-01   3   1  2  0
            20    7.9904256434033830e-02   3   0  3  0
        ------------------------------------------------

                ALL COEFFICIENTS ZERO
        ------------------------------------------------

             I  COEFFICIENT              ORDER EXPONENTS
             1    1.0000000000000001e-01   0   0  0  0
             2   9.9999999999999998e-121   2   1  0  1
             3  -2.9999999999999999e+200   3   0  2  1
        ------------------------------------------------

        ]]]

        """;

    private const string Heading = "     I  COEFFICIENT              ORDER EXPONENTS\n", Rule = "-----\n", Term = "1 2.5 1 1 0 0\n";

    private static readonly Da3x3 X = Da3x3.Variable(0), Y = Da3x3.Variable(1), Z = Da3x3.Variable(2);

    [Fact]
    public void TheOutputOfDaceIsRead()
    {
        Da3x3[] read = TaylorMap.FromDaceText(FromDace, variables: 3, order: 3).ToArray<Da3x3>();
        Close(Da3x3.Sin(0.5 + X) * Da3x3.Exp(Y - Z), read[0], 1e-15);
        Assert.Equal([0, 0.1 + 1e-120 * X * Z - 3e200 * Y * Y * Z], read[1..]);
    }

    [Fact]
    public void TheLinesWrittenAreThoseOfDace()
    {
        // Within a degree DACE has an order of its own, which its reader does not depend on.
        static IEnumerable<string> Unnumbered(string text) =>
            text.Split('\n').Select(line => line.Contains('.') ? line[6..] : line).Order(StringComparer.Ordinal);

        TaylorMap map = TaylorMap.FromDaceText(FromDace, 3, 3);
        Assert.Equal(Unnumbered(FromDace), Unnumbered(map.ToDaceText()));
        Assert.EndsWith($"\n\n{map.ToArray<Da3x3>()[2].ToDaceText()}\n]]]\n", FromDace, StringComparison.Ordinal);
    }

    [Fact]
    public void LineEndsAndAByteOrderMarkDoNotMatter() =>
        Assert.Equal(2.5 * X, Da3x3.FromDaceText("\uFEFF" + ("\n" + Heading + Term + Rule).Replace("\n", "\r\n", StringComparison.Ordinal)));

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.Epsilon)]
    [InlineData(double.MinValue)]
    public void ExtremeValuesSurvive(double value) => Assert.Equal(X + value, Da3x3.FromDaceText((X + value).ToDaceText()));

    [Theory]
    [InlineData("", 1, "heading")]
    [InlineData(Term + Rule, 1, "heading")]
    [InlineData(Heading + Term, 2, "ends before")]
    [InlineData(Heading + "1 2.5 1 1 0\n" + Rule, 2, "3 exponents")]
    [InlineData(Heading + "1 2,5 1 1 0 0\n" + Rule, 2, "'2,5' is not a number")]
    [InlineData(Heading + "1 2.5 1 2 -1 0\n" + Rule, 2, "'-1' is not a whole number")]
    [InlineData(Heading + "1 2.5 2 1 0 0\n" + Rule, 2, "add up")]
    [InlineData(Heading + "1 2.5 4 4 0 0\n" + Rule, 2, "order 3")]
    [InlineData(Heading + Term + Term + Rule, 3, "repeat")]
    [InlineData("[[[ 2 vector\n" + Heading + Term + Rule + "]]]", 5, "announces 2")]
    [InlineData("[[[ 1 vector\n" + Heading + Term + Rule, 4, "do not match")]
    [InlineData("[[[ 1 vector\n" + Heading + Term + Rule + "]]]\n" + Heading, 6, "more text")]
    public void DamagedTextIsRefusedAtItsLine(string text, int line, string cause)
    {
        string message = Assert.Throws<FormatException>(() => TaylorMap.FromDaceText(text, 3, 3)).Message;
        Assert.StartsWith($"Line {line} ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void AVectorIsNotOnePolynomial() => Assert.Contains("TaylorMap", Assert.Throws<FormatException>(() => Da3x3.FromDaceText(FromDace)).Message);
}
