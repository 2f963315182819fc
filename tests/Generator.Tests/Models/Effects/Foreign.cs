// Compiled on its own and without the generator, so the models see none of its source.
namespace Foreign;

public static class Ephemeris
{
    private static int busy;

    public static int Calls;

    public static double Range(double time) => 2 * time + 1;

    public static double Count() => ++Calls;

    public static bool TryPosition(int body, double time, double[] position)
    {
        position[0] = body * time;
        return true;
    }

    public static void Position(int body, double time, double[] position) => position[0] = body * time;

    public static void Fill(double time, Span<double> position) => position.Fill(time);

    public static void Add(double[] result, double[] a, double[] b)
    {
        for (int i = 0; i < result.Length; i++) result[^(i + 1)] = a[i] + b[i];
    }

    public static void Shift(ReadOnlySpan<double> from, Span<double> to)
    {
        for (int i = 0; i < to.Length; i++) to[i] = from[i] + 1;
    }

    public static void Both(ref double a, ref double b) => b += ++a;

    public static double Bump(IList<double> list) => ++list[0];

    public static double BumpRow(double[][] rows) => ++rows[0][0];

    public static double Tick(ITicker ticker) => ticker.Next();

    public static Span<double> Tail(Span<double> all) => all[1..];

    /// <summary>Throws if two threads are inside at once.</summary>
    public static double Alone(double time)
    {
        bool isAlone = System.Threading.Interlocked.Increment(ref busy) == 1;
        System.Threading.Thread.Sleep(1);
        System.Threading.Interlocked.Decrement(ref busy);
        return isAlone ? time : throw new InvalidOperationException("Two threads are inside.");
    }
}

public interface ITicker { double Next(); }

public sealed class Counter : ITicker
{
    private double count;

    public double Upcoming => ++count;

    public static double operator +(Counter counter, double step) => counter.count += step;

    public double Next() => ++count;

    public ref double Slot() => ref count;
}

public struct Ticker : ITicker
{
    public double Count;

    public double Upcoming => ++Count;

    public double Next() => ++Count;
}

public sealed class View(double[] data)
{
    public double First => data[0];

    public double Double() => data[0] *= 2;
}
