using System.Globalization;
using System.Text.RegularExpressions;

namespace DaruffGen.Generator.Tests;

/// <summary>
/// Writes a random program from a few topics. In their pieces, <c>$name</c> is a hole for a random piece of that name,
/// and <c>#</c> stands for a number that makes the names of a piece its own.
/// </summary>
internal sealed partial class ProgramWriter
{
    private const int DeepestBlock = 2, DeepestExpression = 3, LongLoopOdds = 5;

    private static readonly HashSet<string> Counting =
        [.. Topic.All.SelectMany(topic => topic.Counting).Select(entry => Topic.Split(entry).Text)];

    private readonly Random random;
    private readonly ILookup<string, string> basic;
    private readonly ILookup<string, string> special;
    private readonly List<string> counters = [];
    private int blocks;
    private int pieces;
    private bool hasCounted;

    private ProgramWriter(int seed)
    {
        random = new Random(seed);
        bool staysFixed = random.Next(2) == 0, counts = random.Next(2) == 0;
        Topic[] topics = [.. Topic.All.Skip(1).OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
        basic = ByHole(Basics.Topic.Fixed);
        special = ByHole(topics.SelectMany(topic =>
            staysFixed ? topic.Fixed : [.. topic.Fixed, .. topic.RunTime, .. counts ? topic.Counting : topic.Converging]));
    }

    [GeneratedRegex(@"\$([a-z]+)")]
    private static partial Regex Hole { get; }

    public static RandomProgram Write(int seed) => new(seed, new ProgramWriter(seed).Body().Split('\n', StringSplitOptions.TrimEntries));

    private static ILookup<string, string> ByHole(IEnumerable<string> entries) =>
        entries.Select(Topic.Split).ToLookup(entry => entry.Name, entry => entry.Text);

    private string Body()
    {
        List<string> statements = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => Statement())];
        if (special.Contains("long") && random.Next(LongLoopOdds) == 0)
        {
            statements.Insert(random.Next(statements.Count), Piece("long", 0, ""));
        }

        return string.Join('\n', hasCounted ? statements.Prepend("Runs++;") : statements);
    }

    private string Statement() => Piece(blocks < DeepestBlock && random.Next(3) == 0 ? "compound" : "statement", 0, "");

    private string Block()
    {
        blocks++;
        string statements = string.Join('\n', Enumerable.Range(0, random.Next(1, 3)).Select(_ => Statement()));
        blocks--;
        return $"{{\n{statements}\n}}";
    }

    private string LoopBody(string counter)
    {
        counters.Add(counter);
        string body = Block();
        counters.Remove(counter);
        return body;
    }

    private string Piece(string hole, int depth, string outerSuffix)
    {
        // A step of a long loop uses that loop's counter.
        string suffix = hole is "churn" or "keep" ? outerSuffix : (pieces++).ToString(CultureInfo.InvariantCulture);
        bool isSpecial = special.Contains(hole) && (!basic.Contains(hole) || random.Next(depth > DeepestExpression ? 4 : 2) == 0);
        string piece = OneOf([.. isSpecial ? special[hole] : basic[hole]]);
        hasCounted |= Counting.Contains(piece);
        return Hole.Replace(piece.Replace("#", suffix, StringComparison.Ordinal), match => Fill(match.Groups[1].Value, depth + 1, suffix));
    }

    private string Fill(string hole, int depth, string suffix) => hole switch
    {
        "number" => (0.1 + random.NextDouble()).ToString("F6", CultureInfo.InvariantCulture),
        "digit" => OneOf("0", "1", "2"),
        "bit" => OneOf("0", "1"),
        "counter" => OneOf(["n", .. counters]),
        "jump" => counters.Count > 0 ? OneOf("break", "continue") : OneOf("return", "n++", "n--"),
        "block" => Block(),
        "loop" => LoopBody("i" + suffix),
        "real" when IsDeep(depth) => Piece("atom", depth, suffix),
        "integer" when IsDeep(depth) => Piece("whole", depth, suffix),
        "condition" when IsDeep(depth) => Piece("test", depth, suffix),
        "index" when IsDeep(depth - 2) => OneOf("0", "1", "2"),
        _ => Piece(hole, depth, suffix),
    };

    private bool IsDeep(int depth) => depth > random.Next(1, DeepestExpression + 2);

    private string OneOf(params string[] choices) => choices[random.Next(choices.Length)];
}
