namespace DaruffGen;

/// <summary>
/// Where the flow kernels of a measurement with m components find their arguments in <c>u</c>. They use the residual
/// W·(offset + share·(anchor − h(x))), with the difference wrapped for angles and W lower triangular.
/// </summary>
internal readonly record struct FlowArguments(int Components)
{
    public const int Share = 0;

    public int Count => Whitener(Components, 0);

    public static int Anchor(int component) => 1 + component;

    public int Offset(int component) => 1 + Components + component;

    public int Whitener(int row, int column) => 1 + Components * (2 + row) + column;
}
