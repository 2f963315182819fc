namespace DaruffGen.Generator.Tests;

internal enum Verdict
{
    Unrolled,
    Routine,
    Refused,

    /// <summary>It has a counter, and differs after an expansion ran it again to check for cancellation.</summary>
    Repeated,

    /// <summary>A wrong number, an exception, a failure of the generator, or generated code that does not compile.</summary>
    Wrong,
}

/// <summary>What became of a random program.</summary>
/// <param name="IsForced">Whether it was compiled with routines wherever they can be made.</param>
internal sealed record Outcome(RandomProgram Program, bool IsForced, Verdict Verdict, string Reason = "")
{
    public override string ToString() =>
        $"{Verdict}: seed {Program.Seed}{(IsForced ? ", with routines" : "")}: {Reason}\n{Program.Model("Model")}\n";
}
