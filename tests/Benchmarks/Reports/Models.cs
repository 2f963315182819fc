namespace DaruffGen.Benchmarks;

/// <summary>Models whose size is known only at run time: a gravity field, and a terrain.</summary>
internal static class Models
{
    private const int UnrolledDegree = 20;

    public static void Print()
    {
        string source = File.ReadAllText(Path.Combine(Project.Root, "tests", "Benchmarks", "Programs", "Gravity.cs"));
        using var project = new Project();
        double empty = project.Build("return 0;").Seconds;
        Console.WriteLine("| gravity | added to a build, s | plain orbit, ms | order-2 map, ms | map ÷ plain | one particle, ms |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        double added = project.Build(source).Seconds - empty;
        foreach (int degree in new[] { UnrolledDegree, 35, 70 })
        {
            PrintOrbit($"degree {degree}, a setting", project, degree, added);
        }

        added = project.Build("#define FIXED\n" + source).Seconds - empty;
        PrintOrbit($"degree {UnrolledDegree}, unrolled", project, UnrolledDegree, added);

        Console.WriteLine("\n| terrain | order-2 map along a track, ns | at random places, ns |\n| --- | --- | --- |");
        foreach (int size in new[] { 20, 2000 })
        {
            var terrain = new Terrain(size);

            // A routine is ordinary code, which the JIT optimises only once it has run for a while.
            Timing.Repeat(seconds: 2, terrain.Follow);
            Timing.Repeat(seconds: 1, terrain.Jump);
            Console.WriteLine($"| {size} × {size} | {Timing.BestNs(terrain.Follow):F0} | {Timing.BestNs(terrain.Jump):F0} |");
        }
    }

    private static void PrintOrbit(string name, Project project, int degree, double added)
    {
        double[] times = Child.Numbers(new("dotnet", [project.Program, $"{degree}"]));
        Console.WriteLine($"| {name} | {added:F1} | {times[0]:G3} | {times[1]:G3} | {times[1] / times[0]:F1} | {times[2]:G3} |");
    }
}
