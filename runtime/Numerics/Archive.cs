namespace DaruffGen;

/// <summary>Writes values to a file or reads them from it, so that one method of a class gives its layout for both.</summary>
internal abstract class Archive
{
    public abstract void Numbers(Span<double> values);

    /// <summary>Writes the value and returns it, or returns the one that is read.</summary>
    public double Number(double value)
    {
        Numbers(new Span<double>(ref value));
        return value;
    }

    public int Count(int value, int most)
    {
        double count = Number(value);
        return count >= 0 && count <= most && double.IsInteger(count) ? (int)count : throw new FormatException("a count is out of range");
    }

    /// <summary>Writes an array with its length and returns it, or returns the one that is read.</summary>
    public double[] List(double[] values, int most)
    {
        // A damaged length must fail at the end of the data, and not by asking for all memory.
        const int FirstPart = 1 << 16;
        int length = Count(values.Length, most);
        for (int done = 0; done < length; done = values.Length)
        {
            Array.Resize(ref values, values.Length == length ? length : (int)Math.Min(length, Math.Max(FirstPart, 4L * done)));
            Numbers(values.AsSpan(done));
        }

        return values;
    }

    public bool Flag(bool value) => Count(value ? 1 : 0, 1) == 1;
}
