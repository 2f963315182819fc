namespace DaruffGen;

/// <summary>Hands out consecutive pieces of a span.</summary>
internal ref struct Carver(Span<double> memory)
{
    private Span<double> rest = memory;

    public Span<double> Take(int length)
    {
        Span<double> piece = rest[..length];
        rest = rest[length..];
        return piece;
    }

    public Span<double> Rows(int count) => Take(count * Block.Lanes);
}
