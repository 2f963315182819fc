namespace DaruffGen.Generator.Tests;

/// <summary>Loops and recursion whose count is known only at run time, and collections of such a length.</summary>
internal static class Loops
{
    public static Topic Topic { get; } = new()
    {
        Types = """
            public sealed class Link(Real value, Link next)
            {
                public Real Value = value;
                public Link Next { get; set; } = next;
            }
            """,
        Members = Topic.Entries("""
            Turns: public int Turns = 2200;
            Weights: public List<double> Weights = [0.5, -0.3, 0.8];
            Nest: static Real Nest(Real v, int depth) => depth <= 0 ? v : Fn.Sin(v + Nest(v * 0.7, depth - 1));
            Tree: static Real Tree(ReadOnlySpan<Real> items) =>
                items.Length == 1 ? items[0] : Fn.Sin(Tree(items[..(items.Length / 2)])) * Tree(items[(items.Length / 2)..]);
            Fold: static Real Fold(Real v, ref Real last) { if (v < 0.4371) return v; last = Fn.Cos(v);
                return 0.9 * Fold(v - 0.61, ref last); }
            Root: static Real Root(Real v, Real guess, int turn) =>
                «Fn.Abs(guess * guess - v) < 1e-13¦turn == 30» ? guess : Root(v, (guess + v / guess) / 2, turn + 1);
            Kepler: static Real Kepler(Real mean, Real e) { Real angle = mean; for (int i = 0; i < 30; i++) {
                Real step = (angle - e * Fn.Sin(angle) - mean) / (1 - e * Fn.Cos(angle));
                if («Fn.Abs(step) < 1e-13¦i == 29») break; angle -= step; } return angle; }
            """),
        Locals = Topic.Entries("""
            list: List<Real> list = [a, c]; ==> list[0] + list[^1] * list.Count
            sized: Real[] sized = new Real[Count + 3]; ==> sized[0] + sized[1] * sized[2] - sized[^1]
            queue: Queue<Real> queue = new([a, b]); ==> queue.Peek()
            saved: Real[][] saved = [[0], [0]]; ==> saved[0][0] + saved[1][0]
            pile: List<Pair> pile = []; ==> pile.Aggregate((Real)0, (sum, item) => sum + item.A)
            box: Link box = new(0, new(0, null)); ==> box.Next.Value
            chain: Link chain = new(a, new(b, null)); ==> chain.Value * chain.Next.Value
            """),
        Fixed = Topic.Entries("""
            compound: foreach (int i# in new[] { 2, 0 }) $loop
            compound: { int i# = 0; while (i#++ < 2) $loop }
            compound: { int i# = 0; do $loop while (++i# < 2 && $test); }
            """),
        RunTime = Topic.Entries("""
            array: sized
            place: sized[Math.Abs($integer) % sized.Length]
            place: chain.Next.Value
            variable: list[Math.Abs($whole) % list.Count]
            real: Nest($atom, $integer % 4)
            real: Tree($array)
            real: Fold(2 * $bounded, ref $place)
            statement: list.Add($bounded);
            statement: if (list.Count > 1) list.RemoveAt($bit);
            statement: list.Insert(0, $bounded);
            statement: foreach (double e# in Weights) $variable = Fn.Sin($atom * e# + $atom);
            statement: for (int i# = 0; i# < sized.Length; i#++) sized[i#] = Fn.Cos($atom + i#);
            statement: { Span<Real> room# = stackalloc Real[Count + 1]; room#.Fill($bounded); room#[0] += $atom;
                $variable = Fn.Sin(Tree(room#)); }
            compound: for (int i# = 0; i# < Count; i#++) $loop
            compound: for (int i# = $integer % 4; i# > 0; i#--) $loop
            compound: { int i# = 0; while (i#++ < Count && $condition) $loop }
            compound: { int i# = 0; do $loop while (++i# < Count && $test); }
            compound: { int i# = 0; for (Real e# = $bounded; e# < $number; e# += 0.83, i#++) $loop }
            compound: { int i# = 0; Real e# = 3 + $bounded; while ((e# *= 0.5) > 0.4 + $number) { i#++; $loop } }
            compound: foreach ((int i#, Real e#) in list.Take(3).ToList().Index()) { $variable += Fn.Sin(e#); $loop }
            long: for (int i# = 0; i# < Turns; i#++) { $churn $churn $keep $keep }
            long: for (int i# = 0; i# < Turns / 50; i#++) { Real held# = 0.3 * Fn.Sin($steady);
                for (int k# = 0; k# < 50 + Count; k#++) { $churn $churn } $steady = held#; $keep }
            long: { Real Churn#() { for (int i# = 0; i# < Turns; i#++) { $churn $churn $keep } return $steady; }
                $variable = $bounded * Churn#(); }
            steady: $local
            steady: sized[$digit]
            steady: list[0]
            steady: chain.Value
            steady: chain.Next.Value
            steady: p.B
            churn: $steady = 0.3 * Fn.Sin($steady + $steady + $number);
            churn: sized[i# % 3] = 0.3 * Fn.Cos($steady - sized[(i# + 1) % 3]);
            churn: queue.Enqueue(0.3 * Fn.Sin(queue.Dequeue() + $steady));
            churn: chain = new(0.3 * Fn.Cos($steady), chain); chain.Next.Next = null;
            churn: t = [t[1], 0.3 * Fn.Sin(t[0] + $steady), t[2]];
            keep: if (i# < 2) saved[i#][0] = Fn.Cos($steady + a);
            keep: if (i# % 700 == 3) pile.Add(new(Fn.Sin($steady + b), 0));
            keep: if (i# == 5) box.Next = new(Fn.Sin($steady * a), null);
            """),
        Converging = Topic.Entries("""
            real: Kepler($bounded, 0.3 * $bounded)
            real: Root(2 + $bounded, 1, 0)
            statement: { Real goal# = $bounded, z# = 0, old#; int i# = 0; do { old# = z#; z# = 0.4 * Fn.Cos(z#) + goal#; i#++; }
                while («Fn.Abs(z# - old#) > 1e-14¦i# < 70»); $variable = z#; }
            statement: { Real goal# = 2 + $bounded; Real[] z# = [1]; int i# = 0;
                while («Fn.Abs(z#[0] * z#[0] - goal#) > 1e-13¦i# < 30») { z#[0] = (z#[0] + goal# / z#[0]) / 2; i#++; } $variable = z#[0]; }
            statement: { Real v# = $bounded, term# = 1, sum# = 1; for (int i# = 1; «Fn.Abs(term#) > 1e-16¦i# < 40»; i#++)
                { term# *= v# / i#; sum# += term#; } $variable = sum#; }
            """),
    };
}
