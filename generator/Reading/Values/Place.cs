namespace DaruffGen.Generator.Reading;

/// <summary>Something that can be read and assigned: a variable, a field, an element or a property.</summary>
/// <param name="IsLocal">Whether it belongs to the model's own run, so that assigning it is no side effect.</param>
internal sealed record Place(Func<Value> Get, Action<Value> Set, bool IsLocal = true)
{
    /// <summary>Writes the C# that names a variable outside the model, itself and not a copy; or gives null where none does.</summary>
    public Func<Code?>? Spelling { get; init; }
}
