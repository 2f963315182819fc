using DaruffGen.Generator.Emit;

namespace DaruffGen.Generator.Algebra;

/// <summary>The loop of <c>SumOfProducts</c> over its terms, which keeps sums in registers and names the factors <c>a</c> and <c>b</c>.</summary>
internal static class TermLoop
{
    /// <summary>Declares what all loops share.</summary>
    public static void WriteStart(CodeWriter code)
    {
        code.Line("ref int first = ref Sys::Runtime.InteropServices.MemoryMarshal.GetReference(factors);");
        code.Line("nint end = factors.Length;");
        code.Gap().Line("// The sums change sign wherever the terms do.");
        code.Line("int turns = subtracted ^ (subtracted << 1);");
        code.Line("scale = (subtracted >> (factors.Length / 2 - 1) & 1) == 0 ? scale : -scale;").Gap();
    }

    /// <summary>Splits vectors evenly into the fewest passes of at most <paramref name="most"/>.</summary>
    public static IEnumerable<List<T>> Passes<T>(List<T> vectors, int most)
    {
        int passes = (vectors.Count + most - 1) / most;
        int From(int pass) => vectors.Count * pass / passes;
        return Enumerable.Range(0, passes).Select(pass => vectors.GetRange(From(pass), From(pass + 1) - From(pass)));
    }

    /// <summary>Opens a block that declares the sums, and the loop within it.</summary>
    public static void Open(CodeWriter code, string comment, List<(string Name, VectorSyntax Syntax)> sums)
    {
        code.Gap().Line($"// {comment}").Open();
        foreach (IGrouping<VectorSyntax, string> group in sums.GroupBy(sum => sum.Syntax, sum => sum.Name))
        {
            code.Line($"{group.Key.Type} {string.Join(", ", group.Select(name => $"{name} = default"))};");
        }

        code.Open("for (nint i = 0, turn = turns; i < end; i += 2, turn >>= 1)");
        code.Open("if ((turn & 1) != 0)").Line(string.Join(" ", sums.Select(sum => $"{sum.Name} = -{sum.Name};"))).Close().Gap();
        code.Line("ref double a = ref Jit::Unsafe.Add(ref slots, Jit::Unsafe.Add(ref first, i) * stride);");
        code.Line("ref double b = ref Jit::Unsafe.Add(ref slots, Jit::Unsafe.Add(ref first, i + 1) * stride);");
    }
}
