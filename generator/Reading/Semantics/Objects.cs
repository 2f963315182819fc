using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads and writes the fields of structs, tuples and objects.</summary>
internal sealed class Objects(
    Cursor cursor, Store store, Visibility visibility, Basics basics, SideEffects sideEffects, Flow flow, Failures failures,
    Renderer renderer, Access access, Handover handover, ReadOnlyFields readOnlyFields)
{
    public const string NullReference = "a null value is used";

    public static IEnumerable<IFieldSymbol> FieldsOf(INamedTypeSymbol type) => type.InstanceFields();

    public static Struct AsStruct(Value value) => value as Struct ?? new Struct(value.Type!, Struct.NoFields, value, null);

    public static Struct Tuple(ITypeSymbol type, Value[] elements)
    {
        IEnumerable<Field> fields = ((INamedTypeSymbol)type).TupleElements.Select((element, i) => new Field(element, elements[i]));
        return new Struct(type, Struct.NoFields.AddRange(fields.ToDictionary(field => Field.Key(field.Member))), null, null);
    }

    public Value[] Elements(Value tuple) =>
        [.. ((INamedTypeSymbol)tuple.Type!.WithoutNullable()).TupleElements.Select(element => Read(tuple, element))];

    /// <param name="owner">Null for a static member.</param>
    public Place Member(Place? owner, ISymbol member)
    {
        if (owner is null)
        {
            return Outside(null, member);
        }

        if (member.ContainingType.IsValueType)
        {
            return new Place(() => Read(owner.Get(), member), value => owner.Set(With(owner.Get(), member, value)), owner.IsLocal)
            {
                Spelling = owner.Spelling is null ? null : () => Spell(owner, member),
            };
        }

        return flow.Each(owner.Get(), one => one switch
        {
            Instance instance => Own(instance, member),
            Opaque opaque => Outside(opaque, member),
            _ => throw failures.Fail(NullReference),
        });
    }

    public Value Read(Value owner, ISymbol member) => owner switch
    {
        Struct fields when fields.Fields.TryGetValue(Field.Key(member), out Field? field) => field.Value,
        Struct fields => Read(fields.Rest ?? Value.None, member),
        Choice when member.ContainingType.IsValueType => flow.Each(owner, one => Read(one, member)),
        Opaque opaque => Outside(opaque, member).Get(),
        _ when ReferenceEquals(owner, Value.None) => basics.Default(member.ValueType()),
        _ when member.ContainingType.IsValueType => throw cursor.Unsupported($"'{member.Name}' of this value"),
        _ => Member(store.Temporary(owner), member).Get(),
    };

    private Place Own(Instance instance, ISymbol member)
    {
        if (!instance.Cells.TryGetValue(Field.Key(member), out Cell? cell))
        {
            instance.Cells[Field.Key(member)] = cell = new Cell(basics.Default(member.ValueType()), instance.Real.Birth);
        }

        Place own = store.PlaceOf(cell);
        return member is IFieldSymbol { IsReadOnly: true } ? own : handover.Part(instance.Real, own, real => access.Read(real, member));
    }

    private Place Outside(Opaque? owner, ISymbol member)
    {
        if (owner is null)
        {
            sideEffects.RequireQuietInitializer(member.ContainingType);
        }

        Value Get() => readOnlyFields.Fold(owner, member) ?? access.Read(owner, member);
        void Set(Value value) => throw cursor.Error(Rules.SideEffect, $"This changes '{member.Declared().Name}'");
        Code? Spelling() => visibility.IsVariable(member, owner?.Type) ? access.Spell(owner, member) : null;
        return new Place(Get, Set, IsLocal: false) { Spelling = Spelling };
    }

    private Code? Spell(Place owner, ISymbol member)
    {
        if (!visibility.IsVariable(member, member.ContainingType) || owner.Spelling?.Invoke() is not { } variable)
        {
            return null;
        }

        return $"{variable}.{Visibility.MemberName(member)}";
    }

    private Struct With(Value owner, ISymbol member, Value value)
    {
        if (owner is Row || member.Attribute("System.Runtime.InteropServices.FieldOffsetAttribute") is not null)
        {
            throw cursor.Unsupported("a struct whose fields may overlap");
        }

        Struct before = AsStruct(ReferenceEquals(owner, Value.None) ? basics.Default(member.ContainingType) : owner);
        return before with
        {
            Fields = before.Fields.SetItem(Field.Key(member), new Field(member, value)),
            Source = () => renderer.With(before, member, value),
        };
    }
}
