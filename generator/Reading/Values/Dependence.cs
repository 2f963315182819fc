namespace DaruffGen.Generator.Reading;

/// <summary>Tells which values depend on the state.</summary>
internal sealed class Dependence(Cursor cursor)
{
    /// <summary>Whether any part of a value depends on the state, or may: what a delegate captures is not examined.</summary>
    public bool Varies(Value? value) => Varies(value, []);

    private bool Varies(Value? value, HashSet<object> seen)
    {
        cursor.Step();
        return value switch
        {
            Scalar scalar => scalar.Node.IsVarying,
            Stepped stepped => stepped.Node.IsVarying,
            Choice choice => choice.Condition.IsVarying || Varies(choice.IfTrue, seen) || Varies(choice.IfFalse, seen),
            Struct fields => fields.Fields.Values.Any(field => Varies(field.Value, seen)) || Varies(fields.Rest, seen),
            Row row => row.Items.Any(item => Varies(item, seen)),
            { Home.Value: Opaque } => false,
            { Home.Value: Choice handedOver } when Varies(handedOver, seen) => true,
            Instance instance => seen.Add(instance.Cells) && instance.Cells.Values.Any(cell => Varies(cell.Value, seen)),
            Sequence { Storage.IsComputed: true } => true,
            Sequence { Storage.Source: null } items => Enumerable.Range(0, items.Length).Any(index => Varies(items[index].Get(), seen)),
            Reference reference => Varies(reference.Place.Get(), seen),
            Position position => Varies(position.Offset, seen),
            Extent extent => Varies(extent.From, seen) || Varies(extent.To, seen),
            Closure closure => closure.Scope is not null || Varies(closure.Receiver?.Get(), seen),
            _ => false,
        };
    }
}
