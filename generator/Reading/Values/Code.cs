using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// A piece of C# with nodes standing in it, which get their names only when the code is emitted.
/// It is written as an interpolated string, whose holes take text, nodes and other pieces, and it does not change afterwards.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Code(int literalLength, int formattedCount) : IEquatable<Code>
{
    private readonly StringBuilder text = new(literalLength);
    private readonly List<(int Offset, Node Node)> holes = new(formattedCount);

    public static Code Text(string text) => $"{text}";

    /// <summary>The pieces with commas between them.</summary>
    public static Code List(IEnumerable<Code> pieces)
    {
        var list = new Code(0, 0);
        string separator = "";
        foreach (Code piece in pieces)
        {
            list.AppendLiteral(separator);
            list.AppendFormatted(piece);
            separator = ", ";
        }

        return list;
    }

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(string literal) => text.Append(literal);

    public void AppendFormatted(int number) => text.Append(number.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(Node node) => holes.Add((text.Length, node));

    public void AppendFormatted(Code piece)
    {
        int start = text.Length;
        holes.AddRange(piece.holes.Select(hole => (start + hole.Offset, hole.Node)));
        text.Append(piece.text.ToString());
    }

    /// <summary>The composite format string of an <see cref="Op.External"/>, and the nodes that its holes number.</summary>
    public (string Format, List<Node> Operands) ToFormat()
    {
        List<Node> operands = [.. holes.Select(hole => hole.Node).Distinct()];
        var format = new StringBuilder();
        int start = 0;
        foreach ((int offset, Node node) in holes)
        {
            format.Append(Escaped(start, offset)).Append(FormattableString.Invariant($"{{{operands.IndexOf(node)}}}"));
            start = offset;
        }

        return (format.Append(Escaped(start, text.Length)).ToString(), operands);
    }

    public bool Equals(Code? other) => other is not null && text.ToString() == other.text.ToString() && holes.SequenceEqual(other.holes);

    public override bool Equals(object? obj) => Equals(obj as Code);

    public override int GetHashCode() => holes.Aggregate(text.ToString().GetHashCode(), (hash, hole) => hash * 31 + hole.Node.Id);

    private string Escaped(int start, int end) => text.ToString(start, end - start).Replace("{", "{{").Replace("}", "}}");
}
