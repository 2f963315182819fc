using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;

namespace DaruffGen.Package.Tests;

public sealed class PackageTests : IDisposable
{
    private static readonly string[] Pages =
    [
        "README.md",
        "docs/first-model.md",
        "docs/filters.md",
        "docs/posteriors.md",
        "docs/propagation.md",
        "docs/fitting.md",
        "docs/open-models.md",
        "docs/history.md",
        "docs/switches.md",
        "docs/stiff.md",
    ];

    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task ThePackageInstallsFromALocalFeedAndRunsTheManualsSamples()
    {
        string configuration = typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        await Dotnet("pack", Path.Combine(Manual.Root, "runtime"), "-c", configuration, "--no-build", "-o", "feed");
        using (ZipArchive package = ZipFile.OpenRead(Assert.Single(Directory.GetFiles(Path.Combine(folder, "feed")))))
        {
            Assert.Superset(
                new HashSet<string> { "lib/net10.0/DaruffGen.dll", "lib/net10.0/DaruffGen.xml", "lib/net10.0/DaruffGen.pdb", "analyzers/dotnet/cs/DaruffGen.Generator.dll", "README.md" },
                package.Entries.Select(entry => entry.FullName).ToHashSet());
        }

        Write("App.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <RestoreSources>feed</RestoreSources>
                <RestorePackagesPath>obj/packages</RestorePackagesPath>
                <UseAppHost>false</UseAppHost>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="DaruffGen" Version="*" />
              </ItemGroup>
            </Project>
            """);
        Write("Program.cs", string.Concat(Pages.Select((_, index) => $"Page{index}.Run.All();\n")));
        for (int index = 0; index < Pages.Length; index++)
        {
            Write($"Page{index}.cs", Manual.AsSource(Pages[index], index));
        }

        string printed = (await Dotnet("run", "--disable-build-servers")).ReplaceLineEndings("\n");
        Assert.Equal(string.Concat(Pages.SelectMany(page => Manual.Blocks(page, "text"))), printed);
    }

    [Fact]
    public void TheSnapshotSampleIsCutFromThisProject()
    {
        const string Page = "docs/generated-code.md";
        static string Read(string file) => File.ReadAllText(Path.Combine(Manual.Root, "tests", "Package.Tests", file));
        Assert.Contains(Manual.Blocks(Page, "csharp")[^1], Read("Snapshot/GeneratedCodeTests.cs"));
        Assert.All(Manual.Blocks(Page, "xml").SelectMany(block => block.Split('\n')), line => Assert.Contains(line, Read("DaruffGen.Package.Tests.csproj")));
        Assert.All(Manual.Blocks(Page, "csharp")[0].Split('\n'), line => Assert.Contains(line, Read("Snapshot/GeneratedCodeTests.GravityIsUnchanged.verified.cs")));
    }

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(folder, name), text);

    private async Task<string> Dotnet(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };

        // A build server that outlived the command would hold its output open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_NOLOGO"] = "1";
        using Process process = Process.Start(start);
        string[] output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Concat(output));
        return output[0];
    }
}
