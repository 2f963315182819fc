using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Makes the model's own arrays, whose elements are cells until the array is handed over.</summary>
internal sealed class LocalArrays(Cursor cursor, Store store, Access access, Handover handover)
{
    public Sequence Create(ITypeSymbol element, int[] dimensions, Func<int, Value> initial)
    {
        Cell home = store.NewCell(Value.Null);
        Place Locate(int index) => handover.Part(
            home,
            store.PlaceOf(new Cell(initial(index), home.Birth)),
            real => access.Element(real, Storage.Subscripts(dimensions, index)));
        return new Sequence(new Storage(element, dimensions, Locate) { Home = home });
    }

    public Sequence Of(ITypeSymbol element, IReadOnlyList<Value> items) => Create(element, [items.Count], index => items[index]);

    public Sequence Copy(Sequence items)
    {
        List<Value> values = items.Read(cursor);
        int[] dimensions = items.Storage.Dimensions.Length > 1 ? items.Storage.Dimensions : [values.Count];
        return Create(items.Storage.Element, dimensions, index => values[index]);
    }
}
