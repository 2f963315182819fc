namespace DaruffGen.Examples.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("atitude", "'atitude' is not a known command")]
    [InlineData("attitude --particle 5", "'--particle' is not a known")]
    [InlineData("attitude --particles 0", "--particles takes a whole number from 11 to 10000000")]
    [InlineData("attitude --particles 99999999999", "--particles takes")]
    [InlineData("attitude --prior-scale 1,5", "--prior-scale takes")]
    [InlineData("attitude --prior-scale 1e200", "--prior-scale takes")]
    [InlineData("attitude --filter 1", "--filter takes one of da, ode, par")]
    [InlineData("attitude --threads -1", "--threads takes")]
    [InlineData("attitude --seed x", "--seed takes")]
    [InlineData("attitude --seed 1 --seed 2", "--seed")]
    [InlineData("attitude --log absent.csv", "absent.csv: no such file")]
    [InlineData("range --order 9", "--order takes a whole number from 1 to 8")]
    [InlineData("gallery --runs 0", "--runs takes")]
    [InlineData("gallery --reference -1", "--reference takes")]
    [InlineData("montecarlo --runs 0", "--runs takes")]
    [InlineData("montecarlo --shard 0/4", "I from 1 to N")]
    [InlineData("montecarlo --shard 5/4", "I from 1 to N")]
    [InlineData("merge", "there is no shard-*.jsonl")]
    public void BadArgumentsGetOneLineThatNamesThem(string arguments, string message) =>
        Assert.Contains(message, sandbox.Fail(arguments.Split(' ')), StringComparison.Ordinal);

    [Fact]
    public void AFileIsNotTakenForTheOutputFolder() =>
        Assert.EndsWith("it is a file.", sandbox.Fail("attitude", "--out", sandbox.Write("file", "")).TrimEnd(), StringComparison.Ordinal);
}
