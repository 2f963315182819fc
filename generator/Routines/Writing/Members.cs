using DaruffGen.Generator.Lowering;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Routines;

/// <summary>The members of a routine's class. Each is named when it is first asked for, and written later, so that they may call each other.</summary>
internal sealed class Members
{
    private readonly Names names = new(["AreSame", "Number"]);
    private readonly Dictionary<string, string> named = [];
    private readonly Queue<Func<string>> pending = [];

    /// <param name="key">Tells members apart.</param>
    /// <param name="wish">What it should be called.</param>
    /// <param name="write">Gives its source, from its name.</param>
    public string Ask(string key, string wish, Func<string, string> write)
    {
        if (!named.TryGetValue(key, out string? name))
        {
            string fresh = name = named[key] = names.Fresh(new string([.. wish.Where(letter => char.IsLetterOrDigit(letter) || letter == '_')]));
            pending.Enqueue(() => write(fresh));
        }

        return name;
    }

    public string Write()
    {
        List<string> members = [];
        while (pending.Count > 0)
        {
            members.Add(SyntaxFactory.ParseMemberDeclaration(pending.Dequeue()())!.NormalizeWhitespace(eol: "\n").ToFullString());
        }

        return string.Join("\n\n", members);
    }
}
