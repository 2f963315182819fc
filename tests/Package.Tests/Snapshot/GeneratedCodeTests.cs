namespace DaruffGen.Package.Tests;

public static partial class Forces
{
    [Taylor(Order = 3)]
    public static double Gravity(double r, [Constant] double mu) => -mu / (r * r);
}

public class GeneratedCodeTests
{
    [Fact]
    public Task GravityIsUnchanged()
    {
        string folder = Path.Combine(VerifyTests.AttributeReader.GetProjectDirectory(), "obj", "generated");
        return VerifyFile(Directory.GetFiles(folder, "Forces.GravityTaylor.*", SearchOption.AllDirectories).Single());
    }
}
