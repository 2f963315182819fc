using System.Globalization;
using System.IO.Compression;
using System.Reflection;
using System.Runtime.Loader;
using DaruffGen.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Tests;

public class SharedLibraryTests
{
    private const string Share = "[assembly: ShareWithModels]\n";

    private static readonly ClassLibrary Physics = new("Physics", """"
        #define FAST
        using System.Numerics;
        [assembly: ShareWithModels]
        namespace Shared;

        public readonly record struct V3(double X, double Y, double Z) { public double Norm => Math.Sqrt(X * X + Y * Y + Z * Z); }

        public sealed class Spring(double stiffness)
        {
            private double rest = 1;
            public double Force(double x) => -stiffness * (x - rest) * (x - rest);
        }

        public static partial class Forces
        {
            private static readonly double[] Terms = [1, 2, 3];
            public static double Plain(double r) => -4 / (r * r); // a private remark
            public static T Generic<T>(T r) where T : INumber<T> => T.CreateChecked(-4.0) / (r * r);
            [Taylor(Order = 2)] public static double Annotated(double r) => -4 / (r * r);
            public static double Series(double x) => Terms[0] + Terms[1] * x + Terms[2] * Inner.Square(x);
            public static double Single(double x) => (float)x;
            public static Complex Cube(Complex z) => z * z * z;
            public static string Label(int n) => $"""
                a {n /* inside */} b
                """;
        #if FAST
            public static double Chosen(double x) => 2 * x;
        #else
            public static double Chosen(double x) => 3 * x;
        #endif
        }

        internal static class Inner { public static double Square(double x) => x * x; }
        """");

    private const string Models = """
        using Shared;
        partial class M
        {
            Spring spring = new(3);
            [Taylor(Order = 2)] static double A(double r) => Forces.Plain(r);
            [Taylor(Order = 2)] static double B(double r) => Forces.Generic(r);
            [Taylor(Order = 2)] static double C(double r) => Forces.Annotated(r);
            [Taylor(Order = 2)] static double D(double x) => new V3(x, 1.5, 0).Norm;
            [Taylor(Order = 2)] static double E(double x) => Forces.Series(x) + Forces.Chosen(x) * Forces.Label(7).Length;
            [Taylor(Order = 2)] double F(double x) => spring.Force(x);
            [Taylor(Order = 2)] static double G(double x) => Forces.Cube(new(x, 1)).Real;
            [Taylor(Order = 2)] static double H(double x) => Forces.Plain(x) * Forces.AnnotatedTaylor(2).Coefficient(0, 1);
        }
        """;

    [Fact]
    public void ALibrarysCodeHasItsDerivativesInABuildInAnEditorAndAsAPackage()
    {
        Generated build = ClassLibrary.Use(Models, Physics.ReferenceAssembly);
        Assembly assembly = ClassLibrary.Load(build, Physics);

        Assert.All("ABCH", name => AssertSeries(assembly, $"{name}", -1, 1, -0.75));
        AssertSeries(assembly, "D", 2.5, 0.8, 0.072);
        AssertSeries(assembly, "E", 37, 24, 3);
        AssertSeries(assembly, "F", -3, -6, -3);
        AssertSeries(assembly, "G", 2, 9, 6);
        Assert.Equal(build.Text, ClassLibrary.Use(Models, Physics.InEditor).Text);
        Assert.Equal(build.Text, ClassLibrary.Use(Models, Physics.Package).Text);
    }

    [Fact]
    public void TheStoredSourceHasNoCommentsFoldersOrInactiveCode()
    {
        string stored = Stored(Physics);

        Assert.Contains("Chosen(double x) => 2 * x", stored);
        Assert.DoesNotContain("private remark", stored);
        Assert.DoesNotContain("author", stored);
        Assert.DoesNotContain("3 * x", stored);
    }

    [Fact]
    public void AProblemInALibraryIsReportedAtTheModelWithTheLibrarysLine()
    {
        Diagnostic problem = Refusal("Shared.Forces.Single(x)", Physics.Package);

        Assert.Equal("Model.cs", problem.Location.SourceTree.FilePath);
        Assert.Contains("Physics.cs line 21 of Physics", Message(problem));
    }

    [Fact]
    public void AnUnrelatedEditRegeneratesNothing()
    {
        CSharpCompilation before = Harness.Compile(("Model.cs", Model("Shared.Forces.Plain(x)"))).AddReferences(Physics.Package);
        CSharpCompilation after = before.AddSyntaxTrees(Harness.Parse("Other.cs", "class Other;"));
        GeneratorRunResult result = Harness.Driver().RunGenerators(before).RunGenerators(after).GetRunResult().Results.Single();

        Assert.Equal(IncrementalStepRunReason.Cached, result.TrackedSteps["Taylor.Spec"].Single().Outputs.Single().Reason);
    }

    [Fact]
    public void ALibraryWithoutTheAttributeSharesNothingEvenInAnEditor()
    {
        var closed = new ClassLibrary(
            "Closed", "public static partial class L { [Taylor(Order = 1)] public static double F(double x) => x; }");

        Assert.DoesNotContain("SharedSource", closed.Text);
        Assert.Equal("DG010", Refusal("L.F(x)", closed.InEditor).Id);
    }

    [Fact]
    public void AMarkedTypeSharesWhatItNeedsAndTheRestStaysCallable()
    {
        var library = new ClassLibrary("Partly", """
            [ShareWithModels] public static class Open { public static double F(double x) => Needed.Square(x); }
            static class Needed { public static double Square(double x) => x * x; }
            public enum Mode : byte { Low = 1, High = 4 }
            public delegate double Rule<T>(T x);
            public static class Boxed<T> where T : struct { public static double Size(T? x) => x is null ? 0 : 1; }
            public interface IGain { double Gain { get; } }
            public class Secret : IGain
            {
                public const float Half = 0.5f;
                public static Rule<int> Twice { get; } = n => 2 * n;
                public double Gain { get; set; } = 1234.5 / 1234.5;
                public static double Scale(Mode mode = Mode.High, double by = 0.5) => (int)mode * by;
            }
            """);
        string model = "partial class M { IGain g = new Secret(); [Taylor(Order = 2)] double A(double x) => "
            + "Open.F(x) * g.Gain * Secret.Scale() * Secret.Half + (Secret.Twice is null ? 1 : Boxed<int>.Size(null)); }";

        AssertSeries(ClassLibrary.Load(ClassLibrary.Use(model, library.ReferenceAssembly), library), "A", 4, 4, 1);
        Assert.DoesNotContain("1234.5", Stored(library));
        Assert.Contains("Partly does not share", Message(Refusal("Secret.Scale(by: x)", library.Package)));
    }

    [Fact]
    public void LibrariesChainAlsoThroughOneThatSharesNothing()
    {
        var middle = new ClassLibrary(
            "Middle", "public static class Mid { public static Shared.V3 Up => new(0, 0, 2); }", "", Physics.Package);
        string source = Share + "public static class Top { public static double F(double x) => Shared.Forces.Plain(x) * Mid.Up.Norm; }";
        var top = new ClassLibrary("Top", source, "", Physics.Package, middle.Package);
        Generated build = ClassLibrary.Use(Model("Top.F(x)"), top.ReferenceAssembly, middle.Package, Physics.Package);

        AssertSeries(ClassLibrary.Load(build, top, middle, Physics), "A", -2, 2, -1.5);
    }

    [Fact]
    public void AMissingOrChangedDependencyMattersOnlyToTheBodiesThatNeedIt()
    {
        const string Tools = "public static class Tools { public const double K = 2; public static double Load() => 5; }";
        var tools = new ClassLibrary("Tools", Tools);
        var library = new ClassLibrary("Lib", Share + """
            public static class L
            {
                public static readonly double Loaded = Tools.Load();
                public static double Free(double x) => x * x * Loaded;
                public static double Bound(double x) => x * Tools.K;
            }
            public class Holder(double x) { readonly double k = Tools.K; public double Value => k * x; }
            """, "", tools.Package);
        MetadataReference newer = new ClassLibrary("Tools", Tools.Replace("K = 2", "K = 3")).Package;

        AssertSeries(
            ClassLibrary.Load(ClassLibrary.Use(Model("L.Free(x) * L.Bound(0.5)"), library.Package), library, tools), "A", 20, 20, 5);
        Assert.Matches("Lib.cs line 6 of Lib does not compile.*'Tools'", Message(Refusal("L.Bound(x)", library.Package)));
        Assert.Contains("does not compile", Message(Refusal("new Holder(x).Value", library.Package)));
        Assert.Contains("other members or constants", Message(Refusal("L.Bound(x)", library.Package, newer)));
    }

    [Fact]
    public void CodeThatAnotherGeneratorChangesIsNotUsed()
    {
        var library = new ClassLibrary("Lib", Share + """
            public static partial class L
            {
                public static double Pick<T>(T x) => 1;
                public static double Overloaded(double x) => x * Pick(x);
                public static double Needs(double x) => x * Made;
                public static double Free(double x) => x * x;
            }
            """, "public static partial class L { public static double Pick(double x) => x; public static double Made => 3; }");

        AssertSeries(ClassLibrary.Load(ClassLibrary.Use(Model("L.Free(x) * L.Made"), library.ReferenceAssembly), library), "A", 12, 12, 3);
        Assert.Contains("other members", Message(Refusal("L.Overloaded(x)", library.ReferenceAssembly)));
        Assert.Contains("generated code", Message(Refusal("L.Needs(x)", library.ReferenceAssembly)));
    }

    [Theory]
    [InlineData("private", 1)]
    [InlineData("public", 0)]
    public async Task AGeneratedOverloadThatUsersCannotSeeStopsTheLibrarysBuild(string access, int errors)
    {
        var library = new ClassLibrary("Lib", Share + """
            public static partial class L
            {
                static double Pick<T>(T x) => 1;
                public static double Overloaded(double x) => x * Pick(x); // a remark
                public static double Needs(double x) => x * Made;
            }
            """, $"public static partial class L {{ {access} static double Pick(double x) => x; static double Made => 3; }}");

        Assert.Equal(Enumerable.Repeat("DG007", errors), (await library.Analyze()).Select(problem => problem.Id));
    }

    [Fact]
    public void PrivateFieldsOfStaticAndInternalClassesAreReadAtRunTime()
    {
        var library = new ClassLibrary("Lib", Share + """
            public static class L { static double gain = 2; public static double F(double x) => gain * x * x + Hidden.Offset; }
            static class Hidden { public static double Offset = 1; }
            """);

        AssertSeries(ClassLibrary.Load(ClassLibrary.Use(Model("L.F(x)"), library.ReferenceAssembly), library), "A", 9, 8, 2);
    }

    [Fact]
    public void AnAliasedLibraryKeepsItsAlias()
    {
        Generated build = ClassLibrary.Use("extern alias P;" + Model("P::Shared.Forces.Plain(x)"), Physics.Package.WithAliases(["P"]));

        AssertSeries(ClassLibrary.Load(build, Physics), "A", -1, 1, -0.75);
    }

    [Theory]
    [InlineData("99, \"\"", "another version")]
    [InlineData("1, \"AAAA\"", "damaged")]
    public void SourceThatCannotBeReadIsNamedAsTheCause(string arguments, string cause)
    {
        string attribute = $"[assembly: DaruffGen.CompilerServices.SharedSource({arguments})]";
        var library = new ClassLibrary("Lib", attribute + "public static class L { public static double F(double x) => x; }");

        Assert.Contains(cause, Message(Refusal("L.F(x)", library.Package)));
    }

    private static string Model(string expression) =>
        $"partial class M {{ [Taylor(Order = 2)] static double A(double x) => {expression}; }}";

    private static string Message(Diagnostic problem) => problem.GetMessage(CultureInfo.InvariantCulture);

    private static Diagnostic Refusal(string expression, params MetadataReference[] references) =>
        Assert.Single(ClassLibrary.Use(Model(expression), references).Diagnostics);

    private static string Stored(ClassLibrary library)
    {
        Assembly assembly = new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(library.Image));
        byte[] bytes = Convert.FromBase64String(string.Concat(assembly.GetCustomAttribute<SharedSourceAttribute>().Data));
        using var reader = new StreamReader(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }

    // The coefficients about x = 2.
    private static void AssertSeries(Assembly assembly, string method, params double[] expected)
    {
        TaylorMap map = CompiledModel.Load(assembly, "M", method).Expand(2);
        Assert.All(expected, (coefficient, order) => Assert.Equal(coefficient, map.Coefficient(0, order), 1e-12));
    }
}
