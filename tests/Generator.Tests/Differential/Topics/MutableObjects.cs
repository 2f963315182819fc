namespace DaruffGen.Generator.Tests;

/// <summary>Classes and structs that change, and the copies that C# makes of structs.</summary>
internal static class MutableObjects
{
    public static Topic Topic { get; } = new()
    {
        Types = """
            public struct Tally(Real start)
            {
                public Real Total = Fn.Sin(start);
                public int Adds;
                public Real Half { readonly get => Total / 2; set { Total = 2 * Fn.Sin(value); Adds++; } }
                public Real Add(Real v) { Adds++; return Total = Fn.Atan(Total + v); }
                public readonly Real AddToCopy(Real v) { Tally copy = this; return copy.Add(v); }
                public void Reset(Real v) => this = new Tally(v);
                public static Real AddIn(in Tally tally, Real v) => tally.Add(v) + tally.Total;
            }

            public class Node
            {
                private readonly Real[] slots = new Real[3];
                private Real level;
                public readonly Tally Frozen;
                public Tally Open;
                public Real Value;
                public Node Next;
                public Node(Real v) { Value = Fn.Cos(v); Frozen = Open = new Tally(v * Value); slots[1] = v; Next = this; }
                public Tally Copied { get; set; }
                public Real Level { get => level + Value; set => level = value > 0.317 ? Fn.Sin(value) : 0.5 * level; }
                public Real this[int i] { get => slots[i]; set => slots[i] = Fn.Atan(value); }
                public virtual Real Push(Real v) { Real old = Value; Value = Fn.Sin(v); return old; }
                public Real Digest() => Level + Open.Total * Frozen.Total + Open.Adds + Copied.Total + slots[0] - slots[1] * slots[2];
            }

            public sealed class Damped(Real start, Real rate) : Node(start * 0.5)
            {
                public override Real Push(Real v) => base.Push(v * rate) + Fn.Sin(rate = Fn.Cos(rate));
            }

            public interface IPart { Real Force(Real v); }
            public sealed class Spring(double stiffness) : IPart { public Real Force(Real v) => -stiffness * Fn.Sin(v); }
            public readonly struct Wall : IPart { public Real Force(Real v) => v > 0.213 ? Fn.Atan(v * v) : 0; }
            public sealed class Twice(IPart inner) : IPart { public Real Force(Real v) => inner.Force(inner.Force(v)); }
            """,
        Members = Topic.Entries("""
            Part: public IPart Part = new Twice(new Spring(0.8));
            Parts: readonly List<IPart> Parts = [new Spring(0.3), new Wall(), new Twice(new Wall())];
            """),
        Locals = Topic.Entries("""
            first: Node first = new(a); ==> first.Digest()
            second: Node second = new Damped(b, a); ==> second.Digest()
            other: Node other = first; ==> other.Value
            tally: Tally tally = new(b); ==> tally.Total + tally.Adds
            tallies: Tally[] tallies = [new(a), default]; ==> tallies[0].Total - tallies[1].Total + tallies[1].Adds
            kept: List<Tally> kept = [new(c), new(a)]; ==> kept[0].Total * kept[^1].Total
            """),
        Fixed = Topic.Entries("""
            node: first
            node: second
            node: other
            node: other.Next
            struct: tally
            struct: tallies[$bit]
            struct: $node.Open
            copy: $struct
            copy: $node.Frozen
            copy: $node.Copied
            place: $node.Value
            place: $struct.Total
            variable: $node.Level
            variable: $node[$index]
            variable: $struct.Half
            atom: $copy.Total
            real: $copy.Add($real)
            real: $copy.AddToCopy($real)
            real: Tally.AddIn($copy, $real)
            real: $node.Push($real)
            statement: other = $node;
            statement: $node.Next = $node;
            statement: other = $made;
            made: new Node($bounded)
            made: new Damped($bounded, $bounded)
            made: new Node($plain) { Value = $bounded, Next = $node }
            statement: $struct = $copy;
            statement: $node.Copied = $copy;
            statement: $copy.Add($real);
            statement: $struct.Reset($real);
            statement: foreach (Tally e# in tallies) $variable += e#.Add($atom) * Fn.Sin(e#.Total);
            statement: { IPart part# = new Spring($plain); $variable = Fn.Sin(part#.Force($real)); }
            """),
        RunTime = Topic.Entries("""
            node: ($test ? first : second)
            struct: tallies[$integer & 1]
            copy: kept[$bit]
            real: Part.Force($real)
            real: Parts[$index].Force($real)
            statement: kept.Add($copy);
            statement: foreach (IPart part# in Parts) $variable += part#.Force($atom);
            statement: for (int i# = 0; i# < Count; i#++) other = new Damped(other.Value, $bounded) { Next = other };
            """),
    };
}
