using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A shallow copy of a model, which keeps the values that its fields had.</summary>
internal sealed class ModelSnapshot(IFilterModel model)
{
    private const BindingFlags OwnFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly IFilterModel copy = (IFilterModel)MemberwiseClone(model);

    public ModelDescription Description => field ??= copy.Describe();

    /// <summary>The earlier snapshot if it still stands for the model, and otherwise a new one.</summary>
    public static ModelSnapshot Renew(ModelSnapshot? earlier, IFilterModel model) =>
        earlier is not null && !earlier.Differences(model).Any() ? earlier : new ModelSnapshot(model);

    /// <summary>The names of the fields and properties that differ in another instance.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A field that was trimmed is one that no method reads.")]
    public IEnumerable<string> Differences(IFilterModel other)
    {
        List<string> names = [];
        for (Type? type = copy.GetType(); type is not null; type = type.BaseType)
        {
            names.AddRange(type.GetFields(OwnFields).Where(member => !IsSame(member, other)).Select(NameOf));
        }

        return names;
    }

    public IEnumerable<string> Differences(ModelSnapshot other) => Differences(other.copy);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object MemberwiseClone(object original);

    // The field behind a property is called <Name>k__BackingField.
    private static string NameOf(FieldInfo member) => member.Name.TrimStart('<').Split('>')[0];

    private bool IsSame(FieldInfo member, IFilterModel other) =>
        other.GetType() == copy.GetType() && RuntimeHelpers.Equals(member.GetValue(copy), member.GetValue(other));
}
