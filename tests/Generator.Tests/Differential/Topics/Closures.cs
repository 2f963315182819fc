namespace DaruffGen.Generator.Tests;

/// <summary>Lambdas and local functions that write what they capture, LINQ, and exceptions.</summary>
internal static class Closures
{
    public static Topic Topic { get; } = new()
    {
        Members = Topic.Entries("""
            Apply: static Real Apply(Func<Real, Real> f, Real v) => f(f(v));
            Store: static Func<Real, Real> Store(Real held) => v => { Real old = held; held = Fn.Sin(v + held); return old; };
            Checked: static Real Checked(Real v, ref Real seen) { seen = Fn.Cos(v);
                return v > 0.271 ? throw new InvalidOperationException() : Fn.Sin(v); }
            """),
        Locals = Topic.Entries("""
            Nudge: Real Nudge(Real v) { a = Fn.Sin(a + v); n = (n + 1) % 4; return b; }
            bump: Func<Real, Real> bump = v => c = Fn.Atan(c * v + t[0]);
            store: Func<Real, Real> store = Store(b); ==> store(0)
            lazy: IEnumerable<Real> lazy = t.Select(e => Fn.Sin(e * a));
            """),
        Fixed = Topic.Entries("""
            function: Nudge
            function: bump
            function: store
            query: $array
            query: $array.Select(e# => Fn.Sin(e# * $local))
            query: $array.Select((e#, k#) => $function(e# + k#))
            query: $array.Zip($array, (e#, f#) => Fn.Cos(e# - f#))
            query: Enumerable.Range(1, 3).Select(k# => $local / k#)
            query: $array.Skip($bit).Take(2)
            query: lazy
            real: $function($real)
            real: Apply($function, $atom)
            real: $query.Sum()
            real: $query.Average()
            real: $query.Last()
            real: $query.Aggregate((e#, f#) => Fn.Sin(e#) * f#)
            real: $query.Select((e#, k#) => e# + k# * $number).Max()
            statement: bump = v# => $local = Fn.Cos(v# - $local);
            statement: { Real own# = $bounded; void Add#(Real v#) { own# += v#; $local *= Fn.Cos(own#); } Add#($atom); Add#(own#); }
            statement: foreach (Real e# in $query) $variable = Fn.Sin(e# + $atom);
            statement: t = $query.Concat(t).Take(3).ToArray();
            """),
        RunTime = Topic.Entries("""
            query: $array.Where(e# => e# > $number).Append($atom)
            query: $array.Select((e#, k#) => e# + k# * $number).OrderBy(e# => e#).Take(2)
            query: Enumerable.Range(0, Count + 1).Select(k# => Fn.Cos($local * k#))
            whole: $array.Count(e# => e# < $number)
            statement: { var all# = new List<Func<Real>>(); for (int i# = 0; i# < Count; i#++) { Real e# = $bounded;
                all#.Add(() => e# *= Fn.Cos($local)); } foreach (var f# in all#) $variable += f#() * f#(); }
            statement: try { $variable = Checked($real, ref $place); } catch (InvalidOperationException) { $statement }
            statement: try { $variable = Fn.Sin($array[$integer]); } catch (IndexOutOfRangeException) when ($test) { $statement }
                catch (IndexOutOfRangeException) { n = 2; }
            compound: try $block finally { $variable = $bounded; }
            """),
    };
}
