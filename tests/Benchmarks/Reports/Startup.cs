using System.Runtime.InteropServices;

namespace DaruffGen.Benchmarks;

/// <summary>What generated code costs before it runs, measured on small projects in a temporary folder.</summary>
internal static class Startup
{
    private const int Trials = 5;

    private const string FirstStep = """
        using DaruffGen;
        using DaruffGen.Examples;

        long started = System.Diagnostics.Stopwatch.GetTimestamp();
        var model = new AttitudeModel();
        FilterOptions options = (args.Length > 0 ? FilterOptions.Paper : FilterOptions.Default) with { Particles = 2500 };
        var filter = new DaruffFilter(model, [0.5, 0.5, 0.5, 0.5, 0.047, 0.093, 0.14, 0, 0, 0], Covariance.FromSigmas(0.05, 0.05, 0.05, 0.05, 0.017, 0.017, 0.017, 0.009, 0.009, 0.009), options);
        filter.Step(2, model.SensorsSensor(Covariance.FromSigmas(0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.0035, 0.0035, 0.0035)), [0.35, 0.47, 0.81, 0.91, 0.40, 0.06, 0.05, 0.09, 0.15]);
        Console.WriteLine(System.Diagnostics.Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        """;

    public static void Print()
    {
        using var project = new Project();
        Console.WriteLine("| source | generated lines | generated kB | added to a build, s |\n| --- | --- | --- | --- |");
        double empty = project.Build("return 0;").Seconds;
        void Row(string name, string program, string model)
        {
            (double seconds, string generated) = project.Build(program, model is null ? [] : ["examples/Geometry/Vector3.cs", $"examples/{model}"]);
            Console.WriteLine($"| {name} | {generated.Count('\n'):N0} | {generated.Length / 1e3:F0} | {seconds - empty:F1} |");
        }

        foreach (Kernels size in Kernels.All)
        {
            Row($"DA struct at ({size.Variables}, {size.Order})", $"return 0; [DaruffGen.DifferentialAlgebra(Variables = {size.Variables}, Order = {size.Order})] partial struct Da;", null);
        }

        Row("orbit model", "return 0;", "Orbit/OrbitModel.cs");
        Row("attitude model", FirstStep, "Attitude/AttitudeModel.cs");
        Console.WriteLine("\n| constructing the filter and its first step, ms | paper preset | default |\n| --- | --- | --- |");
        PrintFirstStep("JIT", "dotnet", project.Program);
        project.Dotnet("publish", "-r", RuntimeInformation.RuntimeIdentifier, "-p:PublishAot=true", "-p:IlcInstructionSet=native", "-o", "native");
        PrintFirstStep("Native AOT", Path.Combine(project.Folder, "native", "App"));
    }

    private static void PrintFirstStep(string name, string program, params string[] arguments)
    {
        double Median(params string[] mode) => Statistics.Median(Enumerable.Range(0, Trials).Select(_ => Child.Numbers(new(program, [.. arguments, .. mode]))[0]));
        Console.WriteLine($"| {name} | {Median("paper"):G3} | {Median():G3} |");
    }
}
