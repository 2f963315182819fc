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

    public bool Flag(bool value) => Count(value ? 1 : 0, 1) == 1;
}
