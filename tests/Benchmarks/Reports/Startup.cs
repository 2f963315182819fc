using System.Diagnostics;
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

    private static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static void Print()
    {
        string folder = Directory.CreateTempSubdirectory().FullName;
        try
        {
            Console.WriteLine("| source | generated lines | generated kB | added to a build, s |\n| --- | --- | --- | --- |");
            double empty = Build(folder, "return 0;", null).Seconds;
            void Row(string name, string program, string model)
            {
                (double seconds, string generated) = Build(folder, program, model);
                Console.WriteLine($"| {name} | {generated.Count('\n'):N0} | {generated.Length / 1e3:F0} | {seconds - empty:F1} |");
            }

            foreach (Kernels size in Kernels.All)
            {
                Row($"DA struct at ({size.Variables}, {size.Order})", $"return 0; [DaruffGen.DifferentialAlgebra(Variables = {size.Variables}, Order = {size.Order})] partial struct Da;", null);
            }

            Row("orbit model", "return 0;", "Orbit/OrbitModel.cs");
            Row("attitude model", FirstStep, "Attitude/AttitudeModel.cs");
            Console.WriteLine("\n| constructing the filter and its first step, ms | paper preset | default |\n| --- | --- | --- |");
            PrintFirstStep("JIT", "dotnet", Path.Combine(folder, "bin", "Release", "net10.0", "App.dll"));
            Dotnet(folder, "publish", "-r", RuntimeInformation.RuntimeIdentifier, "-p:PublishAot=true", "-p:IlcInstructionSet=native", "-o", "native");
            PrintFirstStep("Native AOT", Path.Combine(folder, "native", "App"));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string FindRoot(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "DaruffGen.sln")) ? folder.FullName : FindRoot(folder.Parent);

    private static void PrintFirstStep(string name, string program, params string[] arguments)
    {
        double Median(params string[] mode) => Statistics.Median(Enumerable.Range(0, Trials).Select(_ => Child.Numbers(new(program, [.. arguments, .. mode]))[0]));
        Console.WriteLine($"| {name} | {Median("paper"):G3} | {Median():G3} |");
    }

    private static void Dotnet(string folder, params string[] arguments) => Child.Output(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder });

    // The median of rebuilds with a warm compiler server, as in a day's work.
    private static (double Seconds, string Generated) Build(string folder, string program, string model)
    {
        string generated = Path.Combine(folder, "obj", "generated");
        File.WriteAllText(Path.Combine(folder, "App.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <EmitCompilerGeneratedFiles>true</EmitCompilerGeneratedFiles>
                <CompilerGeneratedFilesOutputPath>obj/generated</CompilerGeneratedFilesOutputPath>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{Escaped(typeof(TaylorMap).Assembly.Location)}" />
                <Analyzer Include="{Escaped(Root)}/generator/bin/Release/netstandard2.0/DaruffGen.Generator.dll" />
                {(model is null ? "" : $"<Compile Include=\"{Escaped(Root)}/examples/Geometry/Vector3.cs;{Escaped(Root)}/examples/{model}\" />")}
              </ItemGroup>
            </Project>
            """);
        Directory.CreateDirectory(generated).Delete(recursive: true);
        double seconds = Statistics.Median(Enumerable.Range(0, Trials).Select(trial =>
        {
            File.WriteAllText(Path.Combine(folder, "Program.cs"), $"{program} // {trial}");
            long started = Stopwatch.GetTimestamp();
            Dotnet(folder, "build", "-c", "Release");
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }));
        return (seconds, string.Concat(Directory.CreateDirectory(generated).GetFiles("*.cs", SearchOption.AllDirectories).Select(file => File.ReadAllText(file.FullName))));
    }

    private static string Escaped(string path) => System.Security.SecurityElement.Escape(path);
}
