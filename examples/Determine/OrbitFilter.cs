namespace DaruffGen.Examples;

internal enum OrbitFilter
{
    Daruff,
    Ekf,
    Ukf,
}

internal static class OrbitFilters
{
    public static string Label(this OrbitFilter filter) => filter.ToString().ToUpperInvariant();
}
