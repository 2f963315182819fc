namespace Ordinary;

/// <summary>What only a routine can run.</summary>
public partial class Statements
{
    private readonly double[] buffer = new double[2];
    private int count = 3;
    private double last = 2;

    private interface IShape
    {
        double Area(double size);

        void Grow();
    }

    [Taylor(Order = 3)]
    public static double Jumps(double x)
    {
        again:
        lock (typeof(Statements)) x -= 1;
        if (x > 0) goto again;
        return x * x + ((int)(4 * x) | 5) + 0.1f * Math.Sign(x);
    }

    [Taylor(Order = 3)]
    public static double Boxed(double x)
    {
        IShape shape = new Square { Scale = x };
        shape.Grow();
        return shape.Area(x) + Direct(x + 4);
    }

    [Taylor(Order = 3)]
    public double Fields(double x)
    {
        last = x > 0 ? count : -count;
        double.TryParse("1", out buffer[1]);
        return Hook(x) * last + buffer[1];
    }

    protected virtual double Hook(double x) => x * x;

    private static double Direct(double x) => x < 1 ? x : Other(x / 2);

    private static double Other(double x) => Direct(x);

    private struct Square : IShape
    {
        public double Scale;

        public readonly double Area(double size) => Scale * size;

        public void Grow() => Scale++;
    }
}
