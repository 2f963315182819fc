using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>Writes the method that computes each order k of a series from the lower orders, on one number type.</summary>
/// <param name="dual">Whether the first lane of a vector holds a value and the others its slopes, rather than a particle each.</param>
internal sealed class OrderWriter(CodeWriter code, SeriesPlan plan, SeriesNames names, NumberSyntax syntax, bool dual)
{
    private readonly List<Node> factors = [.. plan.Factors];
    private readonly HashSet<Source> parked = [];

    private string Row => $"Row<{syntax.Type}>";

    private string Sums => $"Sums<{syntax.Type}>";

    // AVX-512 has twice as many.
    private int Registers => syntax == NumberSyntax.Wide ? 32 : 16;

    public void Write()
    {
        string name = dual ? "ExtendWithSlopes" : "Extend";
        code.Gap().Line(AlgebraEmitter.Hot);
        code.Open($"public override void {name}(in Daruff::SeriesMemory<{syntax.Type}> memory, nint order, double unit)");
        code.Open("for (nint k = 1; k < order; k++)").Line("double rise = unit / (k + 1);");
        code.Open("for (nint group = 0; group < memory.Groups; group++)");
        WriteOrder();
        code.Close().Close().Close();
    }

    private void WriteOrder()
    {
        code.Line($"Sys::ReadOnlySpan<{syntax.Type}> f = memory.Factors(group, {(dual ? 2 : 1) * factors.Count});");
        code.Line($"ref {Row} rows = ref memory.Rows<{Row}>(group);");
        List<ConvolutionLoop> loops = ConvolutionLoop.Cover(plan.Convolutions, dual, Registers);
        if (loops.Count > 1)
        {
            code.Line($"ref {Sums} sums = ref memory.Room<{Sums}>();");
        }

        foreach (ConvolutionLoop loop in loops)
        {
            WriteLoop(loop);
            FinishSums(loop, park: loop != loops[^1]);
        }

        code.Gap().Line($"ref {Row} now = ref Jit::Unsafe.Add(ref rows, k), next = ref Jit::Unsafe.Add(ref now, 1);");
        WriteSignals();
        WriteNextStates();
    }

    // From the middle outwards, so that the order that was computed last is needed last.
    private void WriteLoop(ConvolutionLoop loop)
    {
        code.Gap();
        foreach (Convolution sum in loop.Sums)
        {
            code.Line($"{syntax.Type} {names[sum]} = default;");
        }

        code.Open("if ((k & 1) == 0)").Line($"ref {Row} low = ref Jit::Unsafe.Add(ref rows, k >> 1);");
        foreach (Convolution sum in loop.Sums)
        {
            code.Line($"{names[sum]} = {Middle(sum)};");
        }

        code.Close().Gap().Open("for (nint j = (k - 1) >> 1; j > 0; j--)");
        code.Line($"ref {Row} low = ref Jit::Unsafe.Add(ref rows, j), high = ref Jit::Unsafe.Add(ref rows, k - j);");
        foreach (LoopTerm term in loop.Terms)
        {
            WriteMultiplyAdd(names[term.Sum], Text(term.Left), Text(term.Right));
        }

        code.Close().Gap();
    }

    // The one term whose factors have the same order.
    private string Middle(Convolution sum)
    {
        Load left = new(sum.Left, IsHigh: false), right = new(sum.Right, IsHigh: false);
        string product = $"{Text(left with { IsValue = dual })} * {Text(right)}";
        return (dual, sum.IsSquare) switch
        {
            (false, true) => $"0.5 * {product}",
            (true, false) => $"{product} + {Text(right with { IsValue = true })} * {Text(left)}",
            _ => product,
        };
    }

    // Sums that are parked in memory leave all registers to the next loop.
    private void FinishSums(ConvolutionLoop loop, bool park)
    {
        parked.UnionWith(park ? loop.Sums : []);
        foreach (Convolution sum in loop.Sums.Where(sum => park || dual || sum.IsIntegral))
        {
            string value = dual ? $"Daruff::Dual.HalveValue({names[sum]})" : names[sum];
            code.Line($"{Text(sum)} = {value}{(sum.IsIntegral ? " * (1.0 / k)" : "")};");
        }
    }

    private void WriteSignals()
    {
        foreach (Signal signal in plan.Signals)
        {
            string name = names[signal];
            WriteSum($"{syntax.Type} ", name, signal);
            if (plan.Stored.Contains(signal))
            {
                code.Line($"now.{name} = {(signal.IsDerivative ? "(double)k * " : "")}{name};");
            }
        }
    }

    private void WriteNextStates()
    {
        string declaration = $"{syntax.Type} ";
        foreach ((Signal state, Signal rate) in plan.States.Zip(plan.Rates, (state, rate) => (state, rate)))
        {
            string value = rate.Summands.Count == 0 ? "default" : "rise * rate";
            if (rate.Summands is [var only] && only.Factor.Is(1))
            {
                value = $"rise * {Text(only.Source)}";
            }
            else if (rate.Summands.Count > 0)
            {
                WriteSum(declaration, "rate", rate);
                declaration = "";
            }

            code.Line($"next.{names[state]} = {value};");
        }
    }

    private void WriteSum(string declaration, string name, Signal signal)
    {
        List<Summand> summands = signal.Summands;
        for (int i = 0; i < summands.Count; i++)
        {
            (Node factor, Source source) = summands[i];
            string term = Text(source);
            if (i == 0)
            {
                code.Line($"{declaration}{name} = {(factor.Is(1) ? "" : factor.Is(-1) ? "-" : $"{Text(factor)} * ")}{term};");
            }
            else if (factor.Is(1) || factor.Is(-1))
            {
                code.Line($"{name} {(factor.Is(1) ? '+' : '-')}= {term};");
            }
            else
            {
                WriteMultiplyAdd(name, Text(factor), term);
            }

            if (dual && factor.IsVarying)
            {
                string value = IsInMemory(source) ? ValueOf(term) : $"{syntax.VectorClass}.Create({term}[0])";
                WriteMultiplyAdd(name, $"f[{factors.Count + factors.IndexOf(factor)}]", value);
            }
        }
    }

    private void WriteMultiplyAdd(string sum, string a, string b) =>
        code.Line($"{sum} = {syntax.VectorClass ?? "double"}.MultiplyAddEstimate({a}, {b}, {sum});");

    private bool IsInMemory(Source source) => parked.Contains(source) || plan.States.Contains(source);

    private string Text(Source source) => (parked.Contains(source) ? "sums." : IsInMemory(source) ? "now." : "") + names[source];

    private string Text(Node factor) =>
        factor.IsConstant ? syntax.Spread(CodeWriter.Literal(factor.Number)) : $"f[{factors.IndexOf(factor)}]";

    private string Text(Load load)
    {
        string field = $"{(load.IsHigh ? "high" : "low")}.{names[load.Signal]}";
        return load.IsValue ? ValueOf(field) : field;
    }

    private static string ValueOf(string field) => $"Daruff::Dual.Value(ref {field})";
}
