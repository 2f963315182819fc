using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Tests;

/// <summary>Each model of the namespace Ordinary must agree with its plain method, on every side of its branches.</summary>
public class OrdinaryCSharpTests
{
    private const int Points = 60;

    // With order 3 the truncation error is near 1e-16, while a wrong slope shows as 1e-4 and a wrong curvature as 1e-8.
    private const double Step = 1e-4, Tolerance = 1e-11;

    public static IEnumerable<object[]> Models =>
        from file in Corpus.Files
        where file.Source.Contains("namespace Ordinary;", StringComparison.Ordinal)
        from method in Harness.Parse(file.Path, file.Source).GetRoot().DescendantNodes().OfType<MethodDeclarationSyntax>()
        where method.AttributeLists.ToString().StartsWith("[Taylor", StringComparison.Ordinal)
        select new object[] { ((TypeDeclarationSyntax)method.Parent).Identifier.Text, method.Identifier.Text };

    [Theory]
    [MemberData(nameof(Models))]
    public void TheExpansionFollowsThePlainMethod(string type, string name) => Compare(Corpus.Model($"Ordinary.{type}", name));

    [Theory]
    [MemberData(nameof(Models))]
    public void SoDoesThatOfItsRoutine(string type, string name) => Compare(CompiledModel.Load(Corpus.Routines, $"Ordinary.{type}", name));

    private static void Compare(CompiledModel model)
    {
        var random = new Random(1);
        int compared = 0;
        for (int trial = 0; trial < Points; trial++)
        {
            double[] point = Draw(3), deviation = Draw(Step);
            if (Record.Exception(() => model.Plain(point)) is not null)
            {
                Assert.ThrowsAny<Exception>(() => model.Expand(point));
                continue;
            }

            TaylorMap map = model.Expand(point);
            AssertClose(model.Plain(point), map.ConstantPart(), point);
            AssertClose(model.Plain([.. point.Zip(deviation, (x, dx) => x + dx)]), map.Evaluate(deviation), point);
            compared++;
        }

        Assert.InRange(compared, Points / 6, Points);

        double[] Draw(double radius) => [.. Enumerable.Range(0, model.Variables).Select(_ => radius * (2 * random.NextDouble() - 1))];
    }

    private static void AssertClose(double[] expected, double[] actual, double[] point)
    {
        Assert.Equal(expected.Length, actual.Length);
        foreach ((double wanted, double got) in expected.Zip(actual))
        {
            Assert.True(Math.Abs(wanted - got) <= Tolerance * (1 + Math.Abs(wanted)), $"Expected {wanted} but got {got} at ({string.Join(", ", point)}).");
        }
    }
}
