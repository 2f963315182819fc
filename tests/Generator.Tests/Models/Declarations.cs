public partial class Global
{
    [Taylor(Order = 2)]
    public static double Square(double x) => x * x;
}

public partial class GLOBAL
{
    [Taylor(Order = 2)]
    public static double Square(double x) => 2 * x * x;
}

namespace @namespace.System
{
    public enum @enum { @if = -1, @else }

    public partial record @class<@int> where @int : notnull
    {
        public readonly partial struct Inner<T>(double gain)
        {
            [Taylor(Order = 2)]
            internal double @event(double @double, [Constant] double @params = -1.5, @enum choice = @enum.@if, [Constant] T? unused = default) =>
                gain * @params * @double * @double * (int)choice + Inside(@double);

            private static double Inside(double x)
            {
                Func<T?> zero = () => default;
                return zero() is null ? x : 0;
            }
        }
    }

    public static partial class Overloads
    {
        [Taylor(Order = 2)]
        public static double F(double x) => x * x;

        [Taylor(Order = 2)]
        public static double F(double x, double y) => F(x) * y;

        [Taylor(Order = 2, Variables = 3, Outputs = 4)]
        public static double F(in double scale, ReadOnlySpan<double> x, [Constant] ReadOnlySpan<double> weights, out double sum, Span<double> y)
        {
            sum = 0;
            for (int i = 0; i < x.Length; i++) sum += y[i] = scale * weights[i] * x[i];
            return scale;
        }

        [Taylor(Order = 2)]
        public static partial double Split(double u);

        public static partial double Split(double u)
        {
            double Sys = u * u, Daruff = Sys + u, var = Daruff * u, _ = 2, w = var * _, π = w + 1, nameof = π * π;
            return nameof;
        }
    }

    public static class Use
    {
        public static double[] Coefficients() =>
        [
            Global.SquareTaylor(1).Coefficient(0, 2),
            GLOBAL.SquareTaylor(1).Coefficient(0, 2),
            new @class<int>.Inner<string>(2).eventTaylor(1).Coefficient(0, 1),
            Overloads.FTaylor(3).Coefficient(0, 1),
            Overloads.FTaylor(3, 5).Coefficient(0, 1, 1),
            Overloads.FTaylor(2, [1, 1], [7, 11]).Coefficient(1, 1, 0, 1),
            Overloads.FTaylor(2, [1, 1], [7, 11]).Coefficient(2, 0, 1, 0),
            Overloads.SplitTaylor(0).Coefficient(0, 2),
        ];
    }
}
