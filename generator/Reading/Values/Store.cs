namespace DaruffGen.Generator.Reading;

/// <summary>One variable, field or element. It holds its value in the store's current version.</summary>
/// <param name="birth">When it came to be, or the array or object that it is part of.</param>
internal sealed class Cell(Value initial, int birth)
{
    public int Birth { get; } = birth;

    public Value Value { get; set; } = initial;

    public Place? Place { get; set; }
}

/// <summary>An assignment, and with its predecessors a version of the store.</summary>
internal sealed class Write(Write? previous, Cell cell, Value after)
{
    public Write? Previous { get; } = previous;

    public int Depth { get; } = (previous?.Depth ?? 0) + 1;

    public Cell Cell { get; } = cell;

    public Value Before { get; } = cell.Value;

    public Value After { get; } = after;
}

/// <summary>The model's memory as a tree of versions, so that a branch costs only what it assigns.</summary>
internal sealed class Store
{
    private int births;

    public Write? Version { get; private set; }

    public Cell NewCell(Value value) => new(value, ++births);

    /// <summary>Returns a test of whether a cell that exists now has been assigned since.</summary>
    public Func<bool> Watch()
    {
        Write? start = Version;
        int youngest = births;
        return () => Since(Common(start, Version), Version).Any(write => write.Cell.Birth <= youngest);
    }

    public void Set(Cell cell, Value value)
    {
        Version = new Write(Version, cell, value);
        cell.Value = value;
    }

    public Place PlaceOf(Cell cell) => cell.Place ??= NewPlace(cell);

    public Place Temporary(Value value) => PlaceOf(NewCell(value));

    public void Restore(Write? version)
    {
        Write? common = Common(Version, version);
        for (; Version != common; Version = Version.Previous)
        {
            Version!.Cell.Value = Version.Before;
        }

        foreach (Write write in Since(common, version).Reverse())
        {
            write.Cell.Value = write.After;
        }

        Version = version;
    }

    /// <summary>Moves to a new version in which each cell that the two changed holds the merge of its two values.</summary>
    public void Merge(Write? first, Write? second, Func<Value, Value, Value> merge)
    {
        Write? common = Common(first, second);
        Cell[] cells = [.. Since(common, first).Concat(Since(common, second)).Select(write => write.Cell).Reverse().Distinct()];
        Value[] seconds = ValuesIn(second, cells), firsts = ValuesIn(first, cells);
        Restore(common);
        for (int i = 0; i < cells.Length; i++)
        {
            Set(cells[i], merge(firsts[i], seconds[i]));
        }
    }

    private static IEnumerable<Write> Since(Write? ancestor, Write? version)
    {
        for (; version != ancestor; version = version!.Previous)
        {
            yield return version!;
        }
    }

    private static Write? Common(Write? a, Write? b)
    {
        while (a != b)
        {
            (a, b) = (a?.Depth ?? 0) > (b?.Depth ?? 0) ? (a!.Previous, b) : (a, b!.Previous);
        }

        return a;
    }

    private Place NewPlace(Cell cell) => new(() => cell.Value, value => Set(cell, value));

    private Value[] ValuesIn(Write? version, Cell[] cells)
    {
        Restore(version);
        return [.. cells.Select(cell => cell.Value)];
    }
}
