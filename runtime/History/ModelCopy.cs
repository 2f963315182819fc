using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Copies a model with its small arrays, lists and objects, so that later changes to them leave the copy as it is. Large tables,
/// delegates and statics are shared. A copy is therefore no proof that nothing has changed: see <see cref="FrozenModel"/>.
/// </summary>
internal sealed class ModelCopy
{
    private const int MostValues = 512, MostReferences = 64, MostObjects = 4096, MostDepth = 8;
    private const BindingFlags OwnFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly Dictionary<object, object> copies = new(ReferenceEqualityComparer.Instance);

    // The bits of each number, by a hash of the path to it. Null while numbers are only copied.
    private readonly Dictionary<ulong, long>? numbers;
    private readonly bool overwrites;

    private ModelCopy(Dictionary<ulong, long>? numbers, bool overwrites)
    {
        this.numbers = numbers;
        this.overwrites = overwrites;
    }

    public static IFilterModel Deep(IFilterModel model) => new ModelCopy(null, overwrites: false).Root(model);

    public static IFilterModel Shallow(IFilterModel model) => (IFilterModel)Clone(model);

    /// <summary>The numbers that a deep copy holds.</summary>
    public static Dictionary<ulong, long> Numbers(IFilterModel model)
    {
        Dictionary<ulong, long> numbers = [];
        new ModelCopy(numbers, overwrites: false).Root(model);
        return numbers;
    }

    /// <summary>A deep copy that holds the numbers of another instance, wherever both have the same shape.</summary>
    public static IFilterModel With(IFilterModel model, Dictionary<ulong, long> numbers) => new ModelCopy(numbers, overwrites: true).Root(model);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "MemberwiseClone")]
    private static extern object Memberwise(object target);

    [SuppressMessage("Usage", "CA1816", Justification = "A copy must not release what the original still uses.")]
    private static object Clone(object value)
    {
        object copy = Memberwise(value);
        GC.SuppressFinalize(copy);
        return copy;
    }

    private static bool IsData(Type type)
    {
        bool isFramework = type.Namespace?.Split('.')[0] is "System" or "Microsoft";
        bool isList = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(List<>);
        bool isService = type.Assembly == typeof(ModelCopy).Assembly || type.IsAssignableTo(typeof(IDisposable));
        return type.IsValueType || isList || !(isFramework || isService || type.IsAssignableTo(typeof(Delegate)));
    }

    private static ulong Step(ulong path, double key) => Fnv.Add(path, [key]);

    private static ulong Step(ulong path, string name) => name.Aggregate(Step(path, -1), (hash, letter) => Step(hash, letter));

    private static long BitsOf(object number) => number switch
    {
        double value => BitConverter.DoubleToInt64Bits(value),
        float value => BitConverter.DoubleToInt64Bits(value),
        ulong value => unchecked((long)value),
        _ => Convert.ToInt64(number, provider: null),
    };

    private static object NumberOf(long bits, Type type) =>
        type == typeof(double) ? BitConverter.Int64BitsToDouble(bits)
        : type == typeof(float) ? (float)BitConverter.Int64BitsToDouble(bits)
        : type == typeof(ulong) ? unchecked((ulong)bits)
        : type == typeof(char) ? (char)bits
        : Convert.ChangeType(bits, type, provider: null);

    private IFilterModel Root(IFilterModel model) => (IFilterModel)CopyFields(model, Fnv.Empty, 0);

    private object? Copy(object? value, ulong path, int depth)
    {
        if (value is null or nint or nuint || depth > MostDepth)
        {
            return value;
        }

        Type type = value.GetType();
        if (type.IsPrimitive || type.IsEnum)
        {
            return numbers is null ? value : CopyNumber(value, type, path);
        }

        if (copies.TryGetValue(value, out object? known) || copies.Count >= MostObjects)
        {
            return known ?? value;
        }

        return value is Array array ? CopyArray(array, path, depth) : IsData(type) ? CopyFields(value, path, depth) : value;
    }

    private object CopyNumber(object value, Type type, ulong path)
    {
        if (type.IsEnum)
        {
            Type whole = Enum.GetUnderlyingType(type);
            return Enum.ToObject(type, CopyNumber(Convert.ChangeType(value, whole, provider: null), whole, path));
        }

        // A field whose type has been edited since the numbers were saved is another field.
        ulong key = Step(path, (int)Type.GetTypeCode(type));
        if (!overwrites)
        {
            numbers![key] = BitsOf(value);
        }

        return overwrites && numbers!.TryGetValue(key, out long bits) ? NumberOf(bits, type) : value;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A field that was trimmed from sight is shared, which is checked.")]
    private object CopyFields(object value, ulong path, int depth)
    {
        object copy = Clone(value);
        if (value is not ValueType)
        {
            copies[value] = copy;
        }

        for (Type? type = value.GetType(); type is not null; type = type.BaseType)
        {
            foreach (FieldInfo field in type.GetFields(OwnFields))
            {
                bool isCopied = numbers is null && field.FieldType.IsPrimitive;
                if (!isCopied && !field.FieldType.IsPointer && !field.FieldType.IsFunctionPointer)
                {
                    field.SetValue(copy, Copy(field.GetValue(value), numbers is null ? path : Step(path, field.Name), depth + 1));
                }
            }
        }

        return copy;
    }

    private Array CopyArray(Array array, ulong path, int depth)
    {
        Type element = array.GetType().GetElementType()!;
        if (array.Length > (element.IsValueType ? MostValues : MostReferences) || element.IsPointer)
        {
            return array;
        }

        Array copy = Resized(array, path);
        copies[array] = copy;
        int[] place = new int[copy.Rank];
        for (int i = 0; i < copy.Length && !(element.IsPrimitive && numbers is null); i++)
        {
            for (int axis = copy.Rank - 1, rest = i; axis >= 0; rest /= copy.GetLength(axis--))
            {
                place[axis] = copy.GetLowerBound(axis) + (rest % copy.GetLength(axis));
            }

            copy.SetValue(Copy(copy.GetValue(place), Step(path, i), depth + 1), place);
        }

        return copy;
    }

    private Array Resized(Array array, ulong path)
    {
        int length = numbers is null ? array.Length : (int)CopyNumber(array.Length, typeof(int), Step(path, nameof(array.Length)));
        if (length == array.Length || !array.GetType().IsSZArray || length is < 0 or > MostValues)
        {
            return (Array)array.Clone();
        }

        var resized = Array.CreateInstanceFromArrayType(array.GetType(), length);
        Array.Copy(array, resized, Math.Min(length, array.Length));
        return resized;
    }
}
