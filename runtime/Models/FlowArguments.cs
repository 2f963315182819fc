namespace DaruffGen;

/// <summary>
/// Where the flow kernel of a measurement finds its arguments in <c>u</c>. It uses the residual
/// weight·(offset + share·(anchor − h(x))) for each component, with the difference wrapped for angles.
/// </summary>
internal readonly record struct FlowArguments(int Components)
{
    public const int Share = 0;

    public int Count => Weight(Components);

    public static int Anchor(int component) => 1 + component;

    public int Offset(int component) => 1 + Components + component;

    public int Weight(int component) => 1 + 2 * Components + component;
}
