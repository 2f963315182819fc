using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Tests;

/// <summary>Compiles some programs together, once through the generator and once on jets, and judges each.</summary>
internal sealed class Batch(IReadOnlyList<RandomProgram> programs, bool forcesRoutines)
{
    private const string OnDoubles = "#nullable disable\nusing Real = double; using Fn = System.Math; namespace Models;\n";
    private const string OnJets =
        "#nullable disable\nusing Real = DaruffGen.Generator.Tests.Jet; using Fn = DaruffGen.Generator.Tests.Jet; namespace Oracles;\n";

    private const string JetQueries = """
        public static class Queries
        {
            public static Real Sum(this IEnumerable<Real> items) => items.Aggregate((sum, item) => sum + item);
            public static Real Average(this IEnumerable<Real> items) { Real[] all = [.. items]; return all.Sum() / all.Length; }
        }
        """;

    private static readonly string SourceTypes = string.Join('\n', Topic.All.Except([OutsideCalls.Topic]).Select(topic => topic.Types));
    private static readonly byte[] Foreign =
        Emit(Harness.Compile(("Foreign.cs", OnDoubles + OutsideCalls.Topic.Types)).WithAssemblyName("Foreign"));

    private readonly Outcome[] outcomes = new Outcome[programs.Count];

    private IEnumerable<int> Undecided => Enumerable.Range(0, programs.Count).Where(k => outcomes[k] is null);

    public Outcome[] Judge()
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        context.LoadFromStream(new MemoryStream(Foreign));
        Assembly oracles = context.LoadFromStream(new MemoryStream(BuildOracles()));
        Assembly models = context.LoadFromStream(new MemoryStream(BuildModels()));
        foreach (int k in Undecided)
        {
            Run(k, models.GetType($"Models.{Name(k)}"), oracles.GetType($"Oracles.{Name(k)}"));
        }

        context.Unload();
        return outcomes;
    }

    private static string Name(int k) => $"Program{k}";

    private static bool IsIn(Diagnostic fault, int k) => Regex.IsMatch(fault.Location.SourceTree?.FilePath ?? "", $@"\b{Name(k)}\b");

    private static bool IsError(Diagnostic fault) => fault.Severity == DiagnosticSeverity.Error;

    private static bool IsFault(Diagnostic fault) => IsError(fault)
        || (fault is { Severity: DiagnosticSeverity.Warning, Id: not "CS1591", Location.SourceTree.FilePath: var path }
            && path.EndsWith(".g.cs", StringComparison.Ordinal));

    private static string Describe(IEnumerable<Diagnostic> faults) => string.Join('\n', faults.Take(3).Select(Describe));

    private static string Describe(Diagnostic fault) =>
        $"{fault}\n    {fault.Location.SourceTree?.GetText().Lines[fault.Location.GetLineSpan().StartLinePosition.Line]}";

    private static byte[] Emit(Compilation compilation)
    {
        using var image = new MemoryStream();
        Diagnostic[] errors = [.. compilation.Emit(image).Diagnostics.Where(IsError)];
        Assert.True(errors.Length == 0, Describe(errors));
        return image.ToArray();
    }

    private void Decide(int k, Verdict verdict, string reason = "") =>
        outcomes[k] = new Outcome(programs[k], forcesRoutines, verdict, reason);

    private byte[] BuildOracles()
    {
        string types = SourceTypes + OutsideCalls.Topic.Types + JetQueries;
        string classes = string.Join('\n', programs.Select((program, k) => program.Oracle(Name(k))));
        return Emit(Harness.Compile(("Oracles.cs", OnJets + types + classes))
            .WithAssemblyName("Oracles")
            .AddReferences(MetadataReference.CreateFromFile(typeof(Jet).Assembly.Location)));
    }

    // A program whose generated code does not compile is left out of the next attempt.
    private byte[] BuildModels()
    {
        while (true)
        {
            using var image = new MemoryStream();
            Diagnostic[] faults = [.. Generate().Emit(image).Diagnostics.Where(IsFault)];
            int[] broken = [.. Undecided.Where(k => faults.Any(fault => IsIn(fault, k)))];
            Array.ForEach(broken, k => Decide(k, Verdict.Wrong, Describe(faults.Where(fault => IsIn(fault, k)))));
            if (!faults.Any(IsError))
            {
                return image.ToArray();
            }

            Assert.True(broken.Length > 0, Describe(faults));
        }
    }

    private Compilation Generate()
    {
        var files = Undecided.Select(k => ($"{Name(k)}.cs", OnDoubles + programs[k].Model(Name(k))));
        CSharpCompilation input = Harness.Compile(files.Append(("Types.cs", OnDoubles + SourceTypes)))
            .AddReferences(MetadataReference.CreateFromImage(Foreign));
        input = input.WithOptions(input.Options.WithConcurrentBuild(false));
        Generated generated = Harness.Generate(forcesRoutines ? input.WithRoutines() : input);
        Diagnostic[] inTypes = [.. generated.Diagnostics.Where(fault => fault.Location.SourceTree?.FilePath == "Types.cs")];
        foreach (int k in Undecided)
        {
            Diagnostic[] own = [.. generated.Diagnostics.Where(fault => IsIn(fault, k))];
            Diagnostic[] errors = [.. own.Concat(inTypes).Where(IsError)];
            if (generated.Output.GetTypeByMetadataName($"Models.{Name(k)}").GetMembers(RandomProgram.Method + "Taylor").IsEmpty)
            {
                bool isExplained = errors.Length > 0 && errors.All(error => error.Id != "DG021");
                Decide(k, isExplained ? Verdict.Refused : Verdict.Wrong, Describe(errors));
            }
            else if (programs[k].Converges && own.Any(warning => warning.Id == "DG022"))
            {
                Decide(k, Verdict.Refused, Describe(own));
            }
        }

        return generated.Output;
    }

    private void Run(int k, Type model, Type oracle)
    {
        var comparison = new Comparison(model, oracle);
        string difference = null;
        Exception crash = Record.Exception(() => difference = comparison.FindDifference(programs[k].Seed));
        bool isRoutine = model.GetNestedTypes(BindingFlags.NonPublic).Any(type => type.Name.EndsWith("Routine", StringComparison.Ordinal));
        string fault = crash?.ToString() ?? difference;
        if (fault is null)
        {
            Decide(k, isRoutine ? Verdict.Routine : Verdict.Unrolled);
        }
        else
        {
            Decide(k, comparison.WasRepeated ? Verdict.Repeated : Verdict.Wrong, fault);
        }
    }
}
