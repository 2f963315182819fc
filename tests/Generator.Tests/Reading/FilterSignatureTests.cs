namespace DaruffGen.Generator.Tests;

public class FilterSignatureTests
{
    [Fact]
    public void ALoneDoubleIsTheTimeAndARateThatIsNotAssignedIsZero()
    {
        double[] end = FilterMaps.Transition(Model("Fading"), [1, 7], 0, 2).ConstantPart();

        Assert.Equal(Math.Exp(-2), end[0], 1e-6);
        Assert.Equal(7, end[1]);
    }

    [Fact]
    public void DiscreteDynamicsGetTheTimeAndTheStepByName() =>
        Assert.Equal(2 * 3 + 10 * 0.5 + 100 * 4, FilterMaps.Transition(Model("Stepping"), [2], 4, 4.5).ConstantPart()[0]);

    private static IFilterModel Model(string name) => (IFilterModel)Corpus.Assembly.CreateInstance($"Filters.{name}");
}
