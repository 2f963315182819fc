using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Reading;

/// <summary>Makes one value of the two that the sides of a branch leave.</summary>
internal sealed class Merger(
    GraphBuilder graph, Cursor cursor, Basics basics, Renderer renderer, Objects objects, SteppedIntegers steppedIntegers)
{
    public Value Merge(Node condition, Value a, Value b)
    {
        cursor.Step();
        if (ReferenceEquals(a, b) || ReferenceEquals(b, Value.None) || (a is Whole or Literal or Opaque or Sequence && a.Equals(b)))
        {
            return a;
        }

        if (ReferenceEquals(a, Value.None))
        {
            return b;
        }

        return (a, b) switch
        {
            _ when !SameType(a, b) => new Choice(condition, a, b),
            (Scalar x, Scalar y) => x with { Node = graph.Select(condition, x.Node, y.Node) },
            (not Choice, not Choice) when a.Type.IsWhole() && !IsWide(a) && !IsWide(b) => MergeWholes(condition, a, b),
            (Row x, Row y) => x with { Items = [.. x.Items.Zip(y.Items, (first, second) => Merge(condition, first, second))] },
            (Struct, Struct or Opaque) or (Opaque, Struct) => MergeStructs(condition, Objects.AsStruct(a), Objects.AsStruct(b)),
            _ => new Choice(condition, a, b),
        };
    }

    private static bool SameType(Value a, Value b) =>
        a.Type.Is(b.Type) || (a.Type is { IsTupleType: true } && b.Type is { IsTupleType: true });

    // A double cannot carry every 64-bit integer.
    private static bool IsWide(Value whole) =>
        whole is Whole known
            ? Math.Abs((double)known.Number) >= SteppedIntegers.Exact
            : whole is Opaque && IntegerType.Of(whole.Type!)!.Value.Bits > 32;

    private Stepped MergeWholes(Node condition, Value a, Value b)
    {
        Stepped x = steppedIntegers.From(a), y = steppedIntegers.From(b);
        return new Stepped(x.Type!, graph.Select(condition, x.Node, y.Node), Math.Min(x.Min, y.Min), Math.Max(x.Max, y.Max));
    }

    private Struct MergeStructs(Node condition, Struct a, Struct b)
    {
        var fields = Struct.NoFields.ToBuilder();
        foreach (KeyValuePair<string, Field> pair in a.Fields.SetItems(b.Fields))
        {
            Microsoft.CodeAnalysis.ISymbol member = pair.Value.Member;
            fields[pair.Key] = new Field(member, Merge(condition, objects.Read(a, member), objects.Read(b, member)));
        }

        Value? rest = ReferenceEquals(a.Rest, b.Rest) || (a.Rest is Opaque && a.Rest.Equals(b.Rest)) ? a.Rest
            : new Choice(condition, a.Rest ?? basics.Default(a.Type!), b.Rest ?? basics.Default(b.Type!));
        return new Struct(a.Type!, fields.ToImmutable(), rest, () => renderer.Render(new Choice(condition, a, b), a.Type!));
    }
}
