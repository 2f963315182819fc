using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A model as it was at one moment, as far as a <see cref="ModelCopy"/> can keep that.</summary>
internal sealed class ModelSnapshot
{
    private const BindingFlags OwnFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly IFilterModel shallow;
    private readonly Dictionary<ulong, long> numbers;

    private ModelSnapshot(IFilterModel model, Dictionary<ulong, long> numbers, Func<ModelDescription, double[]> probe)
    {
        this.numbers = numbers;
        shallow = ModelCopy.Shallow(model);

        // A model that tells its parts by their identity does not survive a deep copy.
        ModelDescription deep = ModelCopy.Deep(model).Describe(), near = shallow.Describe();
        Description = Gives(deep, probe, probe(near)) ? deep : near;
    }

    public ModelDescription Description { get; }

    /// <summary>The earlier snapshot if it still stands for the model, and otherwise a new one.</summary>
    /// <param name="earlier">Of the same instance.</param>
    /// <param name="model">The instance.</param>
    /// <param name="probe">Some values that a copy must give.</param>
    public static ModelSnapshot Renew(ModelSnapshot? earlier, IFilterModel model, Func<ModelDescription, double[]> probe)
    {
        Dictionary<ulong, long> numbers = ModelCopy.Numbers(model);
        bool stands = earlier is not null && earlier.Holds(numbers) && earlier.Differences(model).Count == 0;
        return stands ? earlier! : new ModelSnapshot(model, numbers, probe);
    }

    /// <summary>The names of the fields and properties that have been assigned something else.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A field that was trimmed is one that no method reads.")]
    public List<string> Differences(IFilterModel other)
    {
        List<string> names = [];
        for (Type? type = shallow.GetType(); type is not null; type = type.BaseType)
        {
            names.AddRange(type.GetFields(OwnFields).Where(member => !IsSame(member, other)).Select(NameOf));
        }

        return names;
    }

    public List<string> Differences(ModelSnapshot other) => Differences(other.shallow);

    private static bool Gives(ModelDescription copy, Func<ModelDescription, double[]> probe, double[] values)
    {
        try
        {
            return probe(copy).AsSpan().SequenceEqual(values);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return false;
        }
    }

    // The field behind a property is called <Name>k__BackingField.
    private static string NameOf(FieldInfo member) => member.Name.TrimStart('<').Split('>')[0];

    private bool Holds(Dictionary<ulong, long> present) => present.Count == numbers.Count && present.All(numbers.Contains);

    private bool IsSame(FieldInfo member, IFilterModel other) => RuntimeHelpers.Equals(member.GetValue(shallow), member.GetValue(other));
}
