namespace DaruffGen.Benchmarks;

/// <summary>A bilinear look-up in a loaded grid.</summary>
internal sealed partial class Terrain
{
    private readonly Random random = new(1);
    private readonly double[,] heights;
    private readonly int cells;
    private double along;

    public Terrain(int size)
    {
        heights = new double[size, size];
        cells = size - 1;
        for (int i = 0; i < heights.Length; i++)
        {
            heights[i / size, i % size] = random.NextDouble();
        }
    }

    public void Follow()
    {
        along = (along + 0.013) % cells;
        HeightTaylor(along, 0.7 * along);
    }

    public void Jump() => HeightTaylor(cells * random.NextDouble(), cells * random.NextDouble());

    [Taylor(Order = 2)]
    private double Height(double x, double y)
    {
        int i = (int)x, j = (int)y;
        double south = double.Lerp(heights[i, j], heights[i + 1, j], x - i), north = double.Lerp(heights[i, j + 1], heights[i + 1, j + 1], x - i);
        return double.Lerp(south, north, y - j);
    }
}
