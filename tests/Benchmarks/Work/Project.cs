using System.Diagnostics;
using System.Security;

namespace DaruffGen.Benchmarks;

/// <summary>A small program that uses DaruffGen, in a temporary folder.</summary>
internal sealed class Project : IDisposable
{
    private const int Trials = 5;

    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public string Folder { get; } = Directory.CreateTempSubdirectory().FullName;

    public string Program => Path.Combine(Folder, "bin", "Release", "net10.0", "App.dll");

    public void Dotnet(params string[] arguments) => Child.Output(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = Folder });

    /// <summary>The median time of rebuilds with a warm compiler server, as in a day's work, and the generated code.</summary>
    /// <param name="program">The main file.</param>
    /// <param name="files">Further files, from the root of the repository.</param>
    public (double Seconds, string Generated) Build(string program, params string[] files)
    {
        string generated = Path.Combine(Folder, "obj", "generated"), root = SecurityElement.Escape(Root);
        File.WriteAllText(Path.Combine(Folder, "App.csproj"), $"""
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
                <Reference Include="{SecurityElement.Escape(typeof(TaylorMap).Assembly.Location)}" />
                <Analyzer Include="{root}/generator/bin/Release/netstandard2.0/DaruffGen.Generator.dll" />
                {string.Concat(files.Select(file => $"<Compile Include=\"{root}/{file}\" />"))}
              </ItemGroup>
            </Project>
            """);
        Directory.CreateDirectory(generated).Delete(recursive: true);
        double seconds = Statistics.Median(Enumerable.Range(0, Trials).Select(trial =>
        {
            File.WriteAllText(Path.Combine(Folder, "Program.cs"), $"{program} // {trial}");
            long started = Stopwatch.GetTimestamp();
            Dotnet("build", "-c", "Release");
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }));
        FileInfo[] written = Directory.CreateDirectory(generated).GetFiles("*.cs", SearchOption.AllDirectories);
        return (seconds, string.Concat(written.Select(file => File.ReadAllText(file.FullName))));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "DaruffGen.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
