namespace DaruffGen.Generator.Lowering;

/// <summary>Numbers the messages of the operations that can fail. The kernels of one method share a table.</summary>
internal sealed class FaultTable
{
    private readonly Dictionary<string, int> numbers = [];

    public IEnumerable<string> Messages => numbers.OrderBy(entry => entry.Value).Select(entry => entry.Key);

    public int Number(string message) => numbers.TryGetValue(message, out int number) ? number : numbers[message] = numbers.Count;
}
