namespace DaruffGen.Generator.Tests;

/// <summary>Counters, caches and buffers in the fields of the model.</summary>
internal static class ModelState
{
    public static Topic Topic { get; } = new()
    {
        Members = Topic.Entries("""
            Runs: public int Runs;
            calls: int calls;
            Next: int Next() => calls = (calls + 1) % 7;
            Ticket: int Ticket => Next() % 3;
            cache: double[] cache;
            Cached: double[] Cached => cache ??= [Math.Sin(Gain), Gain, 0.2];
            memo: readonly Dictionary<int, double> memo = [];
            Memo: double Memo(int key) { if (!memo.TryGetValue(key, out double found)) memo[key] = found = Math.Cos(key); return found; }
            scratch: readonly double[] scratch = new double[3];
            Refill: double[] Refill(double seed) { for (int i = 0; i < 3; i++) scratch[i] = Math.Sin(seed * i); return scratch; }
            drift: double drift = 0.2;
            """),
        Fixed = Topic.Entries("""
            plain: Cached[$digit]
            plain: Memo($whole)
            plain: Refill($plain)[$digit]
            atom: (Real)$plain
            statement: { double[] one# = Refill($number), two# = Refill(Gain); $variable = Fn.Sin($atom * one#[1] + two#[2]); }
            """),
        Counting = Topic.Entries("""
            whole: Next()
            index: Ticket
            statement: $array[Ticket] += $bounded;
            plain: calls
            plain: drift
            plain: scratch[$index]
            statement: calls = (calls + 2) % 5;
            statement: drift = Math.Cos(drift + $plain);
            statement: scratch[$index] = Math.Sin($plain);
            statement: if ($test) cache = null;
            """),
    };
}
