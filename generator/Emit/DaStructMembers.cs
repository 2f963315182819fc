using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Emit;

/// <summary>
/// Writes the one-line members of a DA struct, in whose text <c>$Name</c> is a method of <see cref="Runtime"/>.
/// No member calls another by name, so any of them can give way to a name that the user has taken.
/// </summary>
internal sealed class DaStructMembers(CodeWriter code, TypeSpec type)
{
    public const string Runtime = "Daruff::DaOperations";

    private readonly HashSet<string> taken = [.. type.TakenNames.Append(type.Name.Split('<')[0]).Select(name => name.TrimStart('@'))];

    public string Unique(string name) => taken.Contains(name) ? Unique(name + "_") : name;

    public void Operator(string summary, string text) => Write(summary, $"public static {text}");

    /// <param name="summary">The documentation.</param>
    /// <param name="head">The modifiers and the type.</param>
    /// <param name="name">The name of the member.</param>
    /// <param name="rest">The parameters and the body.</param>
    /// <param name="contract">The interface that requires the member, and still gets it when the name is taken.</param>
    public void Named(string summary, string head, string name, string rest, string? contract = null)
    {
        if (!taken.Contains(name))
        {
            Write(summary, $"public {head} {name}{rest}");
        }
        else if (contract is not null)
        {
            Write(summary, $"{head} {contract}.{name}{rest}");
        }
    }

    private void Write(string summary, string member) =>
        code.Gap().Line($"/// <summary>{summary}</summary>").Line(member.Replace("$", Runtime + ".") + ";");
}
