using System.Runtime.InteropServices;

namespace DaruffGen.Benchmarks;

[DifferentialAlgebra(Variables = 2, Order = 8)]
internal partial struct Da2x8;

[DifferentialAlgebra(Variables = 6, Order = 2)]
internal partial struct Da6x2;

[DifferentialAlgebra(Variables = 6, Order = 4)]
internal partial struct Da6x4;

[DifferentialAlgebra(Variables = 6, Order = 6)]
internal partial struct Da6x6;

[DifferentialAlgebra(Variables = 10, Order = 2)]
internal partial struct Da10x2;

[DifferentialAlgebra(Variables = 10, Order = 3)]
internal partial struct Da10x3;

[DifferentialAlgebra(Variables = 10, Order = 4)]
internal partial struct Da10x4;

/// <summary>A dense product and a sine through the operators of one DA struct.</summary>
internal sealed record Kernels(int Variables, int Order, Action Product, Action Sine)
{
    public static Kernels[] All =>
    [
        Of<Da2x8>(x => () => x.Result = x.A * x.B, x => () => x.Result = Da2x8.Sin(x.A)),
        Of<Da6x2>(x => () => x.Result = x.A * x.B, x => () => x.Result = Da6x2.Sin(x.A)),
        Of<Da6x4>(x => () => x.Result = x.A * x.B, x => () => x.Result = Da6x4.Sin(x.A)),
        Of<Da6x6>(x => () => x.Result = x.A * x.B, x => () => x.Result = Da6x6.Sin(x.A)),
        Of<Da10x2>(x => () => x.Result = x.A * x.B, x => () => x.Result = Da10x2.Sin(x.A)),
        Of<Da10x3>(x => () => x.Result = x.A * x.B, x => () => x.Result = Da10x3.Sin(x.A)),
        Of<Da10x4>(x => () => x.Result = x.A * x.B, x => () => x.Result = Da10x4.Sin(x.A)),
    ];

    public override string ToString() => $"{Variables}x{Order}";

    private static Kernels Of<T>(Func<Operands<T>, Action> product, Func<Operands<T>, Action> sine)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        var operands = new Operands<T> { A = Dense<T>(1), B = Dense<T>(2), Result = default };
        return new(T.Algebra.Variables, T.Algebra.Order, product(operands), sine(operands));
    }

    private static T Dense<T>(int seed)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        var random = new Random(seed);
        double[] coefficients = [.. Enumerable.Range(0, T.Algebra.Length).Select(i => 2 * random.NextDouble() - 1 + (i == 0 ? 3 : 0))];
        return MemoryMarshal.Cast<double, T>(coefficients.AsSpan())[0];
    }

    private sealed class Operands<T>
    {
        public T A;
        public T B;
        public T Result;
    }
}
