namespace DaruffGen.Examples;

/// <summary>A curve of any length in bounded memory. It keeps the lowest and highest point of each stretch, so spikes survive.</summary>
internal sealed class Trace
{
    private const int Capacity = 1024;

    private readonly List<Stretch> stretches = [];
    private long stretchLength = 1;
    private long count;

    public IEnumerable<(double X, double Y)> Points => stretches
        .SelectMany(stretch => new[] { stretch.Low, stretch.High }.Distinct().OrderBy(sample => sample.Index))
        .Select(sample => (sample.X, sample.Y));

    /// <summary>Adds a point, unless a coordinate is missing.</summary>
    public void Add(double x, double y)
    {
        if (!double.IsFinite(x) || !double.IsFinite(y))
        {
            return;
        }

        if (count == Capacity * stretchLength)
        {
            for (int i = 0; i < Capacity / 2; i++)
            {
                stretches[i] = stretches[2 * i].Join(stretches[(2 * i) + 1]);
            }

            stretches.RemoveRange(Capacity / 2, Capacity / 2);
            stretchLength *= 2;
        }

        var sample = new Sample(count, x, y);
        if (count++ % stretchLength == 0)
        {
            stretches.Add(new Stretch(sample, sample));
        }
        else
        {
            stretches[^1] = stretches[^1].Join(new Stretch(sample, sample));
        }
    }

    private readonly record struct Sample(long Index, double X, double Y);

    private readonly record struct Stretch(Sample Low, Sample High)
    {
        public Stretch Join(Stretch later) => new(later.Low.Y < Low.Y ? later.Low : Low, later.High.Y >= High.Y ? later.High : High);
    }
}
