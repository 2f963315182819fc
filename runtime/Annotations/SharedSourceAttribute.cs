using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>The source that <see cref="ShareWithModelsAttribute"/> asks for. Only the generator writes and reads it.</summary>
/// <param name="format">The version of the layout.</param>
/// <param name="data">Base 64, in pieces.</param>
[AttributeUsage(AttributeTargets.Assembly)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SharedSourceAttribute(int format, params string[] data) : Attribute
{
    /// <summary>The version of the layout.</summary>
    public int Format { get; } = format;

    /// <summary>Base 64, in pieces.</summary>
    public IReadOnlyList<string> Data { get; } = data;
}
