using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Reads a readonly field or a get-only property from its initializer, where nothing else can change it. That makes it usable
/// as a loop bound and shows its zeros. Of an array that others could write to, only the length is taken.
/// </summary>
internal sealed class ReadOnlyFields(
    Sources sources, Cursor cursor, Basics basics, CallStack stack, Checkpoints checkpoints, Renderer renderer, Externals externals,
    Access access, LocalArrays arrays, FoldChecks foldChecks, IEvaluator evaluator)
{
    private readonly Dictionary<ISymbol, Value?> initial = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<(Opaque? Owner, Sequence Table), Sequence> tables = [];
    private readonly Dictionary<ISymbol, bool> neverWritten = new(SymbolEqualityComparer.Default);
    private IFieldSymbol? folding;

    /// <summary>Null when the member must be read at run time.</summary>
    public Value? Fold(Opaque? owner, ISymbol member)
    {
        // A struct's default value has not run its initializers, and an initializer sees later fields as zero.
        if (member is not IFieldSymbol { IsReadOnly: true } field || owner is { Type.IsValueType: true }
            || (folding is not null && !IsSetBefore(field, folding)))
        {
            return null;
        }

        if (!initial.TryGetValue(field, out Value? value))
        {
            initial[field] = null;
            value = Initial(field);
            initial[field] = value = value is null || IsSetting(field, value) ? null : value;
        }

        if (owner is not null && value is not null)
        {
            foldChecks.Require(owner, field, value, value is Sequence && IsNeverWritten(field));
        }

        Value Read() => access.Read(owner, field);
        if (value is Struct fields && field.Type.Is(fields.Type))
        {
            return fields with { Source = () => renderer.Render(Read(), field.Type) };
        }

        if (value is not Sequence table)
        {
            return value;
        }

        if (!tables.TryGetValue((owner, table), out Sequence? shared))
        {
            bool isAlwaysThere = owner is null or { IsThis: true };
            tables[(owner, table)] = shared = Share(table, field.Type, Read, IsNeverWritten(field), isAlwaysThere);
        }

        return shared;
    }

    private static bool IsSetBefore(IFieldSymbol field, IFieldSymbol reader) =>
        !reader.IsStatic || !field.ContainingType.Is(reader.ContainingType)
        || (field.Locations[0].SourceTree == reader.Locations[0].SourceTree
            && field.Locations[0].SourceSpan.Start < reader.Locations[0].SourceSpan.Start);

    public static bool IsAssigned(IOperation use) => Usage.IsChanged(use);

    // Serializers set such fields by reflection. Integers and arrays stay folded, since loops need them.
    private static bool IsSetting(IFieldSymbol field, Value value) =>
        !field.IsStatic && !Bounds(value) && value is not Closure
        && (field.DeclaredAccessibility != Accessibility.Private || field.Declared().GetAttributes().Length > 0);

    private static bool Bounds(Value value) =>
        value is Whole or Sequence || (value is Struct fields && fields.Fields.Values.Any(field => Bounds(field.Value)));

    // Only constants can be checked at run time.
    private static bool IsConstant(Value value) => value switch
    {
        Scalar scalar => scalar.Node.IsConstant,
        Struct fields => fields.Fields.Values.All(field => IsConstant(field.Value)),
        Row row => row.Items.All(IsConstant),
        _ => value is not (Stepped or Choice),
    };

    // Whether an assignment is a plain statement of the one constructor, and no return can skip it.
    private static bool AlwaysRuns(IOperation assignment, IFieldSymbol field) =>
        (field.IsStatic || field.ContainingType.InstanceConstructors.Count(constructor => !constructor.IsImplicitlyDeclared) == 1)
        && assignment.Parent?.Parent is IBlockOperation { Parent: IConstructorBodyOperation } body
        && !body.Descendants().Any(step => step is IReturnOperation { IsImplicit: false });

    private bool IsNeverWritten(IFieldSymbol field)
    {
        if (!neverWritten.TryGetValue(field, out bool isConstant))
        {
            ISymbol declared = field.Declared();
            bool isHidden = declared.DeclaredAccessibility == Accessibility.Private && (field.IsStatic || declared.GetAttributes().IsEmpty);
            neverWritten[field] = isConstant = field.Type.Path() == "System.Collections.Immutable.ImmutableArray"
                || (field.Type is IArrayTypeSymbol && isHidden && sources.Uses(declared).All(Usage.IsOnlyRead));
        }

        return isConstant;
    }

    private Value? Initial(IFieldSymbol field)
    {
        if (field.Declared() is IPropertySymbol { SetMethod: not null })
        {
            return null;
        }

        IOperation? initializer = sources.Initializer(field);
        IOperation[] assigned = [.. sources.Uses(field.Declared()).Where(IsAssigned)];
        if (initializer is null || assigned.Length > 0)
        {
            return initializer is null && assigned is [{ Parent: ISimpleAssignmentOperation only }] && AlwaysRuns(only, field)
                ? Shape(only.Value, field.Type)
                : null;
        }

        (Action undo, IFieldSymbol? outer, bool wereForbidden) = (checkpoints.Take(), folding, externals.AreForbidden);
        (folding, externals.AreForbidden) = (field, true);
        try
        {
            stack.Frame = new Frame(field, null, null, stack.Frame.Types.Enter(field));
            Value value = cursor.Tentatively(() => evaluator.Evaluate(initializer));
            bool isBoxed = value is Struct { Type.IsReadOnly: false } && !field.Type.IsValueType;
            bool isDisguised = value is Sequence && field.Type.Element() is null;
            return isBoxed || isDisguised ? null : Freeze(value, field.IsStatic);
        }
        catch (Exception exception) when (exception is ProblemException or PathEndedException)
        {
            return Shape(initializer, field.Type);
        }
        finally
        {
            undo();
            (folding, externals.AreForbidden) = (outer, wereForbidden);
        }
    }

    // Takes a value out of the store, which is about to be put back. An element that cannot be kept becomes unknown.
    private Value? Freeze(Value value, bool isStatic)
    {
        if (value is not Sequence items)
        {
            return value.IsImmutable() && (isStatic || IsConstant(value)) ? value : null;
        }

        if (items.Storage.IsComputed)
        {
            return null;
        }

        Value?[] frozen = [.. items.Read(cursor).Select(item => Freeze(item, isStatic))];
        Value Entry(int index) => items.Storage.Source is null ? frozen[index] ?? Value.None : Value.None;
        return arrays.Create(items.Storage.Element, items.Storage.Dimensions, Entry);
    }

    private Sequence? Shape(IOperation initializer, ITypeSymbol type) => initializer switch
    {
        IConversionOperation conversion => Shape(conversion.Operand, type),
        _ when type is not IArrayTypeSymbol => null,
        IArrayCreationOperation array when array.DimensionSizes.All(size => size.ConstantValue.Value is int) =>
            arrays.Create(type.Element()!, [.. array.DimensionSizes.Select(size => (int)size.ConstantValue.Value!)], _ => Value.None),
        ICollectionExpressionOperation items when !items.Elements.Any(item => item is ISpreadOperation) =>
            arrays.Create(type.Element()!, [items.Elements.Length], _ => Value.None),
        _ => null,
    };

    private Sequence Share(Sequence table, ITypeSymbol type, Func<Value> read, bool isConstant, bool isAlwaysThere)
    {
        Storage storage = table.Storage;
        Code Source() => renderer.Render(read(), type);
        Code Entry(int index) => type.Name is "IEnumerable" or "IReadOnlyCollection"
            ? (Code)$"global::System.Linq.Enumerable.ElementAt({Source()}, {index})"
            : $"{Source()}[{Renderer.Subscripts(storage.Subscripts(index))}]";
        Value Lookup(int index) => externals.Refer(storage.Element, Entry(index), mayThrow: !isAlwaysThere);
        Place Locate(int index)
        {
            Value known = isConstant ? table[index].Get() : Value.None;
            bool hasConstantRows = storage.Element is IArrayTypeSymbol && type is IArrayTypeSymbol;
            known = known is Sequence row ? Share(row, storage.Element, () => Lookup(index), hasConstantRows, isAlwaysThere) : known;
            return basics.Shared(() => ReferenceEquals(known, Value.None) ? Lookup(index) : known, "an array outside the model");
        }

        return new Sequence(new Storage(storage.Element, storage.Dimensions, Locate, Source) { IsArray = type is IArrayTypeSymbol });
    }
}
