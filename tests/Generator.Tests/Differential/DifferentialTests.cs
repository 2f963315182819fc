using System.Reflection;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Tests;

/// <summary>Set DARUFF_SEED to try other programs than the usual ones.</summary>
public class DifferentialTests
{
    private const int Programs = 10, Points = 10;

    private delegate void OnJets(ReadOnlySpan<Jet> x, Span<Jet> y);

    [Fact]
    public void RandomProgramsAgreeWithThePlainMethodAndWithASlowTaylorArithmetic()
    {
        int seed = int.TryParse(Environment.GetEnvironmentVariable("DARUFF_SEED"), out int chosen) ? chosen : 1;
        string[] methods = [.. Enumerable.Range(0, Programs).Select(k => new RandomProgram(seed * Programs + k).Method($"F{k}"))];
        string attribute = $"[Taylor(Order = {Jet.Order}, Variables = 2, Outputs = {RandomProgram.Outputs})]";
        Assembly assembly = Harness.Generate(Harness.Compile(
                ("Fast.cs", Source("Fast", "double", "System.Math", methods.Select(method => attribute + method))),
                ("Slow.cs", Source("Slow", typeof(Jet).FullName, typeof(Jet).FullName, methods)))
            .AddReferences(MetadataReference.CreateFromFile(typeof(Jet).Assembly.Location))).Load();

        var random = new Random(seed);
        object slow = assembly.CreateInstance("Slow");
        for (int k = 0; k < Programs; k++)
        {
            CompiledModel model = CompiledModel.Load(assembly, "Fast", $"F{k}");
            OnJets onJets = slow.GetType().GetMethod($"F{k}").CreateDelegate<OnJets>(slow);
            for (int trial = 0; trial < Points; trial++)
            {
                double[] point = [4 * random.NextDouble() - 2, 4 * random.NextDouble() - 2];
                Compare(model, onJets, point, $"at ({point[0]}, {point[1]}) in\n{methods[k]}");
            }
        }
    }

    private static string Source(string name, string real, string functions, IEnumerable<string> methods) =>
        $"#nullable disable\nusing Real = {real};\nusing Fn = {functions};\npublic partial class {name}\n{{\n{RandomProgram.Shared}\n{string.Join('\n', methods)}\n}}";

    private static void Compare(CompiledModel model, OnJets onJets, double[] point, string where)
    {
        var jets = new Jet[RandomProgram.Outputs];
        onJets([Jet.Variable(0, point[0]), Jet.Variable(1, point[1])], jets);
        TaylorMap map = model.Expand(point);
        double[] plain = model.Plain(point);
        foreach ((int output, Jet jet) in jets.Index())
        {
            double tolerance = 1e-10 * (1 + Jet.Exponents.Max(e => Math.Abs(jet[e.I, e.J])));
            Assert.True(Math.Abs(plain[output] - map.Coefficient(output, 0, 0)) <= 1e-10 * (1 + Math.Abs(plain[output])), $"Output {output} differs from the plain method {where}");
            foreach ((int i, int j) in Jet.Exponents)
            {
                double actual = map.Coefficient(output, i, j);
                Assert.True(Math.Abs(jet[i, j] - actual) <= tolerance, $"Coefficient ({i}, {j}) of output {output} is {actual}, not {jet[i, j]}, {where}");
            }
        }
    }
}
