namespace DaruffGen.Generator.Specs;

/// <summary>A parameter of a sensor's method that is given with each reading, and kept among the reading's uniforms.</summary>
/// <param name="Name">The parameter's name, escaped.</param>
/// <param name="Type">Fully qualified.</param>
/// <param name="Offset">Its place among the arguments.</param>
/// <param name="Length">The uniforms that it takes.</param>
/// <param name="Reals">The C# for each of its parts that must be finite.</param>
internal sealed record ArgumentSpec(string Name, string Type, int Offset, int Length, EquatableArray<string> Reals)
{
    /// <summary>The name by which the method's translation knows it.</summary>
    public string Local => FormattableString.Invariant($"argument{Offset}");

    public bool IsDouble => Type == "double";
}

/// <summary>The arguments of one sensor's method.</summary>
/// <param name="First">The uniform at which they begin, after those that the runtime writes.</param>
/// <param name="Accessibility">The widest that the types of all of them allow.</param>
internal sealed record ArgumentList(int First, EquatableArray<ArgumentSpec> Items, string Accessibility)
{
    /// <summary>The first uniform after them.</summary>
    public int End => First + Items.Sum(argument => argument.Length);
}
