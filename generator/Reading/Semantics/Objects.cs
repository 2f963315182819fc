using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads and writes the fields of structs, tuples and objects.</summary>
internal sealed class Objects(Interpreter run)
{
    public const string NullReference = "a null value is used";

    public static string Key(ISymbol member) => member switch
    {
        IFieldSymbol { CorrespondingTupleField: { } element } => element.Name,
        IParameterSymbol => $"{member.ContainingType.MetadataName}({member.Name})",
        _ => $"{member.ContainingType.MetadataName}.{member.Name}",
    };

    public static IEnumerable<IFieldSymbol> FieldsOf(INamedTypeSymbol type) =>
        type.IsTupleType ? type.TupleElements : type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic && !field.Name.EndsWith(">P", StringComparison.Ordinal));

    public static Struct AsStruct(Value value) => value as Struct ?? new Struct(value.Type!, Struct.NoFields, value, null);

    public static Struct Tuple(ITypeSymbol type, Value[] elements) => new(
        type,
        Struct.NoFields.AddRange(((INamedTypeSymbol)type).TupleElements.Select((element, i) => new KeyValuePair<string, Field>(Key(element), new Field(element, elements[i])))),
        null,
        null);

    public Value[] Elements(Value tuple) => [.. ((INamedTypeSymbol)tuple.Type!.WithoutNullable()).TupleElements.Select(element => Read(tuple, element))];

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

        return run.Flow.Each(owner.Get(), one => one switch
        {
            Instance instance => Own(instance, member),
            Opaque opaque => Outside(opaque, member),
            _ => throw run.Failures.Fail(NullReference),
        });
    }

    public Value Read(Value owner, ISymbol member) => owner switch
    {
        Struct fields when fields.Fields.TryGetValue(Key(member), out Field? field) => field.Value,
        Struct fields => Read(fields.Rest ?? Value.None, member),
        Choice when member.ContainingType.IsValueType => run.Flow.Each(owner, one => Read(one, member)),
        Opaque opaque => Outside(opaque, member).Get(),
        _ when ReferenceEquals(owner, Value.None) => run.Default(member.ValueType()),
        _ when member.ContainingType.IsValueType => throw run.Cursor.Unsupported($"'{member.Name}' of this value"),
        _ => Member(run.Store.Temporary(owner), member).Get(),
    };

    private Place Own(Instance instance, ISymbol member)
    {
        if (!instance.Cells.TryGetValue(Key(member), out Cell? cell))
        {
            instance.Cells[Key(member)] = cell = new Cell(run.Default(member.ValueType()), instance.Home.Birth);
        }

        Place own = run.Store.PlaceOf(cell);
        return member is IFieldSymbol { IsReadOnly: true } ? own : run.Handover.Part(instance.Home, own, real => run.Access.Read(real, member));
    }

    private Place Outside(Opaque? owner, ISymbol member)
    {
        if (owner is null)
        {
            run.Calls.RequireQuietInitializer(member.ContainingType);
        }

        Value Get() => run.ReadOnlyFields.Fold(owner, member) ?? run.Access.Read(owner, member);
        void Set(Value value) => throw run.Cursor.Error(Rules.SideEffect, $"This changes '{member.Declared().Name}'");
        string? Spelling() => run.Access.IsVariable(member, owner?.Type) ? run.Access.Spell(owner, member) : null;
        return new Place(Get, Set, IsLocal: false) { Spelling = Spelling };
    }

    private string? Spell(Place owner, ISymbol member)
    {
        if (!run.Access.IsVariable(member, member.ContainingType) || owner.Spelling?.Invoke() is not { } variable)
        {
            return null;
        }

        return $"{variable}.{Access.MemberName(member)}";
    }

    private Struct With(Value owner, ISymbol member, Value value)
    {
        if (owner is Row || member.Attribute("System.Runtime.InteropServices.FieldOffsetAttribute") is not null)
        {
            throw run.Cursor.Unsupported("a struct whose fields may overlap");
        }

        Struct before = AsStruct(ReferenceEquals(owner, Value.None) ? run.Default(member.ContainingType) : owner);
        return before with
        {
            Fields = before.Fields.SetItem(Key(member), new Field(member, value)),
            Source = () => run.Renderer.With(before, member, value),
        };
    }
}
