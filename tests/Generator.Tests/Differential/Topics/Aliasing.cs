namespace DaruffGen.Generator.Tests;

/// <summary>Several names for one piece of memory.</summary>
internal static class Aliasing
{
    public static Topic Topic { get; } = new()
    {
        Types = """
            public static class InPlace
            {
                public static void Mix(Real[] to, Real[] from) { for (int i = 0; i < 3; i++) to[i] = Fn.Sin(from[(i + 1) % 3] + to[i]); }
                public static void Shift(Span<Real> to, ReadOnlySpan<Real> from)
                    { for (int i = 0; i < 2; i++) to[i] = 0.5 * from[i] - 0.25; }
                public static void Swap<T>(ref T left, ref T right) { T kept = left; left = right; right = kept; }
                public static Real Stale(in Real seen, ref Real changed) { changed = Fn.Cos(changed); return seen; }
                public static void Both(Real v, out Real sine, out Real cosine) { sine = Fn.Sin(v); cosine = Fn.Cos(v + sine); }
                public static ref Real At(Real[] items, int i) => ref items[i];
                public static ref Real Larger(ref Real left, ref Real right) => ref left > right + 0.0371 ? ref left : ref right;
            }
            """,
        Locals = Topic.Entries("""
            u: Real[] u = t; ==> u[0] + u[2] * u[1]
            w: Real[] w = [c, 0.5, a]; ==> w[0] * w[1] + w[2]
            s: Span<Real> s = t.AsSpan(1); ==> s[0] - 2 * s[1]
            stack: Span<Real> stack = stackalloc Real[] { a, b, c }; ==> stack[0] + stack[1] * stack[2]
            r: ref Real r = ref t[1]; ==> r
            rows: Real[][] rows = [t, [a, c, b], t]; ==> rows[0][1] + rows[1][0] * rows[1][2] - rows[2][2]
            grid: Real[,] grid = { { a, 1, b }, { 0, c, 2 } };
                ==> grid[0, 0] * grid[1, 1] + grid[0, 1] - grid[1, 0] + grid[0, 2] * grid[1, 2]
            """),
        Fixed = Topic.Entries("""
            array: u
            array: w
            array: rows[$digit]
            span: $array.AsSpan($bit, 2)
            span: s
            span: stack[1..]
            span: y.Slice($bit, 2)
            place: $array[$index]
            place: $span[$bit]
            place: r
            place: grid[$bit, $index]
            place: InPlace.At($array, $digit)
            real: InPlace.Stale(in $place, ref $place)
            statement: u = $array;
            statement: rows[$digit] = $array;
            statement: s = $array.AsSpan($bit, 2);
            statement: r = ref $array[$digit];
            statement: w = (Real[])$array.Clone();
            statement: w = [.. $span, $bounded];
            statement: InPlace.Mix($array, $array);
            statement: InPlace.Shift($span, $span);
            statement: InPlace.Swap(ref $place, ref $place);
            statement: InPlace.Swap(ref u, ref w);
            statement: InPlace.Both($real, out $place, out $place);
            statement: $span.CopyTo($span);
            statement: $span.Fill($bounded);
            statement: $span.Reverse();
            statement: Array.Copy($array, $bit, $array, $bit, 2);
            statement: foreach (ref Real e# in $span) e# = Fn.Sin(e# + $atom);
            statement: { ref Real e# = ref $place; $variable = $bounded; e# += $bounded; }
            """),
        RunTime = Topic.Entries("""
            array: ($test ? t : w)
            array: rows[$index]
            place: InPlace.Larger(ref $place, ref $place)
            statement: r = ref $test ? ref $array[$index] : ref r;
            statement: s = $array.AsSpan($integer & 1, 2);
            statement: { Real[] old# = u; Array.Resize(ref u, 3 + Count); u[^1] = $bounded; old#[0] += u[^1]; u = u[^3..]; }
            """),
    };
}
