using System.Text.RegularExpressions;

namespace DaruffGen.Generator.Tests;

/// <summary>
/// The pieces of C# that random programs take from one area of the language. They are written on the type <c>Real</c> and the
/// functions of <c>Fn</c>, which are aliases for double or for <see cref="Jet"/>. <see cref="ProgramWriter"/> fills their holes.
/// </summary>
/// <remarks>Every comparison and every kink gets its own odd offset, so that rounding never decides a tie.</remarks>
internal sealed record Topic
{
    public static IReadOnlyList<Topic> All { get; } =
    [
        Basics.Topic, Aliasing.Topic, MutableObjects.Topic, Closures.Topic,
        OutsideCalls.Topic, ModelState.Topic, Loops.Topic, Tables.Topic,
    ];

    /// <summary>Types that are compiled once for a batch of programs.</summary>
    public string Types { get; init; } = "";

    /// <summary>Members of the model, each as "name: declaration". A program has those that it names.</summary>
    public string[] Members { get; init; } = [];

    /// <summary>Likewise its locals, each as "name: declaration", and then " ==> " and what it adds to an output, if anything.</summary>
    public string[] Locals { get; init; } = [];

    /// <summary>Further choices for holes, each as "hole: text".</summary>
    public string[] Fixed { get; init; } = [];

    /// <summary>The same, for programs that need not be unrollable.</summary>
    public string[] RunTime { get; init; } = [];

    /// <summary>The same, where each run of the method changes what the next one gives. No such program iterates to convergence.</summary>
    public string[] Counting { get; init; } = [];

    /// <summary>The same, for loops to convergence. In «test¦count» the oracle takes the second part, and the model the first.</summary>
    public string[] Converging { get; init; } = [];

    /// <summary>One entry for each line, which indented lines continue.</summary>
    public static string[] Entries(string text) => Regex.Replace(text, @"\s*\n +", " ").Split('\n', StringSplitOptions.TrimEntries);

    public static (string Name, string Text) Split(string entry)
    {
        string[] parts = entry.Split(": ", 2);
        return (parts[0], parts[1]);
    }
}
