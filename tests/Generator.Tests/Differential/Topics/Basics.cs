namespace DaruffGen.Generator.Tests;

/// <summary>What every program may have: arithmetic, branches, integers and short loops.</summary>
internal static class Basics
{
    public static Topic Topic { get; } = new()
    {
        Types = """
            public record struct Pair(Real A, Real B)
            {
                public static Pair operator *(Pair p, Pair q) => new(Fn.Sin(p.A * q.A - p.B * q.B), Fn.Cos(p.A * q.B));
                public void Turn(Real by) { if (by > 0.123) (A, B) = (B, Fn.Atan(A * by)); }
            }
            """,
        Members = Topic.Entries("""
            Gain: public double Gain = 0.7;
            Mode: public int Mode = 2;
            Count: public int Count = 3;
            Table: static readonly double[] Table = [0.5, -1, 0, 2];
            Soft: static Real Soft(Real v, ref Real other) { if (v > 0.912) return Fn.Sqrt(v); other = Fn.Cos(other + v);
                for (int i = 1; i < 3; i++) if (v * i < -0.734) return v / i; return v * v; }
            """),
        Locals = Topic.Entries("""
            a: Real a = x[0]; ==> a
            b: Real b = x[1]; ==> b
            c: Real c = a * b; ==> c
            n: int n = 1; ==> n * a
            t: Real[] t = [b, a, 1]; ==> t[0] - t[1] * t[2]
            p: Pair p = new(a, b); ==> p.A + 2 * p.B
            q: Pair q = p; ==> q.A * q.B
            """),
        Fixed = Topic.Entries("""
            local: a
            local: b
            local: c
            local: t[$digit]
            place: $local
            place: $local
            place: t[$index]
            place: t[^1]
            variable: p.A
            variable: q.B
            place: y[$digit]
            variable: $place
            variable: $place
            variable: $place
            variable: $place
            variable: $place
            array: t
            plain: $number
            plain: Gain
            plain: n
            plain: Table[$whole & 3]
            atom: $variable
            atom: $variable
            atom: $variable
            atom: (Real)$plain
            real: ($real $sign $atom)
            real: ($atom * $real)
            real: ($real * -$atom)
            real: ($real / (2 + $bounded))
            real: ($condition ? $real : $atom)
            real: Fn.Exp($bounded)
            real: Fn.Log(2 + $bounded)
            real: Fn.Sqrt(2 + $bounded)
            real: Fn.Pow($bounded - 2, $power)
            real: Fn.Min($real + $number, $atom)
            real: Fn.Max($real + $number, $atom)
            real: Fn.Atan2($real + $number, $atom - $number)
            real: Fn.Abs($real - $number)
            real: Fn.Floor($real - $number)
            real: Soft($real, ref $place)
            bounded: Fn.Sin($real)
            bounded: Fn.Cos($real)
            bounded: Fn.Atan($real)
            bounded: Fn.Tanh($real)
            sign: +
            sign: -
            power: 3
            power: -1
            power: Mode
            whole: n
            whole: Mode
            whole: $counter
            integer: ($integer $sign $whole)
            integer: (($integer - 3) / 2)
            integer: (($integer - 3) % 2)
            integer: ($integer * $whole >> 1)
            integer: ($test ? $integer : -1)
            integer: (int)(3 * Fn.Sin($atom) + $number)
            index: $digit
            index: Math.Abs($integer) % 3
            test: $atom < $atom - $number
            test: $atom > $number
            test: $whole != $digit
            test: $whole <= $digit
            condition: $test
            condition: ($condition && $test)
            condition: ($test || $condition)
            condition: !($test ^ $test)
            condition: $real < $number
            statement: $variable = $bounded;
            statement: $variable $sign= $bounded;
            statement: $variable *= $bounded;
            statement: ($variable, $variable) = ($variable, $bounded);
            statement: n = $integer % 5;
            statement: p *= q;
            statement: q = $test ? p : q with { B = $bounded };
            statement: p.Turn($real);
            statement: if ($condition) $jump;
            compound: if ($condition) $block
            compound: if ($condition) $block else $block
            compound: switch ($integer) { case 0: $block break; case > 1 when $test: $block break; default: $statement break; }
            compound: for (int i# = 0; i# < 2; i#++) $loop
            compound: for (int i# = 0; i# < 2 && $test; i#++) $loop
            """),
    };
}
