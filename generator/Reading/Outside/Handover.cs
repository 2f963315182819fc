using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Makes a local array or object real, for a call that may keep it. From then on it belongs to the outside:
/// the model reads the real one, in order, and cannot write to it.
/// </summary>
internal sealed class Handover(Compilation compilation, Cursor cursor, Store store, Flow flow, Renderer renderer, Externals externals)
{
    /// <summary>An element or a field: the model's own until its owner is handed over.</summary>
    public Place Part(Cell home, Place own, Func<Opaque, Value> readReal) => new(
        () => home.Value is Literal ? own.Get() : flow.Each(home.Value, one => one is Opaque real ? readReal(real) : own.Get()),
        value =>
        {
            if (home.Value is not Literal)
            {
                throw cursor.Error(Rules.SideEffect, "This changes an array or object that an earlier call may have kept (change a copy)");
            }

            own.Set(value);
        });

    /// <summary>The local arrays and objects in a value, itself included, each as often as it occurs.</summary>
    public IEnumerable<Value> Locals(Value? value)
    {
        cursor.Step();
        return value switch
        {
            Sequence { Storage.Source: null } items => [items, .. Elements(items).SelectMany(Locals)],
            Instance => [value],
            Reference reference => reference.Place.IsLocal ? Locals(reference.Place.Get()) : [],
            Struct fields => fields.Fields.Values.SelectMany(field => Locals(field.Value)),
            Row row => row.Items.SelectMany(Locals),
            Choice choice => Locals(choice.IfTrue).Concat(Locals(choice.IfFalse)),
            _ => [],
        };
    }

    public void Give(Value local)
    {
        Cell home = local.Home ?? throw renderer.CannotPass();
        store.Set(home, flow.Each(home.Value, one => one is Opaque ? one : Create(local, home)));
    }

    private List<Value> Elements(Sequence items) =>
        items.Storage.Element.IsPlain() || items.Storage.Home?.Value is Opaque ? [] : items.Read(cursor);

    private Value Create(Value local, Cell home)
    {
        store.Set(home, Value.Null);
        if (local is not Sequence { Storage: var storage })
        {
            return externals.Create(local.Type!, renderer.Render(local, local.Type!));
        }

        var whole = new Sequence(storage);
        foreach (Value inner in Elements(whole).SelectMany(Locals).ToList())
        {
            Give(inner);
        }

        ITypeSymbol type = compilation.CreateArrayTypeSymbol(storage.Element, storage.Dimensions.Length);
        return externals.Create(type, renderer.Render(whole, type));
    }
}
