namespace DaruffGen;

/// <summary>The largest of the last few numbers, which looks back past the short steps that close in on a zero or a switch.</summary>
internal sealed class RecentLargest
{
    private readonly double[] values = new double[5];
    private int next;

    public double Value => values.Max();

    public void Clear() => Array.Clear(values);

    public void Add(double value)
    {
        values[next] = double.IsFinite(value) ? value : 0;
        next = (next + 1) % values.Length;
    }
}
