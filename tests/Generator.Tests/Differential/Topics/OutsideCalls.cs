namespace DaruffGen.Generator.Tests;

/// <summary>Calls that fill, keep, alias and change plain buffers and objects, in an assembly without source.</summary>
internal static class OutsideCalls
{
    public static Topic Topic { get; } = new()
    {
        Types = """
            public static class Outside
            {
                public static void Fill(double[] to, double seed) { for (int i = 0; i < 3; i++) to[i] = Math.Sin(seed + i); }
                public static void Ephemeris(Span<Real> to, double time) { for (int i = 0; i < 3; i++) to[i] = Math.Cos(time * i); }
                public static void Mix(double[] to, double[] from) { for (int i = 0; i < 3; i++) to[i] = Math.Cos(to[i] + from[2 - i]); }
                public static void Halve(Span<double> items) { foreach (ref double item in items) item /= 2; }
                public static double Sum(ReadOnlySpan<double> items) => items[0] + items[^1];
                public static double[] Same(double[] items) => items;
                public static Span<double> Tail(double[] items) => items.AsSpan(1);
                public static ref double Middle(double[] items) => ref items[1];
                public static double Step(ref double value) => value = Math.Cos(value);
                public static bool Split(double value, out double part) => (part = value % 0.3) > 0.1234567;
            }

            public sealed class Keeper(double[] items)
            {
                public double[] Items { get; private set; } = items;
                public double Level { get; set; } = 0.4;
                public void Keep(double[] others) => Items = others;
                public double Stir() => Items[0] = Math.Sin(Items[1] + (Level = Math.Cos(Level)));
            }

            public struct Ticker
            {
                private int ticks;
                public int Next() => ticks = (ticks + 1) % 5;
            }
            """,
        Members = Topic.Entries("""
            Shelf: readonly Keeper Shelf = new([0.1, 0.2, 0.3]);
            Clock: Ticker Clock;
            """),
        Locals = Topic.Entries("""
            buffer: double[] buffer = [0.3, Gain, -0.6]; ==> a * buffer[0] + b * buffer[1] + buffer[2]
            spare: double[] spare = new double[3]; ==> b * spare[0] + a * spare[1] + spare[2]
            keeper: Keeper keeper = new(buffer); ==> a * keeper.Level
            view: Span<double> view = Outside.Tail(buffer); ==> b * view[0]
            level: double level = Gain; ==> a * level
            ticker: Ticker ticker = default;
            """),
        Fixed = Topic.Entries("""
            buffer: buffer
            buffer: spare
            plain: $buffer[$digit]
            plain: Outside.Sum($buffer)
            plain: Outside.Step(ref level)
            atom: (Real)$buffer[$index]
            atom: (Real)$plain
            statement: Outside.Fill($buffer, $plain);
            statement: Outside.Mix($buffer, $buffer);
            statement: Outside.Halve($buffer.AsSpan($bit, 2));
            statement: $buffer[$digit] = Math.Sin($plain);
            statement: if (Outside.Split(Gain + $number, out level)) $variable *= level;
            statement: { Real[] sun# = new Real[3]; Outside.Ephemeris(sun#, Gain); sun#[$digit] -= $atom;
                $variable = Fn.Sin(sun#[0] * sun#[1]); }
            """),
        RunTime = Topic.Entries("""
            buffer: Outside.Same($buffer)
            buffer: keeper.Items
            plain: keeper.Stir()
            plain: view[$bit]
            plain: ticker.Next()
            statement: keeper.Keep($buffer);
            statement: keeper.Level += 0.1;
            statement: spare = $buffer;
            statement: view = Outside.Tail($buffer);
            statement: view[$bit] = Math.Cos($plain);
            statement: Outside.Middle($buffer) *= 0.5;
            """),
        Counting = Topic.Entries("""
            buffer: Shelf.Items
            plain: Shelf.Stir()
            whole: Clock.Next()
            statement: Shelf.Keep($buffer);
            """),
    };
}
