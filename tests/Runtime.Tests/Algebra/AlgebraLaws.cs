using CsCheck;
using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

/// <summary>Laws that hold at any size. The functions are reached through the generic math interfaces.</summary>
public abstract class AlgebraLaws<T>
    where T : unmanaged, IDifferentialAlgebra<T>
{
    private readonly Gen<T> any = Polynomials<T>(-2, 2), positive = Polynomials<T>(0.5, 3), small = Polynomials<T>(-0.6, 0.6);

    [Fact]
    public void PolynomialsFormACommutativeRing() => Gen.Select(any, any, any).Always(operands =>
    {
        (T a, T b, T c) = operands;
        Assert.Equal(a + b, b + a);
        Assert.Equal(a, a * T.One + T.Zero);
        Assert.Equal(T.Zero, a + -a);
        Close(a * b, b * a);
        Close(a + b + c, a + (b + c));
        Close(a * b * c, a * (b * c));
        Close(a * b - a * c, a * (b - c));
    });

    [Fact]
    public void DivisionUndoesAProduct() => Gen.Select(any, positive).Always(operands =>
    {
        (T a, T b) = operands;
        Close(a, a / b * b);
        Close(a, a * -b / -b);
        Assert.Equal(T.One, b / b);
    });

    [Fact]
    public void RootsPowersAndLogarithmsAgree() => Gen.Select(positive, any).Always(operands =>
    {
        (T x, T y) = operands;
        Close(x, T.Sqrt(x) * T.Sqrt(x));
        Close(-x, T.Pow(T.Cbrt(-x), 3));
        Close(x, T.Pow(T.RootN(x, -5), -5));
        Close(x, T.Exp(T.Log(x)));
        Close(x, T.Exp2(T.Log2(x)));
        Close(x, T.Exp10(T.Log10(x)));
        Close(x, T.ExpM1(T.LogP1(x)));
        Close(T.Exp(y * T.Log(x)), T.Pow(x, y));
        Close(y, T.Log(T.Pow(x + 1, y), x + 1));
        Close(T.Sqrt(x * x + y * y), T.Hypot(y, -x));
    });

    [Fact]
    public void CircularFunctionsAgree() => small.Always(x =>
    {
        (T sin, T cos) = T.SinCos(x);
        Close(T.One, sin * sin + cos * cos);
        Close(sin / cos, T.Tan(x));
        Close(x, T.Asin(sin));
        Close(x, T.Cos(T.Acos(x)));
        Close(x, T.Atan(T.Tan(x)));
        Close(sin, x * DaMath.Sinc(x));
        Close(sin, T.SinPi(x / T.Pi));
        Close(x, T.CosPi(T.AcosPi(x)));
        Close(x, T.TanPi(T.AtanPi(x)));
        Close(x, T.DegreesToRadians(T.AsinPi(sin) * 180));
    });

    [Fact]
    public void HyperbolicFunctionsAgree() => any.Always(x =>
    {
        Close(T.Exp(x), T.Cosh(x) + T.Sinh(x));
        Close(T.Sinh(x) / T.Cosh(x), T.Tanh(x));
        Close(x, T.Asinh(T.Sinh(x)));
        Close(x, T.Atanh(T.Tanh(x)));
        Close(x + 4, T.Cosh(T.Acosh(x + 4)));
        Close(T.One, DaMath.Erf(x) + DaMath.Erfc(x));
    });

    [Fact]
    public void Atan2RecoversAnAngleInEveryQuadrant() => Gen.Select(Polynomials<T>(-3.1, 3.1), positive).Always(operands =>
    {
        (T angle, T radius) = operands;
        Close(angle, T.Atan2(radius * T.Sin(angle), radius * T.Cos(angle)));
    });

    [Fact]
    public void DerivativesObeyTheProductAndChainRules() => Gen.Select(any, any, Gen.Int[0, T.Variables - 1]).Always(operands =>
    {
        (T a, T b, int v) = operands;
        Close((a.Derivative(v) * b + a * b.Derivative(v)).Truncated(T.Order - 1), (a * b).Derivative(v));
        Close((T.Cos(a) * a.Derivative(v)).Truncated(T.Order - 1), T.Sin(a).Derivative(v));
        Close(a.Truncated(T.Order - 1), a.Integral(v).Derivative(v));
        Assert.Equal(T.Zero, a.Integral(v).Substitute(v, 0));
    });

    [Fact]
    public void SubstitutingEveryVariableEvaluatesWithinTheBounds() => Gen.Select(any, Gen.Double[-1, 1].Array[T.Variables]).Always(operands =>
    {
        (T x, double[] point) = operands;
        double value = x.Evaluate(point);
        Close<T>(value, point.Index().Aggregate(x, (rest, next) => rest.Substitute(next.Index, next.Item)));
        Assert.InRange(value, x.Bounds().Lower - 1e-14, x.Bounds().Upper + 1e-14);
    });

    [Fact]
    public void DaceTextKeepsEveryBit() => any.Always(x => Assert.Equal(x, TaylorMap.FromDaceText(x.ToDaceText(), T.Variables, T.Order).ToArray<T>()[0]));
}

public class FirstOrderLaws : AlgebraLaws<Da5x1>;

public class QuadraticLaws : AlgebraLaws<Da10x2>;

public class UnrolledLaws : AlgebraLaws<Da2x8>;

public class LoopedLaws : AlgebraLaws<Da4x7>;
