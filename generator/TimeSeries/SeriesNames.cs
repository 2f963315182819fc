using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Lowering;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>The identifiers of a plan's signals and convolutions, and the structs in which they are fields.</summary>
internal sealed class SeriesNames
{
    private const int FieldsPerLine = 8;

    // What the methods declare, and what a struct inherits.
    private static readonly string[] Taken =
    [
        "memory", "order", "unit", "group", "k", "rise", "f", "rows", "sums", "now", "next", "low", "high", "j", "rate",
        "Row", "Sums", "TLanes", "Equals", "ReferenceEquals", "GetHashCode", "GetType", "ToString", "MemberwiseClone",
    ];

    private readonly SeriesPlan plan;
    private readonly Dictionary<Source, string> names = [];

    public SeriesNames(SeriesPlan plan)
    {
        this.plan = plan;
        var fresh = new Names(Taken);
        foreach (Signal signal in plan.States.Concat(plan.Signals))
        {
            names[signal] = fresh.Fresh(signal.Name);
        }

        foreach (Convolution sum in plan.Convolutions)
        {
            names[sum] = fresh.Fresh($"{names[sum.Left]}_{names[sum.Right]}");
        }
    }

    public string this[Source source] => names[source];

    public void WriteStructs(CodeWriter code)
    {
        code.Gap().Line("#pragma warning disable CS0649 // The runtime owns their memory, and a method may keep some fields in registers.");
        WriteStruct(code, "Row", "One order of the states, and of the other values that are convolved.", plan.Stored);
        if (plan.Convolutions.Count > 0)
        {
            WriteStruct(code.Gap(), "Sums", "The convolutions of one order.", plan.Convolutions);
        }

        code.Line("#pragma warning restore CS0649");
    }

    private void WriteStruct(CodeWriter code, string name, string summary, IReadOnlyList<Source> fields)
    {
        code.Line($"// {summary}").Open($"private struct {name}<TLanes>");
        for (int first = 0; first < fields.Count; first += FieldsPerLine)
        {
            code.Line($"public TLanes {string.Join(", ", fields.Skip(first).Take(FieldsPerLine).Select(field => names[field]))};");
        }

        code.Close();
    }
}
